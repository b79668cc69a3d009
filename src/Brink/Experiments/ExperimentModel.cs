using Brink.Numerics;
using Brink.Problems;
using Brink.Running;
using Brink.Searching;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Surrogate.SurrogateParameters.Stepping;

namespace Brink.Experiments;

/// <summary>
/// The surrogate's models for all the experiments so far: whole or in part, and at settings that are allowed or not. A variable
/// that has been fixed since is modelled over the values that it had, and held in the search.
/// </summary>
internal sealed class ExperimentModel
{
    private readonly Dictionary<Measurement, Sample> _samples = new(ReferenceEqualityComparer.Instance);

    public ExperimentModel(Problem problem, IReadOnlyList<Measurement> measurements, bool isNoisy, ulong seed, Effort effort)
    {
        Layout = Widened(problem, measurements).Layout;
        IsNoisy = isNoisy;
        var budget = new Budget([new Limits(0, long.MaxValue, IsDefault: false, Target: null)]);
        Context = new(Layout, budget, new Archive(Layout, answersRepeats: false), new() { Noisy = isNoisy }, seed) { Effort = effort };
        var scorer = new KnownPointScorer(Layout);
        var points = measurements.Select(each => (Measurement: each, Point: Training(each, scorer)))
            .Where(each => each.Point is not null).ToList();
        Region = RegionAround([.. points.Where(each => each.Measurement.IsAllowed).Select(each => each.Point!.Point)]);
        Surrogate = new(Context, Region, isNoisy ? ExperimentParameters.Modelling.Noisy : ExperimentParameters.Modelling.Exact);
        foreach (var (measurement, point) in points)
        {
            var u = Region.ToUnit(point!.Point.Coordinates);
            var baselines = point.Baseline ?? Surrogate.Baseline.At(Region.Nearest(point.Point.Coordinates));
            _samples[measurement] = new(point.Point, u, Region.Features(u), baselines);
            Surrogate.Training.Add(point.Point, SurrogateParameters.Training.Twin, baselines);
        }

        foreach (var (i, place) in Layout.Space.VariableOf.Index().Where(each => problem.Layout.Space.Axes[each.Item].IsFixed))
        {
            double[] values = [.. problem.Layout.Space.Axes.Select(axis => axis.Allowed(0))];
            Region.Hold(i, UnitsOf(values)[i]);
        }
    }

    /// <summary>That of the problem in which no variable is fixed that the experiments have varied.</summary>
    public ProblemLayout Layout { get; }

    public bool IsNoisy { get; }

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

    public double[] ValuesAt(double[] u)
    {
        var values = new double[Layout.Names.VariableCount];
        Layout.Space.ValuesAt(Region.Coordinates(u), values);
        return values;
    }

    private static Problem Widened(Problem problem, IReadOnlyList<Measurement> measurements)
    {
        var space = problem.Layout.Space;
        bool IsInEquality(int place) => space.Equalities is not null && space.IsTied(place);
        Variable Widen(Variable variable, int place)
        {
            double[] values = [.. measurements.Select(each => each.Point.Variables[place]), space.Axes[place].Allowed(0)];
            return !space.Axes[place].IsFixed || variable.Distinct || IsInEquality(place) || values.Min() == values.Max() ? variable
                : variable.Choices is { } labels ? variable with { Min = 1, Max = labels.Count }
                : new(variable.Name)
                {
                    Min = values.Min(),
                    Max = values.Max(),
                    Integer = variable.Integer && Array.TrueForAll(values, double.IsInteger),
                    ArrayName = variable.ArrayName,
                    MatrixShape = variable.MatrixShape,
                };
        }

        return Array.Exists(space.Axes, axis => axis.IsFixed)
            ? new(problem.Parts with { Variables = [.. problem.Variables.Select(Widen)] })
            : problem;
    }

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
            double[] values = [Layout.Sign * scorer.Batch.Objective[0], .. scorer.Batch.Lane(scorer.Batch.Rows, 0)];
            scored = new(scored.X, values, Fitness.Of(Tier.Refused, violation: 1, values[0]));
        }

        return measurement.IsAllowed ? new(scored, Baseline: null) : scorer.AsOutside(scored, known);
    }

    // Where a range is open, the region holds every experiment, and reaches well past the best one.
    private SurrogateRegion RegionAround(List<Evaluation> points)
    {
        var box = new UnitBox(Context);
        var best = points.MinBy(point => point.Fitness);
        var reach = points.SelectMany(point => box.ToUnit(point.Coordinates)).Select(unit => Math.Abs(unit - 0.5)).Append(0.5).Max();
        var region = new SurrogateRegion(Context, box, Math.Min(reach, MostReach));
        return best is not null && region.IsOutgrownBy(best.Coordinates) ? new(Context, box, Math.Min(reach * Growth, MostReach)) : region;
    }
}
