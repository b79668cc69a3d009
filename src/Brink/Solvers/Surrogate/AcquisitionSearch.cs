using Brink.Numerics;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Looks for the greatest expected improvement. Ascents start from the maxima of the last search, beside the best point, with other
/// choices and at random. They begin on a blurred function, and only the best go on as it sharpens.
/// </summary>
internal sealed class AcquisitionSearch(SurrogateModel model, RandomSource random, Effort effort)
{
    private readonly SurrogateRegion _region = model.Region;
    private List<double[]> _maxima = [];

    /// <summary>Points of the region with their losses, best first.</summary>
    public List<(double[] U, double Loss)> Run(double inflation, double radius)
    {
        var improvement = new ExpectedImprovement(model) { Inflation = inflation };
        var home = model.Training.Best!.U.Select((unit, i) => _region.Snap(i, unit)).ToArray();
        var ascent = new AcquisitionAscent(_region, improvement, home, radius, effort);
        double[] Confine(double[] u) => [.. u.Select((unit, i) => _region.IsLabel[i] ? unit : _region.IsDiscrete(i) ? _region.Snap(i, Math.Clamp(unit, home[i] - Math.Max(radius, _region.Grid(i)), home[i] + Math.Max(radius, _region.Grid(i)))) : Math.Clamp(unit, home[i] - radius, home[i] + radius))];
        double Loss(double[] u) => improvement.Loss(u, Floors[^1], needsGradients: false);
        IEnumerable<double[]> Best(int count, int draws, Func<double[]> draw) =>
            Enumerable.Range(0, draws).Select(_ => Confine(draw())).OrderBy(u => improvement.Loss(u, Floors[0], false)).Take(count);

        List<double[]> starts =
        [
            home,
            .. _maxima.Select(Confine),
            .. Best(NearStarts, Draws, () => Near(home)),
            .. Best(RandomStarts, Draws, () => _region.Random(random)),
            .. Enumerable.Range(0, _region.Discrete is [] ? 0 : ChangedStarts).Select(k => Confine(Changed(k % 2 == 0 ? home : AnyMaximum(home)))),
        ];
        List<(double[] U, double Loss)> found = [];
        foreach (var (stage, floor) in Floors.Index())
        {
            var reached = starts.ConvertAll(start => Climb(ascent, start, floor, stage == 0));
            found = Separate(stage == 0 ? reached.Select(each => each.U == reached[0].U ? (each.U, double.NegativeInfinity) : (each.U, each.Loss)) : reached.Concat(starts.Select(u => (u, improvement.Loss(u, floor, false)))));
            if (stage == 0 && radius >= 1)
            {
                _maxima = [.. found.Skip(1).Take(KeptMaxima).Select(each => each.U)];
            }

            starts = [.. found.Take(stage == 0 ? Finalists : 2).Select(each => each.U)];
        }

        return [.. found.Select(each => each.U).Concat(radius >= 1 ? _maxima : []).Select(u => (u, Loss(u))).OrderBy(each => each.Item2)];
    }

    private (double[] U, double Loss) Climb(AcquisitionAscent ascent, double[] start, double floor, bool movesIntegers)
    {
        if (movesIntegers && _region.Discrete.Length > _region.Choices.Length)
        {
            start = [.. ascent.From(start, floor, Steps, movesIntegers: true).U.Select((unit, i) => _region.Snap(i, unit))];
        }

        return ascent.From(start, floor, Steps, movesIntegers: false);
    }

    private List<(double[] U, double Loss)> Separate(IEnumerable<(double[] U, double Loss)> points)
    {
        List<(double[] U, double Loss)> kept = [];
        foreach (var point in points.OrderBy(each => each.Loss))
        {
            kept.AddRange(kept.Exists(other => _region.SquaredDistance(other.U, point.U) < Separation * Separation) ? [] : [point]);
        }

        return kept;
    }

    private double[] AnyMaximum(double[] otherwise) => _maxima is [] ? otherwise : _maxima[random.Below(_maxima.Count)];

    private double[] Near(double[] home)
    {
        var deviation = LongestMove * Math.Pow(ShortestMove / LongestMove, random.Uniform());
        return [.. home.Select((unit, i) => _region.IsLabel[i] ? unit : _region.Snap(i, unit + (deviation * random.Normal())))];
    }

    // One discrete variable or more takes another value: any other label, or the next integer.
    private double[] Changed(double[] from)
    {
        double[] u = [.. from];
        do
        {
            var i = _region.Discrete[random.Below(_region.Discrete.Length)];
            var levels = _region.Levels(i);
            var level = Math.Round(u[i] / _region.Grid(i));
            var next = _region.IsLabel[i] ? (level + 1 + random.Below((int)levels - 1)) % levels : level + (2 * random.Below(2)) - 1;
            u[i] = _region.Snap(i, next * _region.Grid(i));
        }
        while (random.Uniform() < FurtherChangeChance);

        return u;
    }
}
