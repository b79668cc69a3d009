using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// Whether the outputs ripple or are rounded, as a simulator's do, and so how far apart the points of a difference must lie.
/// </summary>
internal sealed class NoiseEstimator(ScaledProblem problem)
{
    private const double SmoothStep = 1e-7;
    private const double WidestStep = 0.05;

    // On a smooth function, slopes predict a step this much longer than their own almost exactly.
    private const double CheckFactor = 5;

    private readonly double[] _measured = new double[problem.FunctionCount];
    private readonly double[] _noise = new double[problem.FunctionCount];
    private readonly double[] _stepFactors = [.. Enumerable.Repeat(1.0, problem.Box.Count)];
    private double _step = SmoothStep;

    public bool IsChecked { get; private set; } = !problem.Box.HasReals || !problem.Uses(AutoParts.Ripple);

    public bool IsPresent => _step > SmoothStep;

    /// <summary>The move that the noise is worth: no shorter step means anything.</summary>
    public double Blur { get; private set; }

    /// <summary>Over a shorter step, the change of the slopes is mostly their error.</summary>
    public double ShortestSecant => IsPresent ? 3 * _step : SmoothStep;

    /// <summary>How much a function jumps between points that are all but the same, near the latest model's centre.</summary>
    public double NoiseOf(int function) => _noise[function];

    public double StepAt(QuadraticModel model, int i)
    {
        var magnitude = problem.Box.Magnitude(i, model.Centre.X[i]);
        return Math.Max(IsPresent ? _step * _stepFactors[i] : SmoothStep * Math.Clamp(magnitude, 0.03, 1), 1e-8 * magnitude);
    }

    /// <summary>
    /// Resizes a variable's step so that the functions bend over it by clearly more than their noise, but not by much more.
    /// </summary>
    public void AdaptStep(int i, double bendInNoises) => _stepFactors[i] = Math.Clamp(
        _stepFactors[i] * Math.Clamp(Math.Sqrt(20 / bendInNoises), 0.2, 3), Math.Min(1, 10 * Blur / _step), WidestStep / _step);

    /// <summary>Tests slopes against one more point, and more if they fail. True if they must be measured again.</summary>
    public async Work<bool> Check(Claim claim)
    {
        var probe = await problem.Evaluate(Near(claim.Centre, CheckFactor));
        IsChecked = probe.IsUsable;
        return probe.IsUsable && Enumerable.Range(0, _noise.Length).Any(j => IsSuspect(claim, probe, j))
            && await Measure(claim.Centre, claim.Rounding);
    }

    /// <summary>
    /// Takes newly measured slopes. Noise is mostly in proportion to them, and the first ones show by what factor.
    /// </summary>
    public void Follow(QuadraticModel model)
    {
        if (!IsPresent)
        {
            return;
        }

        if (Blur == 0 && model.Functions.Select(j => _measured[j] / Spans.Norm(model.Gradients[j]))
            .Where(blur => blur > 0 && double.IsFinite(blur)).Order().ToArray() is [_, ..] blurs)
        {
            // This step balances the error that noise causes against that of curvature.
            Blur = Math.Min(blurs[blurs.Length / 2], WidestStep * WidestStep);
            _step = Math.Clamp(1.4 * Math.Sqrt(Blur), 2 * SmoothStep, WidestStep);
        }

        foreach (var j in model.Functions)
        {
            _noise[j] = _measured[j] > 0 ? Blur * Spans.Norm(model.Gradients[j]) : 0;
        }
    }

    private static bool IsSuspect(Claim claim, Evaluation probe, int function)
    {
        var (centre, gradient, rounding) = (claim.Centre, claim.Gradients[function], claim.Rounding[function]);
        var (change, predicted, size) = (probe.Values[function] - centre.Values[function], 0.0, 0.0);
        for (var i = 0; i < gradient.Length; i++)
        {
            predicted += gradient[i] * (probe.X[i] - centre.X[i]);
            size += Math.Abs(gradient[i] * (probe.X[i] - centre.X[i]));
        }

        return (function == 0 && size == 0 && change == 0) || Math.Abs(change - predicted) > (0.003 * size) + (100 * rounding);
    }

    // Third differences along a line cancel all that is smooth (Moré and Wild). The line grows until the outputs change at all.
    private async Work<bool> Measure(Evaluation centre, double[] rounding)
    {
        for (var factor = CheckFactor; factor * SmoothStep < WidestStep / 4; factor *= 20)
        {
            var next = Near(centre, factor);
            double[][] points =
                [.. Enumerable.Range(1, 4).Select(k => next.Select((x, i) => centre.X[i] + (k * (x - centre.X[i]))).ToArray())];
            Evaluation[] line = [centre, .. await problem.Evaluate(points)];
            if (!Array.TrueForAll(line, sample => sample.IsUsable))
            {
                return false;
            }

            var hasChanged =
                Enumerable.Range(0, _noise.Length).Where(j => line.Any(sample => sample.Values[j] != centre.Values[j])).ToArray();
            if (hasChanged.Length == 0 || (hasChanged[0] != 0 && factor * SmoothStep < 1e-4))
            {
                continue;
            }

            foreach (var j in hasChanged)
            {
                double Third(int k) =>
                    line[k].Values[j] - (3 * line[k + 1].Values[j]) + (3 * line[k + 2].Values[j]) - line[k + 3].Values[j];
                var noise = Math.Sqrt(((Third(0) * Third(0)) + (Third(1) * Third(1))) / 40);
                var range = line.Max(sample => sample.Values[j]) - line.Min(sample => sample.Values[j]);
                _measured[j] = noise > 100 * rounding[j] && noise > 1e-4 * range ? noise : 0;
            }

            _step = _measured.Any(noise => noise > 0) ? Math.Clamp(30 * factor * SmoothStep, 3e-3, WidestStep) : SmoothStep;
            return IsPresent;
        }

        return false;
    }

    private double[] Near(Evaluation centre, double factor)
    {
        var box = problem.Box;
        double Length(int i, double x) => Math.Max(factor * SmoothStep * Math.Max(1, box.Magnitude(i, x) / 10), box.Gap(i, x));
        int Inward(int i, double x) => x - box.Lower[i] < box.Upper[i] - x ? 1 : -1;
        return [.. centre.X.Select((x, i) =>
            box.IsDiscrete(i) ? x : x + (Length(i, x) * (0.5 + (0.5 * problem.Random.Uniform())) * Inward(i, x)))];
    }

    /// <summary>Slopes as they were measured at a point, kept until there is reason to check them.</summary>
    internal sealed class Claim(QuadraticModel model)
    {
        public Evaluation Centre { get; } = model.Centre;

        public double[][] Gradients { get; } = model.CopyGradients();

        public double[] Rounding { get; } = [.. model.Rounding];
    }
}
