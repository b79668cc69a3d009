using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.DifferenceParameters.Noise;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds out whether the outputs ripple or are rounded, as a simulator's do, and so how far apart the points of a difference must
/// lie (Moré and Wild, 2011, "Estimating computational noise", and 2012, "Estimating derivatives of noisy simulations").
/// </summary>
internal sealed class NoiseEstimator(ScaledProblem problem, bool isOn, bool isCentral = false)
{
    private const double SmoothStep = FiniteDifference.RelativeStep;

    private readonly double[] _measured = new double[problem.FunctionCount];
    private readonly double[] _noise = new double[problem.FunctionCount];
    private readonly double[] _stepFactors = [.. Enumerable.Repeat(1.0, problem.Box.Count)];
    private double _step = SmoothStep;

    public bool IsChecked { get; private set; } = !problem.Box.HasReals || !isOn;

    public bool IsCentral => isCentral;

    public bool IsPresent => _step > SmoothStep;

    /// <summary>Whether the noise was so strong that the first gradients meant nothing.</summary>
    public bool SwampsSlopes { get; private set; }

    /// <summary>The move that changes a function by its noise, so that no shorter step means anything; 0 without noise.</summary>
    public double Length { get; private set; }

    /// <summary>Over a shorter step, the change of the gradients is mostly their error.</summary>
    public double ShortestSecant => IsPresent ? SecantInSteps * _step : SmoothStep;

    /// <summary>How much a function jumps between points that are all but the same, near the latest model's centre.</summary>
    public double Of(int function) => _noise[function];

    public double StepAt(QuadraticModel model, int i) => IsPresent
        ? _step * _stepFactors[i]
        : FiniteDifference.SmoothStep(problem.Box.Magnitude(i, model.Centre.X[i]), isCentral);

    /// <summary>
    /// Resizes a variable's step so that the functions bend over it by clearly more than their noise, but not by much more.
    /// </summary>
    public void AdaptStep(int i, double curvatureInNoises)
    {
        var factor = Math.Clamp(Math.Sqrt(WantedCurvature / curvatureInNoises), LeastAdaptation, MostAdaptation);
        _stepFactors[i] =
            Math.Clamp(_stepFactors[i] * factor, Math.Min(1, LeastStepInLengths * Length / _step), WidestStep / _step);
    }

    /// <summary>Tests gradients against one more point, and more if they fail. True if they must be measured again.</summary>
    public async Work<bool> Detect(Linearisation linear)
    {
        var probe = await problem.Evaluate(Near(linear.Centre, CheckSpacing), "noise");
        IsChecked = probe.IsUsable;
        return probe.IsUsable && Enumerable.Range(0, _noise.Length).Any(j => IsSuspect(linear, probe, j))
            && await Measure(linear.Centre, linear.RoundingErrors);
    }

    /// <summary>
    /// Takes newly measured gradients. Noise is mostly in proportion to them, and the first ones show by what factor.
    /// </summary>
    public void Rescale(QuadraticModel model)
    {
        if (!IsPresent)
        {
            return;
        }

        if (Length == 0 && model.Functions.Select(j => _measured[j] / Spans.Norm(model.Gradients[j]))
            .Where(length => length > 0 && double.IsFinite(length)).Order().ToArray() is [_, ..] lengths)
        {
            // This step balances the error that noise causes against that of curvature.
            Length = Math.Min(lengths[lengths.Length / 2], WidestStep * WidestStep);
            _step = Math.Clamp(StepInRootLengths * Math.Sqrt(Length), 2 * SmoothStep, WidestStep);
        }

        foreach (var j in model.Functions)
        {
            _noise[j] = _measured[j] > 0 ? Length * Spans.Norm(model.Gradients[j]) : 0;
        }
    }

    private static bool IsSuspect(Linearisation linear, Evaluation probe, int function)
    {
        var centre = linear.Centre;
        var gradient = linear.Gradients[function];
        var change = probe.Values[function] - centre.Values[function];
        var predicted = 0.0;
        var size = 0.0;
        for (var i = 0; i < gradient.Length; i++)
        {
            predicted += gradient[i] * (probe.X[i] - centre.X[i]);
            size += Math.Abs(gradient[i] * (probe.X[i] - centre.X[i]));
        }

        // A cost that does not change at all may be rounded.
        return (function == 0 && size == 0 && change == 0)
            || Math.Abs(change - predicted) > (SmoothError * size) + (NoiseInRoundings * linear.RoundingErrors[function]);
    }

    // Third differences along a line cancel all that is smooth. The line grows until the outputs change at all.
    private async Work<bool> Measure(Evaluation centre, double[] rounding)
    {
        for (var spacing = CheckSpacing; spacing * SmoothStep < WidestStep / LinePoints; spacing *= LineGrowth)
        {
            var next = Near(centre, spacing);
            double[][] points = [.. Enumerable.Range(1, LinePoints)
                .Select(k => next.Select((x, i) => centre.X[i] + (k * (x - centre.X[i]))).ToArray())];
            Evaluation[] line = [centre, .. await problem.Evaluate(points, "noise")];
            if (!Array.TrueForAll(line, point => point.IsUsable))
            {
                return false;
            }

            var hasChanged =
                Enumerable.Range(0, _noise.Length).Where(j => line.Any(point => point.Values[j] != centre.Values[j])).ToArray();
            if (hasChanged.Length == 0 || (hasChanged[0] != 0 && spacing * SmoothStep < WidestFlatSpacing))
            {
                continue;
            }

            foreach (var j in hasChanged)
            {
                double Third(int k) =>
                    line[k].Values[j] - (3 * line[k + 1].Values[j]) + (3 * line[k + 2].Values[j]) - line[k + 3].Values[j];

                // A third difference of noise with deviation σ has the variance (1 + 9 + 9 + 1) σ².
                var noise = Math.Sqrt(((Third(0) * Third(0)) + (Third(1) * Third(1))) / (2 * 20));
                var range = line.Max(point => point.Values[j]) - line.Min(point => point.Values[j]);
                _measured[j] = noise > NoiseInRoundings * rounding[j] && noise > LeastNoiseShare * range ? noise : 0;
                SwampsSlopes |= _measured[j] > SwampingShare * range;
            }

            _step = _measured.Any(noise => noise > 0)
                ? Math.Clamp(FirstStepInSpacings * spacing * SmoothStep, LeastFirstStep, WidestStep)
                : SmoothStep;
            return IsPresent;
        }

        return false;
    }

    // A point from half a spacing to one away in each real variable, towards the middle of its range.
    private double[] Near(Evaluation centre, double spacing)
    {
        var box = problem.Box;
        double Spacing(int i, double x) =>
            Math.Max(spacing * FiniteDifference.SmoothStep(Math.Max(1, box.Magnitude(i, x)), isCentral: false), box.Gap(i, x));
        int Inward(int i, double x) => x - box.Lower[i] < box.Upper[i] - x ? 1 : -1;
        return [.. centre.X.Select((x, i) =>
            box.IsDiscrete(i) ? x : x + (Spacing(i, x) * (0.5 + (0.5 * problem.Random.Uniform())) * Inward(i, x)))];
    }

    /// <summary>Gradients as they were measured at a point, kept until there is reason to check them.</summary>
    internal sealed class Linearisation(QuadraticModel model)
    {
        public Evaluation Centre { get; } = model.Centre;

        public double[][] Gradients { get; } = model.CopyGradients();

        public double[] RoundingErrors { get; } = [.. model.RoundingErrors];
    }
}
