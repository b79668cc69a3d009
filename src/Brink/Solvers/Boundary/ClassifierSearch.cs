using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>
/// A local search that learns the boundary. Each point is the one near the best that promises most: the fall in cost that a
/// fitted quadratic expects, times the chance of passing every wall. Such a point passes about half the time, so even a
/// failure says much about where the walls are.
/// </summary>
internal sealed class ClassifierSearch : PointwiseSolver
{
    private const double FirstRadius = 0.1;
    private const double LeastRadius = 1e-12;
    private const int Roundings = 2;

    // The middle of each plan's region is moved by this share of the radius, so that the points do not all lie in one plane.
    private const double Jitter = 0.7;

    private readonly RandomSource _random;
    private readonly LocalModels _models;
    private readonly AcquisitionOptimizer _planner;
    private readonly Queue<(Observation From, double Radius)> _proposals = new();
    private readonly int[] _integers;
    private readonly int _n;
    private double _radius = FirstRadius;
    private double _usualGain = double.PositiveInfinity;
    private double _unnoticedGain;
    private int _sinceRebuild;
    private int _sinceGain;
    private int _sinceIntegersMoved;
    private double _violationAtRebuild = double.PositiveInfinity;

    /// <summary>Starts from the best of some points, which it keeps.</summary>
    public ClassifierSearch(SolverContext context, RandomSource random, IReadOnlyList<Observation> points)
        : base(context)
    {
        (_random, _n) = (random, context.Dimensions.Length);
        _integers = [.. Enumerable.Range(0, _n).Where(i => context.Dimensions[i].IsDiscrete)];
        var start = points.Aggregate((best, point) => point.Beats(best) ? point : best);
        _models = new LocalModels(context.Dimensions, context.Rows, start);
        _planner = new AcquisitionOptimizer(_models.Basis);
        _models.Add(start, _radius);
        foreach (var point in points.Where(point => point != start))
        {
            _models.Add(point, _radius);
        }

        _sinceRebuild = _n;
    }

    public Observation Best => _models.Best;

