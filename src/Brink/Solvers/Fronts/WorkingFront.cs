using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Keeping;

namespace Brink.Solvers.Fronts;

/// <summary>The front as the search knows it: its points, in the unit box, its scale, and what each new point gains.</summary>
internal sealed class WorkingFront
{
    private readonly ScaledProblem _problem;
    private readonly ParetoSet<Evaluation> _set;
    private readonly CostSpread _measured;
    private readonly CostSpread _feasible;
    private readonly List<(double[] Coordinates, double Gain)> _gains = [];
    private FrontScale? _scale;
    private int _addedSinceScaling;
    private long _read;

    public WorkingFront(ScaledProblem problem)
    {
        _problem = problem;
        Objectives = problem.Context.Objectives;
        Worst = problem.Context.WorstCosts;
        Surface = new(Objectives);
        _set = new(Objectives, MostPoints);
        _measured = new(Objectives);
        _feasible = new(Objectives);
    }

    public int Objectives { get; }

    /// <inheritdoc cref="SolverContext.WorstCosts"/>
    public double[] Worst { get; }

    public AttainmentSurface Surface { get; private set; }

    public bool IsThinned => _set.IsThinned;

    public IReadOnlyList<Evaluation> Points => Surface.Points;

    /// <summary>While the front is empty, the point that is nearest to belonging to it.</summary>
    public Evaluation? Nearest { get; private set; }

    /// <summary>While the front is empty, that of all measured points.</summary>
    public FrontScale Scale => _scale ?? new(_measured.Least, _measured.Ranges, [.. _measured.Most.Zip(Worst, Math.Min)]);

    /// <summary>The greatest costs of any measured point.</summary>
    public double[] Highest => _measured.Most;

    /// <summary>The best point in one cost, among those within the scale.</summary>
    public Evaluation End(int k) => Points.MinBy(point =>
        (!Dominance.Covers(point.Costs(Objectives), Scale.Reference), point.Values[k + 1]))!;

    /// <summary>Takes the archive's new points, and gives what they gain.</summary>
    public double Update()
    {
        var archive = _problem.Context.Archive;
        var gain = archive.Since(_read).Sum(Take);
        _read = archive.Written;
        return gain;
    }

    /// <summary>Takes a point in search coordinates, and gives what it gains.</summary>
    public double Take(Evaluation point)
    {
        Measure(point);
        var costs = point.Costs(Objectives);
        var gain = !point.IsFeasible || !Dominance.Covers(costs, Worst) ? Approach(point)
            : _set.Admits(costs) ? Add(costs.ToArray(), _problem.Take(point))
            : 0;
        if (gain > 0)
        {
            _gains.RemoveRange(0, _gains.Count < RememberedGains ? 0 : 1);
            _gains.Add((point.Coordinates, gain));
        }

        return gain;
    }

    /// <summary>Learns the sizes of the costs from a point, without taking it.</summary>
    public void Measure(Evaluation point)
    {
        _measured.Add(point.IsMeasured ? point.Costs(Objectives) : []);
        _feasible.Add(point.IsFeasible ? point.Costs(Objectives) : []);
    }

    /// <summary>What a point that has just been evaluated has gained. It tells once, so that a repeat gains nothing.</summary>
    public double Claim(Evaluation point)
    {
        var place = _gains.FindLastIndex(each => each.Coordinates.AsSpan().SequenceEqual(point.Coordinates));
        var gain = place < 0 ? 0 : _gains[place].Gain;
        _gains.RemoveRange(Math.Max(0, place), place < 0 ? 0 : 1);
        return gain;
    }

    // Before the front has a point, a gain is the share by which the violation falls.
    private double Approach(Evaluation point)
    {
        if (Points is not [] || point.HasFailed || (Nearest is not null && !Miss(point).IsBetterThan(Miss(Nearest))))
        {
            return 0;
        }

        var gain = Nearest?.Fitness.Tier == point.Fitness.Tier ? 1 - (Miss(point).Violation / Miss(Nearest).Violation) : 0;
        Nearest = _problem.Take(point);
        return gain > 0 ? gain : 0;
    }

    // Costs beyond the worst count once the constraints hold, and always as less than a broken constraint.
    private Fitness Miss(Evaluation point)
    {
        var ranges = _measured.Ranges;
        var excess = Enumerable.Range(0, Objectives).Sum(k => Math.Max(0, point.Values[k + 1] - Worst[k]) / ranges[k]);
        return point.IsFeasible ? new(Tier.Measured, excess, 0) { Missing = -1 } : point.Fitness with { Cost = 0 };
    }

    private double Add(double[] costs, Evaluation point)
    {
        if (_scale is null || _scale.IsOutgrownBy(costs) || ++_addedSinceScaling > Renewal * Points.Count)
        {
            List<double[]> after = [costs, .. Surface.Costs.Where(other => !Dominance.Covers(costs, other))];
            var least = after.Count == 1 ? _measured.Ranges : Array.ConvertAll(_feasible.Ranges, range => LeastRange * range);
            _scale = FrontScale.Of(after, least, Worst);
            _addedSinceScaling = 0;
        }

        var gain = Math.Min(1, Surface.Gain(costs, _scale));
        _set.Add(costs, point);
        Surface.Add(costs, point);
        Surface = Points.Count > MostPoints ? AttainmentSurface.Of(Objectives, _set.ToList()) : Surface;
        return gain;
    }
}
