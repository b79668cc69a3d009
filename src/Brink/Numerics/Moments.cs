using MathNet.Numerics.Distributions;

namespace Brink.Numerics;

/// <summary>The running mean, spread and skew of some draws (Welford, 1962; Pébay, 2008).</summary>
internal struct Moments
{
    // Each end of an interval is wrong this often.
    private const double Tail = 0.025;

    private double _mean;

    public int Count { get; private set; }

    /// <summary>NaN without a draw.</summary>
    public readonly double Mean => Count > 0 ? _mean : double.NaN;

    /// <summary>The sum of the squared deviations from the mean.</summary>
    public double Squares { get; private set; }

    /// <summary>The same for their cubes.</summary>
    public double Cubes { get; private set; }

    /// <summary>That of one draw; NaN without two.</summary>
    public readonly double Deviation => Count > 1 ? Math.Sqrt(Squares / (Count - 1)) : double.NaN;

    /// <summary>The standard errors from a mean of so many draws to each end of its 95% interval.</summary>
    public static double Quantile(int count) => StudentT.InvCDF(0, 1, Math.Max(1, count - 1), 1 - Tail);

    /// <summary>Skips NaN. An infinite draw makes the mean infinite for good.</summary>
    public void Add(double draw)
    {
        if (double.IsNaN(draw))
        {
            return;
        }

        Count++;
        if (!double.IsFinite(draw) || !double.IsFinite(_mean))
        {
            _mean += draw;
            return;
        }

        var step = (draw - _mean) / Count;
        var square = step * step * Count * (Count - 1);
        _mean += step;
        Cubes += (square * step * (Count - 2)) - (3 * step * Squares);
        Squares += square;
    }

    /// <summary>
    /// Student's 95% interval for the mean. It falls short on the side of a long tail, so that side is widened by the
    /// Cornish–Fisher term γ (2t² + 1) / (6 √n), for a skewness γ (Johnson, 1978, "Modified t tests and confidence intervals").
    /// </summary>
    /// <param name="quantile">The <see cref="Quantile"/> of its count, which is slow to compute.</param>
    public readonly (double Low, double High) Interval(double quantile)
    {
        var error = Deviation / Math.Sqrt(Count);
        var skew = Cubes / Squares / Math.Sqrt(Squares) * ((2 * quantile * quantile) + 1) / 6;
        skew = double.IsFinite(skew) ? skew : 0;
        return (Mean - (error * (quantile - Math.Min(0, skew))), Mean + (error * (quantile + Math.Max(0, skew))));
    }
}
