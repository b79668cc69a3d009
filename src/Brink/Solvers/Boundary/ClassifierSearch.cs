using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Boundary.BoundaryParameters.Classifying;

namespace Brink.Solvers.Boundary;

/// <summary>
/// A local search that learns the boundary. Each point is the one near the best that promises most: the fall in cost that a
/// fitted quadratic expects, times the chance of passing every classifier. Such a point passes about half the time, so even
/// a failure says much about where the boundary is.
/// </summary>
internal sealed class ClassifierSearch : PointwiseSolver
{
    private readonly RandomSource _random;
    private readonly LocalModels _models;
    private readonly AcquisitionOptimizer _acquisition;
    private readonly Queue<(Evaluation From, double Radius)> _proposals = new();
    private readonly int[] _integers;
    private readonly int _n;
    private double _radius = FirstRadius;
    private double _usualGain = double.PositiveInfinity;
    private double _unnoticedGain;
    private int _sinceRebuild;
    private int _sinceGain;
    private int _sinceIntegersMoved;
    private double _violationAtRebuild = double.PositiveInfinity;

    /// <summary>Starts from a point, with models that are trained on some others too.</summary>
    public ClassifierSearch(SolverContext context, RandomSource random, Evaluation start, IEnumerable<Evaluation> known)
        : base(context, "classifier")
    {
        _random = random;
        _n = context.Dimensions.Length;
        _integers = [.. Enumerable.Range(0, _n).Where(i => context.Dimensions[i] is { IsDiscrete: true, IsUnordered: false })];
        _models = new LocalModels(context, start, _radius);
        _acquisition = new AcquisitionOptimizer(_models.Basis, context.Effort);
        foreach (var point in known)
        {
            _models.Add(point, _radius);
        }

        _sinceRebuild = _n;
    }

    public Evaluation Best => _models.Best.Evaluation;