    public override void Learn(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var (point, before) = (Observation.Of(batch, lane, Context.Rows), Best);
            _models.Add(point, _radius);
            if (Best != before)
            {
                _radius = Math.Max(_radius, Math.Min(FirstRadius, _models.Frame.Distance(point, before)));
                (_sinceRebuild, _sinceGain) = (_n, 0);
            }
        }
    }

    protected override void Propose(Span<double> x)
    {
        if (_sinceRebuild >= _n)
        {
            Rebuild();
        }

        _proposals.Enqueue((Best, _radius));
        var (frame, dimensions) = (_models.Frame, Context.Dimensions);
        for (var i = 0; i < _n; i++)
        {
            var (from, jitter) = (Best.Local.U[i], Jitter * _radius * _random.Normal() / Math.Sqrt(_n));
            var (lower, upper) = (frame.ToLocal(i, dimensions[i].Lower), frame.ToLocal(i, dimensions[i].Upper));
            (_planner.Lower[i], _planner.Upper[i], _planner.Anchor[i]) = (lower, upper, from + jitter);

            // The planner needs a step for each bound that it meets, so a coordinate that is on one starts there.
            var isOnBound = Best.X[i] <= dimensions[i].Lower || Best.X[i] >= dimensions[i].Upper;
            x[i] = Math.Clamp(isOnBound ? from : from + (0.01 * jitter), lower, upper);
        }

        SetFactors();
        _planner.Improve(x);
        if (_integers.Length > 0)
        {
            FixIntegers(x);
        }

        for (var i = 0; i < _n; i++)
        {
            var (u, dimension) = (x[i], dimensions[i]);
            x[i] = !double.IsFinite(u) ? Best.X[i]
                : u <= frame.ToLocal(i, dimension.Lower) ? dimension.Lower
                : u >= frame.ToLocal(i, dimension.Upper) ? dimension.Upper
                : frame.ToSearch(i, u);
        }
    }

    protected override void Hear(Observation point, bool wasKnown)
    {
        var (before, (from, radius)) = (Best, _proposals.Dequeue());
        if (!wasKnown || point.Beats(before))
        {
            _models.Add(point, _radius);
            _sinceRebuild++;
        }

        if (from.HasCost)
        {
            // A late answer speaks of the radius that it was planned with, and has only its share of the say.
            var wanted = Math.Min(radius * Judge(point, from, radius, wasKnown), 1e30);
            _radius *= Math.Pow(wanted / _radius, 1 / (1 + (0.1 * Pending)));
            _unnoticedGain += _models.Merit(before) - _models.Merit(Best);
        }
        else
        {
            _radius = Best.HasCost ? FirstRadius : 3 * FirstRadius;
        }

        if (_integers.Length > 0)
        {
            KeepIntegersInReach(before);
        }

        if (_unnoticedGain > 1e-10 * Math.Abs(Best.Cost) || (!before.HasCost && Best != before))
        {
            (_unnoticedGain, _sinceGain) = (0, 0);
        }

        Stop = _radius < LeastRadius || ++_sinceGain > 40 + (20 * _n) + (10 * Pending) ? Status.Converged : Stop;
    }

    private void Rebuild()
    {
        var isOutside = Best is { HasCost: true, Violation: > 0 };
        _models.Rebuild(_radius, isLingeringOutside: isOutside && Best.Violation > 0.9 * _violationAtRebuild);
        (_sinceRebuild, _violationAtRebuild) = (0, Best.Violation);
        Context.Trace?.Add(
            TraceKind.StepSizes, Context.Evaluations, [.. Enumerable.Range(0, _n).Select(i => _radius * _models.Frame.Unit(i))]);
    }

    // Gives the factor on the radius. After a gain it tends to twice the step. A failed verdict teaches the walls, so it
    // shrinks the radius less than a cost that the quadratic got wrong.
    private double Judge(Observation point, Observation from, double radius, bool wasKnown)
    {
        var gain = _models.Merit(from) - _models.Merit(point);
        if (!(gain > 0))
        {
            return Math.Exp(point.HasCost || wasKnown ? -0.3 / Math.Sqrt(_n) : -0.2 / _n);
        }

        _usualGain = double.IsFinite(_usualGain) ? (0.7 * _usualGain) + (0.3 * gain) : gain;
        return Math.Pow(Math.Clamp(2 * _models.Frame.Distance(point, from) / radius, 0.3, 4), 0.4);
    }

    private void SetFactors()
    {
        var factors = _planner.Factors;
        factors.Clear();
        _planner.Stiffness = GainFactor.Greed / (_radius * _radius);
        if (Best.HasCost)
        {
            // A draw from the fit's uncertainty, not its mean, so that slopes that are not known get tried.
            var cost = _models.Cost.Draw(0, _random);
            var softness = 0.01 * Math.Min((_models.Cost.Slope(0) is > 0 and var slope ? slope : 1) * _radius, 10 * _usualGain);
            var bar = Spans.Dot(cost, Best.Local.Terms) + _models.Limits.Penalty(Best);
            factors.Add(new GainFactor(_models.Basis, cost, bar, softness));
        }

        // Points in flight together hedge, by taking each wall to lie a little nearer or farther.
        foreach (var wall in _models.Walls)
        {
            factors.Add(new PassFactor(wall, daring: Pending > 0 ? _random.Normal() : 0));
        }

        _planner.Point.Set(_planner.Anchor);
        _models.Limits.AddFactors(factors, _planner.Point);
    }

    // Rounds up or down by chance and plans the reals again, a few times, and keeps the best plan.
    private void FixIntegers(Span<double> u)
    {
        var (frame, relaxed, least) = (_models.Frame, u.ToArray(), double.PositiveInfinity);
        for (var tries = 0; tries < Roundings; tries++)
        {
            double[] trial = [.. relaxed];
            foreach (var i in _integers)
            {
                var whole = Math.Floor(frame.ToSearch(i, relaxed[i]) + _random.Uniform());
                whole = Math.Clamp(whole, Context.Dimensions[i].Lower, Context.Dimensions[i].Upper);
                _planner.Lower[i] = _planner.Upper[i] = trial[i] = frame.ToLocal(i, whole);
            }

            if (_planner.Improve(trial) is var loss && loss < least)
            {
                least = loss;
                trial.CopyTo(u);
            }
        }
    }

    // The radius stays wide enough to reach other whole numbers, until they have long been the same at the best point.
    private void KeepIntegersInReach(Observation before)
    {
        _sinceIntegersMoved = Array.Exists(_integers, i => Best.X[i] != before.X[i]) ? 0 : _sinceIntegersMoved + 1;
        if (_sinceIntegersMoved < (15 * (_n + 2)) + Pending)
        {
            (_radius, _sinceGain) = (Math.Max(_radius, 3 / _integers.Min(_models.Frame.Unit)), 0);
        }
    }
}
