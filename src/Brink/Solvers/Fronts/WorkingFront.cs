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
    private FrontScale? _scale;
    private int _addedSinceScaling;
    private long _read;

    public WorkingFront(ScaledProblem problem)
    {
        _problem = problem;
        Objectives = problem.Context.Objectives;
        Worst = problem.Context.WorstCosts;
        Surface = new(Objectives, problem.Context.Effort);
        _set = new(Objectives, MostPoints);
        _measured = new(Objectives);
        _feasible = new(Objectives);
    }

    public int Objectives { get; }

    /// <inheritdoc cref="SolverContext.WorstCosts"/>
    public double[] Worst { get; }

    public AttainmentSurface Surface { get; private set; }

    public List<Evaluation> Points => Surface.Points;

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

    /// <summary>What a point that has just been evaluated has gained.</summary>
    public double GainOf(Evaluation point) => _gains.GetValueOrDefault(KeyOf(point));

    private readonly Dictionary<int, double> _gains = [];

    public void ForgetGains() => _gains.Clear();

    private static int KeyOf(Evaluation point)
    {
        var key = 0UL;
        foreach (var x in point.Coordinates)
        {
            key = Numerics.RandomSource.Derive(key ^ BitConverter.DoubleToUInt64Bits(x), 0);
        }

        return (int)key;
    }

    private double Take(Evaluation point)
    {
        var gain = Take1(point);
        if (gain > 0)
        {
            if (_gains.Count > 100_000)
            {
                _gains.Clear();
            }

            _gains[KeyOf(point)] = gain;
        }

        return gain;
    }

    private double Take1(Evaluation point)
    {
        var costs = point.Costs(Objectives);
        _measured.Add(point.IsMeasured ? costs : []);
        _feasible.Add(point.IsFeasible ? costs : []);
        return !point.IsFeasible || !Dominance.Covers(costs, Worst) ? Approach(point)
            : _set.Admits(costs) ? Add(costs.ToArray(), _problem.Take(point))
            : 0;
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
        if (Points.Count > MostPoints)
        {
            Surface = new(Objectives, _problem.Context.Effort);
            foreach (var (kept, item) in _set.ToList())
            {
                Surface.Costs.Add(kept);
                Surface.Points.Add(item);
            }
        }

        return gain;
    }
}
