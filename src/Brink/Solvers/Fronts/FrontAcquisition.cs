using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Fronts.FrontParameters.Modelling;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Fronts;

/// <summary>A point of the surrogate's region, what the front can expect of it, and the gap that it aims at.</summary>
internal sealed record FrontCandidate(double[] U, double Gain, Gap? Gap);

/// <summary>
/// Looks for the greatest expected gain in hypervolume. For each of the largest gaps and for one end, it climbs to the greatest
/// expected volume below that corner. Samples of the models then tell which of those points adds most to the whole front.
/// </summary>
internal sealed class FrontAcquisition(
    SurrogateModel model, WorkingFront front, GapChooser gaps, RandomSource random, Effort effort)
{
    private readonly SurrogateRegion _region = model.Region;

    /// <summary>Points within a radius of the front's, best first. The model must have been fitted.</summary>
    public List<FrontCandidate> Run(double radius)
    {
        var improvement = new ExpectedImprovement(model);
        var surface = front.Surface.Copy();
        foreach (var costs in model.Believed.Where(costs => front.Points is not [] && surface.Gain(costs, front.Scale) > 0))
        {
            surface.Add(costs, front.Points.MinBy(point => Distance(point, costs))!);
        }

        // All candidates are judged on the same draws, which come in opposite pairs.
        double[][] draws = [.. Enumerable.Range(0, Samples / 2).Select(_ => Array.ConvertAll(model.Costs, _ => random.Normal()))];
        draws = [.. draws, .. draws.Select(draw => Array.ConvertAll(draw, score => -score))];
        List<FrontCandidate> candidates = [];
        foreach (var (bars, from, gap) in Aims(surface))
        {
            bars.CopyTo(model.Bars, 0);
            var box = new TrustBox(_region, from, radius);
            var ascent = new AcquisitionAscent(_region, box, improvement, effort);
            var best = Starts(box, improvement).Select(start => ascent.From(start, Floors[0], movesIntegers: true))
                .MinBy(each => each.Loss)!;
            best = Floors.Skip(1).Aggregate(best, (last, floor) => ascent.From(last.U, floor, movesIntegers: false));
            if (double.IsFinite(improvement.Loss(best.U, Floors[^1], needsGradients: false)))
            {
                var gain = improvement.Chance * (front.Points is [] ? 1 : ExpectedGain(best.U, surface, draws));
                candidates.Add(new(best.U, gain, gap));
            }
        }

        return [.. candidates.OrderByDescending(candidate => candidate.Gain)];
    }

    private double Distance(Evaluation point, double[] costs) =>
        costs.Select((cost, k) => Math.Abs(point.Values[k + 1] - cost) / front.Scale.Ranges[k]).Max();

    private List<(double[] Bars, double[] From, Gap? Gap)> Aims(AttainmentSurface surface)
    {
        var scale = front.Scale;
        if (front.Points is [])
        {
            return [(scale.Reference, front.Nearest is { } nearest ? UnitOf(nearest) : model.Best.U, null)];
        }

        // Past an end, the other costs may rise by anything from a few ranges to the most that has been seen.
        var k = random.Below(front.Objectives);
        var end = front.End(k);
        var reach = Math.Min(1, random.Uniform() / (1 - FullRiseChance));
        double Rise(int j) => Math.Max(LeastRise, Math.Pow((front.Highest[j] - scale.Ideal[j]) / scale.Ranges[j], reach));
        double[] beyond = [.. scale.Ideal.Select((least, j) => j == k ? end.Values[k + 1]
            : Math.Min(front.Worst[j], least + (scale.Ranges[j] * Rise(j))))];
        return
        [
            (beyond, UnitOf(end), null),
            .. gaps.Draw(FrontParameters.Modelling.Draws, fewestNeighbours: 1, surface).Take(Targets)
                .Select(gap => (gap.Corner, UnitOf(gap.Neighbours[random.Below(gap.Neighbours.Length)]), (Gap?)gap)),
        ];
    }

    private double[] UnitOf(Evaluation point) => _region.ToUnit(point.Coordinates);

    private IEnumerable<double[]> Starts(TrustBox box, ExpectedImprovement improvement)
    {
        double[] Best(Func<double[]> draw) => Enumerable.Range(0, SurrogateParameters.Acquiring.Draws / 2)
            .Select(_ => box.Confine(draw())).MinBy(u => improvement.Loss(u, Floors[0], needsGradients: false))!;
        double[] Changed() => [.. box.Centre.Select((unit, i) =>
            random.Below(_region.Count) < Changes ? _region.Sample(i, random.Uniform()) : unit)];
        return [box.Centre, Best(box.IsWhole && random.Below(2) == 0 ? () => _region.Random(random) : Changed)];
    }

    private double ExpectedGain(double[] u, AttainmentSurface surface, double[][] draws)
    {
        var features = _region.Features(u);
        var baselines = model.Baseline.At(_region.Coordinates(u));
        var quantiles = Array.ConvertAll(model.Costs, cost => cost.Quantiles(features, baselines));
        return draws.Average(draw => Gain([.. quantiles.Select((quantile, k) => quantile(draw[k]))], surface));
    }

    // A point beyond an end moves the reference point with it.
    private double Gain(double[] costs, AttainmentSurface surface)
    {
        var scale = front.Scale;
        double[] reference = [.. costs.Select((cost, k) => Math.Min(front.Worst[k],
            Math.Max(scale.Reference[k], cost + (FrontParameters.Keeping.Margin * scale.Ranges[k]))))];
        return double.MinNumber(1, surface.Gain(costs, scale with { Reference = reference }));
    }
}
