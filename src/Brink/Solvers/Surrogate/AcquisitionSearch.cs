using Brink.Numerics;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Looks for the greatest expected improvement. Ascents start from the best point and beside it, from the maxima of the last
/// search, with other discrete values and at random. They begin on a blurred function, and the best go on as it sharpens.
/// </summary>
internal sealed class AcquisitionSearch(SurrogateModel model, RandomSource random, Effort effort)
{
    private readonly SurrogateRegion _region = model.Region;
    private List<double[]> _maxima = [];

    /// <summary>Points of the box, best first.</summary>
    public List<Candidate> Run(TrustBox box)
    {
        var improvement = new ExpectedImprovement(model);
        var ascent = new AcquisitionAscent(_region, box, improvement, effort);
        var blurred = Starts(box, improvement).ConvertAll(start => ascent.From(start, Floors[0], movesIntegers: true));
        var others = Separate(blurred.Skip(1));
        _maxima = box.IsWhole ? [.. others.Take(KeptMaxima).Select(other => other.U)] : _maxima;

        // Blurring hides most of what the ascent from the best point can gain, so that one always goes on.
        List<Candidate> finalists = [blurred[0], .. others.Take(Finalists)];
        foreach (var floor in Floors.Skip(1))
        {
            finalists = Separate(finalists.Select(each => ascent.From(each.U, floor, movesIntegers: false)));
        }

        return [.. finalists, .. others.Select(each => each with { Loss = improvement.Loss(each.U, Floors[^1], false) })
            .OrderBy(each => each.Loss)];
    }

    private List<double[]> Starts(TrustBox box, ExpectedImprovement improvement)
    {
        IEnumerable<double[]> Best(int count, Func<double[]> draw) => Enumerable.Range(0, Draws).Select(_ => box.Confine(draw()))
            .OrderBy(u => improvement.Loss(u, Floors[0], needsGradients: false)).Take(count);
        double[] Origin(int k) => k % 2 == 0 || _maxima is [] ? box.Centre : _maxima[random.Below(_maxima.Count)];
        return
        [
            box.Centre,
            .. _maxima.Select(box.Confine),
            .. Best(NearStarts, () => Near(box.Centre)),
            .. Best(RandomStarts, () => _region.Random(random)),
            .. Enumerable.Range(0, _region.Discrete is [] ? 0 : ChangedStarts).Select(k => box.Confine(Changed(Origin(k)))),
        ];
    }

    // Best first, without those beside a better one.
    private List<Candidate> Separate(IEnumerable<Candidate> candidates)
    {
        List<Candidate> kept = [];
        foreach (var candidate in candidates.OrderBy(each => each.Loss))
        {
            if (kept.TrueForAll(other => _region.SquaredDistance(other.U, candidate.U) > Separation * Separation))
            {
                kept.Add(candidate);
            }
        }

        return kept;
    }

    private double[] Near(double[] centre)
    {
        var deviation = LongestMove * Math.Pow(ShortestMove / LongestMove, random.Uniform());
        return [.. centre.Select((unit, i) => _region.IsLabel[i] ? unit : unit + (deviation * random.Normal()))];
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
            u[i] = _region.Grid(i)
                * (_region.IsLabel[i] ? (level + 1 + random.Below((int)levels - 1)) % levels : level + (2 * random.Below(2)) - 1);
        }
        while (random.Uniform() < FurtherChangeChance);

        return u;
    }
}
