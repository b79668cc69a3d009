using Brink.Numerics;
using Brink.Solvers.Surrogate;
using static Brink.Experiments.ExperimentParameters.Acquiring;

namespace Brink.Experiments;

/// <summary>
/// Looks for the greatest <see cref="JointImprovement"/>. Ascents on the plain expected improvement find the promising places,
/// and differential evolution (Storn and Price, 1997) goes on from those, since the draws give no slopes.
/// </summary>
internal sealed class JointSearch(SurrogateModel model, JointImprovement improvement, RandomSource random, Effort effort)
{
    private readonly SurrogateRegion _region = model.Region;
    private readonly AcquisitionSearch _ascents = new(model, random, effort);

    /// <summary>Points of the region that pass a test, best first.</summary>
    public List<Candidate> Run(Func<double[], bool> isWanted)
    {
        var box = new TrustBox(_region, model.Best.U, radius: 1);
        Candidate Scored(double[] u) => new(u, isWanted(u) ? improvement.Loss(u) : double.PositiveInfinity);
        Candidate At(double[] u) => Scored(box.Confine(u));
        double[][] peaks =
            [.. _ascents.Run(box).Select(each => each.U), .. improvement.Leaders.Take(LeadersTried).Select(each => each.U)];
        var starts = peaks.Concat(Enumerable.Range(0, NearDraws).Select(k => Near(peaks[k % peaks.Length])))
            .Concat(Enumerable.Range(0, RandomDraws).Select(_ => _region.Random(random)));
        Candidate[] population = [.. starts.Select(At).OrderBy(each => each.Loss).Take(Population)];
        for (var generation = 0; generation < Generations; generation++)
        {
            for (var k = 0; k < population.Length; k++)
            {
                var trial = At(Mutant(population, k));
                population[k] = trial.Loss < population[k].Loss ? trial : population[k];
            }

            population = [.. population.OrderBy(each => each.Loss)];
        }

        return [.. population];
    }

    private double[] Near(double[] centre)
    {
        var deviation = LongestMove * Math.Pow(ShortestMove / LongestMove, random.Uniform());
        return [.. centre.Select((unit, i) => _region.IsLabel[i] ? unit : unit + (deviation * random.Normal()))];
    }

    // Towards one of the best, plus a difference of two others (Zhang and Sanderson, 2009).
    private double[] Mutant(Candidate[] population, int k)
    {
        var leader = population[random.Below(Elite)].U;
        var one = population[random.Below(population.Length)].U;
        var other = population[random.Below(population.Length)].U;
        var scale = LeastScale + ((1 - LeastScale) * random.Uniform());
        return [.. population[k].U.Select((unit, i) =>
            _region.IsLabel[i] ? leader[i] : unit + (scale * (leader[i] - unit + one[i] - other[i])))];
    }
}
