using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Sweeping;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Global minimisation of a function of one variable by Brent-STEP (Baudiš and Pošík, 2015): the vertex of a parabola where one
/// promises a new minimum, and else the middle of the interval in which the flattest parabola would reach one.
/// </summary>
/// <param name="snap">Gives the nearest allowed place.</param>
internal sealed class SampledLine(Func<double, double> snap)
{
    private readonly SortedList<double, double> _samples = [];

    /// <summary>Takes a value, or NaN for a place that is worse than any.</summary>
    public void Add(double place, double value) => _samples[place] = value;

    public int Count => _samples.Count;

    /// <summary>Adds a constant to every value.</summary>
    public void Shift(double change)
    {
        for (var k = 0; k < _samples.Count; k++)
        {
            _samples.SetValueAtIndex(k, _samples.GetValueAtIndex(k) + change);
        }
    }

    /// <summary>How many samples are clearly lower than both of their neighbours.</summary>
    public int Hollows
    {
        get
        {
            var y = _samples.Values;
            var depth = LeastDepth * Spread;
            return Enumerable.Range(1, Math.Max(0, Count - 2)).Count(k => y[k] + depth < Math.Min(y[k - 1], y[k + 1]));
        }
    }

    // From the least value to the median.
    private double Spread => _samples.Values.Where(double.IsFinite).Order().ToArray() is var y ? y[y.Length / 2] - y[0] : 0;

    /// <summary>The most promising new places, at most one an interval.</summary>
    public IEnumerable<double> Next()
    {
        double[] x = [.. _samples.Keys];
        double[] known = [.. _samples.Values.Where(double.IsFinite).Order()];
        double[] y = [.. _samples.Values.Select(value => double.IsFinite(value) ? value : known[^1])];
        var aim = known[0] - (LeastGain * Spread);
        List<(double Difficulty, int Interval, double Place)> options = [];
        for (var k = 0; k + 1 < x.Length; k++)
        {
            var rise = Math.Sqrt(y[k] - aim) + Math.Sqrt(y[k + 1] - aim);
            options.Add((rise / (x[k + 1] - x[k]), k, snap((x[k] + x[k + 1]) / 2)));
            if (k > 0 && y[k] < Math.Min(y[k - 1], y[k + 1]))
            {
                var (slope, curvature) =
                    FiniteDifference.Parabola(x[k - 1] - x[k], y[k - 1] - y[k], x[k + 1] - x[k], y[k + 1] - y[k]);
                var shortfall = y[k] - (slope * slope / (2 * curvature)) - aim;
                options.AddRange(shortfall < 0 ? [(shortfall, slope < 0 ? k : k - 1, snap(x[k] - (slope / curvature)))] : []);
            }
        }

        return options.Where(option => !_samples.ContainsKey(option.Place)).OrderBy(option => option.Difficulty)
            .DistinctBy(option => option.Interval).Select(option => option.Place);
    }
}
