using Brink.Numerics;

namespace Brink;

/// <summary>How one quantity came out over a point's repeats. Those in which it had no value are left out.</summary>
public sealed class SampleSummary
{
    private Moments _moments;

    internal SampleSummary()
    {
    }

    /// <summary>The mean, which after one evaluation is the value itself; NaN if there was none.</summary>
    public double Mean => _moments.Mean;

    /// <summary>The standard deviation of one repeat; NaN without two.</summary>
    public double Deviation => _moments.Deviation;

    /// <summary>The least value.</summary>
    public double Min { get; private set; } = double.NaN;

    /// <summary>The greatest value.</summary>
    public double Max { get; private set; } = double.NaN;

    /// <summary>Where the mean of endless repeats lies, with 95% confidence.</summary>
    public Interval MeanInterval => _moments.Interval(Moments.Quantile(_moments.Count)) is var (low, high) && _moments.Count > 1
        ? new(low, high) : Interval.Unknown;

    /// <summary>The mean, with the deviation if there is one.</summary>
    public override string ToString() =>
        double.IsNaN(Deviation) ? FormattableString.Invariant($"{Mean}")
        : FormattableString.Invariant($"{Mean:G6} ± {Deviation:G3}");

    internal void Add(double value)
    {
        _moments.Add(value);
        Min = double.MinNumber(Min, value);
        Max = double.MaxNumber(Max, value);
    }
}