    public override void Learn(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var before = Best;
            _models.Add(Evaluation.Of(batch, lane), _radius);
            if (Best != before)
            {
                _radius = Math.Max(_radius, Math.Min(FirstRadius, _models.Frame.Distance(Best.X, before.X)));
                _sinceRebuild = _n;
                _sinceGain = 0;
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
        var frame = _models.Frame;
        var dimensions = Context.Dimensions;
        for (var i = 0; i < _n; i++)
        {
            var from = _models.Best.Local.U[i];
            var jitter = Jitter * _radius * _random.Normal() / Math.Sqrt(_n);
            var lower = _acquisition.Lower[i] = frame.ToLocal(i, dimensions[i].Lower);
            var upper = _acquisition.Upper[i] = frame.ToLocal(i, dimensions[i].Upper);
            _acquisition.Anchor[i] = from + jitter;

            // The optimiser needs a step for each bound that it meets, so a coordinate that is on one starts there.
            var isOnBound = Best.X[i] <= dimensions[i].Lower || Best.X[i] >= dimensions[i].Upper;
            x[i] = Math.Clamp(isOnBound ? from : from + (StartJitterShare * jitter), lower, upper);
        }

        SetFactors();
        _acquisition.Improve(x);
        if (_integers.Length > 0)
        {
            FixIntegers(x);
        }

        for (var i = 0; i < _n; i++)
        {
            var u = x[i];
            var dimension = dimensions[i];
            x[i] = !double.IsFinite(u) ? Best.X[i]
                : u <= frame.ToLocal(i, dimension.Lower) ? dimension.Lower
                : u >= frame.ToLocal(i, dimension.Upper) ? dimension.Upper
                : frame.ToSearch(i, u);
        }
    }

    protected override void Take(Evaluation point, bool wasKnown)
    {
        var before = Best;
        var (from, radius) = _proposals.Dequeue();
        if (!wasKnown || point.IsBetterThan(before))
        {
            _models.Add(point, _radius);
            _sinceRebuild++;
        }

        if (from.IsMeasured)
        {
            // A late answer speaks of the radius that it was planned with, and has only its share of the say.
            var wanted = Math.Min(radius * RadiusFactor(point, from, radius, wasKnown), LargestRadius);
            _radius *= Math.Pow(wanted / _radius, 1 / (1 + (LatenessDiscount * Pending)));
            _unnoticedGain += _models.Merit(before) - _models.Merit(Best);
        }
        else
        {
            _radius = Best.IsMeasured ? FirstRadius : BlindRadius;
        }

        if (_integers.Length > 0)
        {
            KeepIntegersInReach(before);
        }

        if (_unnoticedGain > LeastGain * Math.Abs(Best.Cost) || (!before.IsMeasured && Best != before))
        {
            _unnoticedGain = 0;
            _sinceGain = 0;
        }

        var patience = Patience + (PatienceADimension * _n) + (PatienceAPointInFlight * Pending);
        Stop = _radius < LeastRadius || ++_sinceGain > patience ? Status.Converged : Stop;
    }

    private void Rebuild()
    {
        var isOutside = Best is { IsMeasured: true, Violation: > 0 };
        _models.Rebuild(_radius, isOutside && Best.Violation > StalledViolationRatio * _violationAtRebuild);
        _sinceRebuild = 0;
        _violationAtRebuild = Best.Violation;
        Context.Trace?.Add(
            TraceKind.StepSizes, Context.Evaluations, [.. Enumerable.Range(0, _n).Select(i => _radius * _models.Frame.Unit(i))]);
    }

    private double RadiusFactor(Evaluation point, Evaluation from, double radius, bool wasKnown)
    {
        var gain = _models.Merit(from) - _models.Merit(point);
        if (!(gain > 0))
        {
            return Math.Exp(point.IsMeasured || wasKnown ? -ShrinkOnCostMiss / Math.Sqrt(_n) : -ShrinkOnFalseVerdict / _n);
        }

        _usualGain = double.IsFinite(_usualGain) ? (GainMemory * _usualGain) + (GainRate * gain) : gain;
        var ratio = RadiusInSteps * _models.Frame.Distance(point.X, from.X) / radius;
        return Math.Pow(Math.Clamp(ratio, LeastRadiusRatio, MostRadiusRatio), RadiusDamping);
    }

    private void SetFactors()
    {
        var factors = _acquisition.Factors;
        factors.Clear();
        _acquisition.ProximalWeight = GainFactor.Exponent / (_radius * _radius);
        if (Best.IsMeasured)
        {
            // Thompson sampling: a draw from the fit's uncertainty, so that slopes that are not known get tried.
            var cost = _models.Cost.Draw(0, _random);
            var slope = _models.Cost.Slope(0) is > 0 and var fitted ? fitted : 1;
            var softness = Softness * Math.Min(slope * _radius, MostGainInUsual * _usualGain);
            var bar = Spans.Dot(cost, _models.Best.Local.Terms) + _models.Limits.Penalty(Best);
            factors.Add(new GainFactor(_models.Basis, cost, bar, softness));
        }

        // Points in flight together hedge, by taking each boundary to lie a little nearer or farther.
        foreach (var classifier in _models.Classifiers)
        {
            factors.Add(new PassFactor(classifier, optimism: Pending > 0 ? _random.Normal() : 0));
        }

        _acquisition.Point.Set(_acquisition.Anchor);
        _models.Limits.AddFactors(factors, _acquisition.Point);
    }

    // Rounds up or down by chance and plans the reals again, a few times, and keeps the best plan.
    private void FixIntegers(Span<double> u)
    {
        var frame = _models.Frame;
        var relaxed = u.ToArray();
        var least = double.PositiveInfinity;
        for (var tries = 0; tries < Roundings; tries++)
        {
            double[] trial = [.. relaxed];
            foreach (var i in _integers)
            {
                var whole = Math.Floor(frame.ToSearch(i, relaxed[i]) + _random.Uniform());
                whole = Math.Clamp(whole, Context.Dimensions[i].Lower, Context.Dimensions[i].Upper);
                _acquisition.Lower[i] = _acquisition.Upper[i] = trial[i] = frame.ToLocal(i, whole);
            }

            if (_acquisition.Improve(trial) is var loss && loss < least)
            {
                least = loss;
                trial.CopyTo(u);
            }
        }
    }

    // The radius stays wide enough to reach other whole numbers, until they have long been the same at the best point.
    private void KeepIntegersInReach(Evaluation before)
    {
        _sinceIntegersMoved = Array.Exists(_integers, i => Best.X[i] != before.X[i]) ? 0 : _sinceIntegersMoved + 1;
        if (_sinceIntegersMoved < (IntegerPatienceADimension * (_n + 2)) + Pending)
        {
            _radius = Math.Max(_radius, IntegerReach / _integers.Min(_models.Frame.Unit));
            _sinceGain = 0;
        }
    }
}
