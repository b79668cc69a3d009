using Brink.Numerics;
using Brink.Problems;
using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Training;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// The model of one function: its <see cref="Baseline"/>, plus a Gaussian process for the rest unless that has never changed.
/// A row that has had only one value on each side of its limit is modelled as a verdict, and so is whether the model fails.
/// </summary>
/// <param name="function">0 for the cost, j for row j − 1, or <see cref="Failure"/>.</param>
/// <param name="row">Null for the cost.</param>
/// <param name="region">Where it holds.</param>
/// <param name="effort">Counts the arithmetic.</param>
/// <param name="tuning">Of its process for amounts; null for that of a simulator.</param>
internal sealed class Response(int function, Row? row, SurrogateRegion region, Effort effort, ProcessTuning? tuning = null)
{
    public const int Failure = -1;

    private WarpedProcess? _amounts;
    private ProbitProcess? _verdicts;
    private double _constant;
    private bool _hasBaseline = function != Failure;

    public int Function => function;

    /// <summary>The values that meet its row.</summary>
    public (double Least, double Most) Allowed { get; } = row switch
    {
        { Kind: ConstraintKind.Equality, Tolerance: var tolerance } => (-tolerance, tolerance),
        { Kind: ConstraintKind.PassFail } => (double.NegativeInfinity, 0.5),
        _ => (double.NegativeInfinity, 0),
    };

    public bool HasBaseline => _hasBaseline;

    /// <summary>Null where all points agree with the baseline plus a constant.</summary>
    public GaussianProcess? Process { get; private set; }

    /// <summary>A typical difference between the function's values; 0 if they have not differed.</summary>
    public double Spread { get; private set; }

    /// <summary>Whether anything is known of how it changes.</summary>
    public bool IsInformed => Process is not null || (_hasBaseline && Spread > 0);

    /// <summary>NaN or infinite where the point has none.</summary>
    public double ValueAt(Sample sample) => function != Failure ? sample.Point.Values[function]
        : sample.Point.IsForbidden ? double.NaN
        : sample.Point.HasFailed ? 1
        : 0;

    public bool IsMet(double value) => value >= Allowed.Least && value <= Allowed.Most;

    public void Fit(IReadOnlyList<Sample> samples, bool tunes)
    {
        Sample[] known = [.. samples.Where(sample => Math.Abs(ValueAt(sample)) < Vast)];
        _hasBaseline = _hasBaseline && Array.TrueForAll(known, sample => Math.Abs(sample.Baseline[function]) < Vast);
        double[] levels = [.. known.Select(ValueAt).Distinct().Order()];
        Spread = levels is [] ? 0 : levels[levels.Length * 3 / 4] - levels[(levels.Length - 1) / 4];

        var rests = Array.ConvertAll(known, sample => ValueAt(sample) - BaselineOf(sample.Baseline));
        _constant = rests is [var first, ..] ? first : 0;
        var varies = Array.Exists(rests, rest => Math.Abs(rest - _constant) > Rounding * (Spread + Math.Abs(rest)));
        var points = Array.ConvertAll(known, sample => sample.Features);
        if (varies && row is { Kind: not ConstraintKind.Equality } && levels is [var low, var high] && IsMet(low) && !IsMet(high))
        {
            Process = _verdicts ??= new(region.IsLabel, MostPoints, effort);
            Process.Fit(points, Array.ConvertAll(known, sample => ValueAt(sample) == low ? -1.0 : 1), tunes);
            return;
        }

        Process = varies ? _amounts ??= new(region.IsLabel, MostPoints + MostPending, effort, tuning) : null;
        Process?.Fit(points, rests, tunes);
    }

    /// <summary>The likeliest value, without noise; for a verdict, one on the likelier side of the limit.</summary>
    public double Median(double[] features, double[] baselines) => ValueOf(Process?.Mean(features) ?? 0, baselines);

    /// <summary>The value that one of the process's numbers stands for; for a verdict, one on that side of the limit.</summary>
    public double ValueOf(double image, double[] baselines) => Process switch
    {
        WarpedProcess amounts => BaselineOf(baselines) + amounts.Warping.Invert(image),
        null => BaselineOf(baselines) + _constant,
        _ => Allowed.Most + image,
    };

    /// <summary>The value of a quantity that lies some deviations above its likeliest one.</summary>
    public Func<double, double> Quantiles(double[] features, double[] baselines)
    {
        if (Process is not WarpedProcess amounts)
        {
            return _ => BaselineOf(baselines) + _constant;
        }

        var (mean, variance) = amounts.Predict(features, [], []);
        return score => BaselineOf(baselines) + amounts.Warping.Invert(mean + (score * Math.Sqrt(variance)));
    }

    /// <summary>
    /// How far a limit lies above the likeliest value, in the process's units or in spreads, and the slope of that in the limit.
    /// </summary>
    public (double Room, double Slope) RoomBelow(double limit, double baseline, double mean) => Process switch
    {
        WarpedProcess { Warping: var warping } => (warping.Apply(limit - baseline) - mean, warping.Slope(limit - baseline)),
        null => ((limit - baseline - _constant) / Spread, 1 / Spread),
        _ => (-mean, 0),
    };

    public double BaselineOf(double[] baselines) => _hasBaseline ? baselines[function] : 0;
}
