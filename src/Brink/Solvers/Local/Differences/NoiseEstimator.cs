using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.DifferenceParameters.Noise;
using static Brink.Solvers.Local.DifferenceParameters.Printing;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds out whether the outputs ripple or are rounded, as a simulator's do, and so how far apart the points of a difference must
/// lie (Moré and Wild, 2011, "Estimating computational noise", and 2012, "Estimating derivatives of noisy simulations").
/// </summary>
internal sealed class NoiseEstimator(ScaledProblem problem, bool isOn, bool isCentral = false)
{
    private const double SmoothStep = FiniteDifference.RelativeStep;

    // Places along a line, in spacings. At even ones, the errors of rounding often lie on a straight line themselves.
    private static readonly double[] Places = [0, 0.83, 2.17, 2.91, 4];
    private static readonly double[][] ThirdWeights = [DividedWeights(Places[..^1]), DividedWeights(Places[1..])];

    private readonly double[] _measured = new double[problem.FunctionCount];
    private readonly double[] _noise = new double[problem.FunctionCount];
    private readonly double[] _stepFactors = Arrays.Filled(problem.Box.Count, 1.0);
    private double _step = SmoothStep;
    private bool _hasReadDigits;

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

    public double StepAt(int i, double x) => IsPresent
        ? _step * _stepFactors[i]
        : FiniteDifference.SmoothStep(problem.Box.Magnitude(i, x), isCentral);

    /// <summary>
    /// Resizes a variable's step so that the functions bend over it by clearly more than their noise, but not by much more.
    /// </summary>
    public void AdaptStep(int i, double curvatureInNoises)
    {
        var factor = Math.Clamp(Math.Sqrt(WantedCurvature / curvatureInNoises), LeastAdaptation, MostAdaptation);
        _stepFactors[i] =
            Math.Clamp(_stepFactors[i] * factor, Math.Min(1, LeastStepInLengths * Length / _step), WidestStep / _step);
    }

    /// <summary>Measures the noise before any gradient, if the outputs have too few digits for a smooth step.</summary>
    public async Work ReadDigits(QuadraticModel model)
    {
        var centre = model.Centre;
        if (IsChecked || _hasReadDigits || !centre.IsUsable)
        {
            return;
        }

        _hasReadDigits = true;
        var resolution = PrintedDigits.Resolution(centre.Outputs);
        if (resolution is not null && Array.TrueForAll(centre.Coordinates, PrintedDigits.IsRound))
        {
            var probe = await problem.Evaluate(Near(centre, LeastSpacing / SmoothStep), "noise");
            resolution = PrintedDigits.Resolution(probe.Outputs);
        }

        if (resolution is { } place
            && await Line(centre, Math.Clamp(SpacingInResolutions * place, LeastSpacing, WidestSpacing) / SmoothStep) is { } line
            && PrintedDigits.AreChanging(Array.ConvertAll(line, point => point.Outputs)))
        {
            IsChecked = Take(line, model.RoundingErrors, LeastRoundingShare, LeastFirstStep);
        }
    }

    /// <summary>Tests gradients against one more point, and more if they fail. True if they must be measured again.</summary>
    public async Work<bool> Detect(Linearisation linear)
    {
        var probe = await problem.Evaluate(Near(linear.Centre, CheckSpacing), "noise");
        IsChecked = probe.IsUsable;
        return probe.IsUsable && Arrays.AnyIndex(_noise.Length, j => IsSuspect(linear, probe, j))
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

        foreach (var (j, form) in model.Pieces.Forms)
        {
            _noise[j] = Spans.Norm(form.Members.Map(member => member.Weight * _noise[member.Function]));
        }
    }

    private bool IsSuspect(Linearisation linear, Evaluation probe, int function)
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
            || (!problem.Scoring.IsComposed[function]
                && Math.Abs(change - predicted) > (SmoothError * size) + (NoiseInRoundings * linear.RoundingErrors[function]));
    }

    // A third difference cancels all that is smooth. With weights of norm 1 it has the deviation of the noise.
    private static double ThirdDifference(Evaluation[] line, int function, int first) =>
        ThirdWeights[first].Select((w, k) => w * (line[first + k].Values[function] - line[first].Values[function])).Sum()
        / Spans.Norm(ThirdWeights[first]);

    private static double[] DividedWeights(double[] places) =>
        places.Map(t => places.Where(other => other != t).Aggregate(1.0, (w, other) => w / (t - other)));

    // The line grows until the outputs change at all.
    private async Work<bool> Measure(Evaluation centre, double[] rounding)
    {
        for (var spacing = CheckSpacing; spacing * SmoothStep < WidestStep / Places[^1]; spacing *= LineGrowth)
        {
            if (await Line(centre, spacing) is not { } line)
            {
                return false;
            }

            bool HasChanged(int j) => line.Any(point => point.Values[j] != centre.Values[j]);
            if (HasChanged(0)
                || (spacing * SmoothStep >= WidestFlatSpacing && Arrays.AnyIndex(_noise.Length, HasChanged)))
            {
                var firstStep = Math.Clamp(FirstStepInSpacings * spacing * SmoothStep, LeastFirstStep, WidestStep);
                return Take(line, rounding, LeastNoiseShare, firstStep);
            }
        }

        return false;
    }

    // Null if the model fails on it.
    private async Work<Evaluation[]?> Line(Evaluation centre, double spacing)
    {
        var next = Near(centre, spacing);
        double[][] points =
            [.. Places.Skip(1).Select(t => next.Select((x, i) => centre.X[i] + (t * (x - centre.X[i]))).ToArray())];
        Evaluation[] line = [centre, .. await problem.Evaluate(points, "noise")];
        return Array.TrueForAll(line, point => point.IsUsable) ? line : null;
    }

    private bool Take(Evaluation[] line, double[] rounding, double leastShare, double firstStep)
    {
        // Another descent may have measured it in the meantime.
        if (IsPresent)
        {
            return true;
        }

        for (var j = 0; j < _measured.Length; j++)
        {
            var noise = double.Hypot(ThirdDifference(line, j, 0), ThirdDifference(line, j, 1)) / Math.Sqrt(2);
            var range = line.Max(point => point.Values[j]) - line.Min(point => point.Values[j]);
            var isNoise = !problem.Scoring.IsComposed[j] && noise > NoiseInRoundings * rounding[j] && noise > leastShare * range;
            _measured[j] = isNoise ? noise : 0;
            SwampsSlopes |= _measured[j] > SwampingShare * range;
        }

        _step = _measured.Any(noise => noise > 0) ? firstStep : SmoothStep;
        return IsPresent;
    }

    // A point from half a spacing to one away in each real variable, towards the middle of its range.
    private double[] Near(Evaluation centre, double spacing)
    {
        var box = problem.Box;
        double Spacing(int i, double x) =>
            Math.Max(spacing * FiniteDifference.SmoothStep(Math.Max(1, box.Magnitude(i, x)), isCentral: false), box.Gap(i, x));
        int Inward(int i, double x) => x - box.Lower[i] < box.Upper[i] - x ? 1 : -1;
        return centre.X.Map((x, i) =>
            box.IsDiscrete(i) ? x : x + (Spacing(i, x) * (0.5 + (0.5 * problem.Random.Uniform())) * Inward(i, x)));
    }

    /// <summary>Gradients as they were measured at a point, kept until there is reason to check them.</summary>
    internal sealed class Linearisation(QuadraticModel model)
    {
        public Evaluation Centre { get; } = model.Centre;

        public double[][] Gradients { get; } = model.CopyGradients();

        public double[] RoundingErrors { get; } = [.. model.RoundingErrors];
    }
}
