using Brink.Numerics;
using Brink.Problems;
using Brink.Running;
using Brink.Searching;
using Brink.Solvers.Surrogate;
using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Stepping;

namespace Brink.Experiments;

/// <summary>
/// The surrogate's models for all the experiments so far: whole or in part, and at settings that are allowed or not. A variable
/// whose bounds have closed in since is modelled over the values that it had, and searched within its bounds.
/// </summary>
internal sealed class ExperimentModel
{
    private readonly Dictionary<Measurement, Sample> _samples = new(ReferenceEqualityComparer.Instance);

    public ExperimentModel(Problem problem, IReadOnlyList<Measurement> measurements, bool isNoisy, ulong seed, Effort effort)
    {
        Layout = Widening.Of(problem, measurements).Layout;
        IsNoisy = isNoisy;
        var budget = new Budget([Limits.None]);
        Context =
            new(Layout, budget, new Archive(Layout, answersRepeats: false), new() { Noisy = isNoisy }, seed) { Effort = effort };
        var scorer = new KnownPointScorer(Layout);
        var points = measurements.Select(each => (Measurement: each, Point: Training(each, scorer)))
            .Where(each => each.Point is not null).ToList();
        Region = RegionAround([.. points.Where(each => each.Measurement.IsAllowed).Select(each => each.Point!.Point)]);
        Surrogate = new(Context, Region, Tuning);
        foreach (var (measurement, point) in points)
        {
            var u = Region.ToUnit(point!.Point.Coordinates);
            var baselines = point.Baseline ?? Surrogate.Baseline.At(Region.Nearest(point.Point.Coordinates));
            _samples[measurement] = new(point.Point, u, Region.Features(u), baselines);
            Surrogate.Training.Add(point.Point, SurrogateParameters.Training.Twin, baselines);
        }

        var lower = UnitsOf([.. problem.Variables.Select(variable => variable.Min)]);
        var upper = UnitsOf([.. problem.Variables.Select(variable => variable.Max)]);
        foreach (var (i, place) in Layout.Space.VariableOf.Index())
        {
            if (Layout.Parts.Variables[place] != problem.Variables[place])
            {
                Region.Confine(i, Math.Clamp(lower[i], 0, 1), Math.Clamp(upper[i], 0, 1));
            }
        }
    }

    /// <summary>That of the problem with the ranges of <see cref="Widening"/>.</summary>
    public ProblemLayout Layout { get; }

    public bool IsNoisy { get; }

    public ProcessTuning Tuning => IsNoisy ? ExperimentParameters.Modelling.Noisy : ExperimentParameters.Modelling.Exact;

    public SolverContext Context { get; }

    public SurrogateRegion Region { get; }

    /// <summary>It is yet to be fitted.</summary>
    public SurrogateModel Surrogate { get; }

    /// <summary>How many of the points that the models know have some number.</summary>
    public int Results => Surrogate.Training.Samples.Count(sample => !sample.Point.HasFailed);

    /// <summary>Null for one that has no place in the search.</summary>
    public Sample? SampleOf(Measurement measurement) => _samples.GetValueOrDefault(measurement);

    /// <summary>The place in the region of the nearest point that is allowed.</summary>
    public double[] UnitsOf(IReadOnlyList<double> values) =>
        Region.ToUnit([.. Layout.Space.VariableOf.Select(i => Layout.Space.Axes[i].Nearest(values[i]))]);

    public double[] ValuesAt(double[] u) => Layout.Space.ValuesAt(Region.Coordinates(u));

    // What is missing from a partial result must not look like a failure there.
    private OutsidePoint? Training(Measurement measurement, KnownPointScorer scorer)
    {
        var known = measurement.Point;
        if (!KnownPointScorer.HasPlace(Layout.Space, known.Variables) || scorer.TryScore(known) is not { } scored)
        {
            return null;
        }

        if (measurement.IsPartial)
        {
            var values = scorer.CostAndRows();
            scored = new(scored.X, values, Fitness.Of(Tier.Refused, violation: 1, values[0]));
        }

        return measurement.IsAllowed ? new(scored, Baseline: null) : scorer.AsOutside(scored, known);
    }

    // Where a range is open, the region holds every experiment, and reaches well past the best one.
    private SurrogateRegion RegionAround(List<Evaluation> points)
    {
        var box = new UnitBox(Context);
        var best = points.MinBy(point => point.Fitness);
        var reach = points.SelectMany(point => box.ToUnit(point.Coordinates)).Select(unit => Math.Abs(unit - 0.5)).Append(0.5)
            .Max();
        var region = new SurrogateRegion(Context, box, Math.Min(reach, MostReach));
        return best is not null && region.IsOutgrownBy(best.Coordinates) ? new(Context, box, Math.Min(reach * Growth, MostReach))
            : region;
    }
}
