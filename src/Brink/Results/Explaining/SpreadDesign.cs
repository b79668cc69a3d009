using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Results.ExplainingParameters.Influences;

namespace Brink.Results;

/// <summary>
/// Those of a run's points that cover the ranges best, as features from −½ to ½. A search crowds its points around a few
/// places, so each next one is the farthest from those taken (Gonzalez, 1985).
/// </summary>
internal sealed class SpreadDesign
{
    private readonly Axis[] _axes;
    private readonly Interval[] _spans;

    public SpreadDesign(ProblemLayout layout, KeptPoint[] points, double[] best)
    {
        VariableOf = layout.Space.VariableOf;
        _axes = Array.ConvertAll(VariableOf, i => layout.Space.Axes[i]);
        IsLabel = Array.ConvertAll(_axes, axis => axis.IsUnordered);
        _spans = [.. VariableOf.Select((i, f) => SpanOf(_axes[f], points.Select(point => point.Variables[i]), best[i]))];
        Ranges = new Interval?[best.Length];
        for (var f = 0; f < _axes.Length; f++)
        {
            Ranges[VariableOf[f]] = IsLabel[f] ? null : new(_axes[f].ValueAt(_spans[f].Low), _axes[f].ValueAt(_spans[f].High));
        }

        var features = Array.ConvertAll(points, FeaturesOf);
        var chosen = Farthest(features);
        Points = [.. chosen.Select(k => points[k])];
        Features = [.. chosen.Select(k => features[k])];
    }

    /// <summary>Each feature's variable.</summary>
    public int[] VariableOf { get; }

    public bool[] IsLabel { get; }

    /// <inheritdoc cref="Influence.Ranges"/>
    public Interval?[] Ranges { get; }

    public KeptPoint[] Points { get; }

    public double[][] Features { get; }

    /// <summary>A Latin hypercube of features, at values that the variables can take.</summary>
    public double[][] Draw(int count, RandomSource random)
    {
        double[][] draws = [.. Enumerable.Range(0, count).Select(_ => new double[_axes.Length])];
        int[] strata = [.. Enumerable.Range(0, count)];
        for (var f = 0; f < _axes.Length; f++)
        {
            random.Shuffle<int>(strata);
            var (low, high) = _spans[f];
            for (var k = 0; k < count; k++)
            {
                var share = (strata[k] + 0.5) / count;
                draws[k][f] = _axes[f].IsDiscrete ? FeatureAt(f, low + Math.Floor(share * (high - low + 1))) : share - 0.5;
            }
        }

        return draws;
    }

    public double[] CoordinatesOf(double[] features) => [.. features.Select((feature, f) =>
    {
        var (low, high) = _spans[f];
        var coordinate = IsLabel[f] ? feature : Math.Clamp(low + ((feature + 0.5) * (high - low)), low, high);
        return _axes[f].IsDiscrete ? Math.Round(coordinate) : coordinate;
    })];

    // The bounds, as coordinates. Where those are missing or vast, it is the range of the different values that were tried.
    private static Interval SpanOf(Axis axis, IEnumerable<double> values, double best)
    {
        var centre = axis.Nearest(best);
        if (axis.Upper - axis.Lower <= LearntScale.VastWidth * Math.Max(1, Math.Abs(centre)))
        {
            return new(axis.Lower, axis.Upper);
        }

        double[] tried = [.. values.Select(axis.Nearest).Append(centre).Distinct().Order()];
        var outliers = (int)(OutlierShare * tried.Length);
        return new(Math.Min(centre, tried[outliers]), Math.Max(centre, tried[^(outliers + 1)]));
    }

    private double FeatureAt(int f, double coordinate) => IsLabel[f] ? coordinate
        : _spans[f].High > _spans[f].Low ? ((coordinate - _spans[f].Low) / (_spans[f].High - _spans[f].Low)) - 0.5
        : 0;

    // Empty for a point outside the ranges.
    private double[] FeaturesOf(KeptPoint point)
    {
        var features = new double[_axes.Length];
        for (var f = 0; f < features.Length; f++)
        {
            var coordinate = _axes[f].Nearest(point.Variables[VariableOf[f]]);
            if (coordinate < _spans[f].Low || coordinate > _spans[f].High)
            {
                return [];
            }

            features[f] = FeatureAt(f, coordinate);
        }

        return features;
    }

    private static List<int> Farthest(double[][] features)
    {
        List<int> chosen = [];
        var gaps = Array.ConvertAll(features, point => point.Length == 0 ? 0 : double.PositiveInfinity);
        var next = Array.FindIndex(gaps, gap => gap > 0);
        while (next >= 0 && gaps[next] >= LeastSeparation * LeastSeparation && chosen.Count < MostPoints)
        {
            chosen.Add(next);
            var taken = features[next];
            for (var k = 0; k < features.Length; k++)
            {
                gaps[k] = gaps[k] == 0 ? 0 : Math.Min(gaps[k], SquaredDistance(features[k], taken));
            }

            next = Array.IndexOf(gaps, gaps.Max());
        }

        return chosen;
    }

    private static double SquaredDistance(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var f = 0; f < one.Length; f++)
        {
            sum += Math.Min(1, (one[f] - other[f]) * (one[f] - other[f]));
        }

        return sum;
    }
}
