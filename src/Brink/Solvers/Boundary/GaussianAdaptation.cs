using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Boundary.BoundaryParameters.Adapting;
using static Brink.Solvers.Boundary.BoundaryParameters.Screening;

namespace Brink.Solvers.Boundary;

/// <summary>
/// Gaussian adaptation (Kjellström and Taxén, 1981, "Stochastic optimization in system design"): fits a normal distribution to
/// the hits, which are the points that pass and are under a slowly sinking threshold. A point that fails is a miss like one that
/// costs too much. The distribution fills the corner that holds the optimum, and so does not collapse against the nearest limit.
/// </summary>
internal sealed class GaussianAdaptation : PointwiseSolver
{
    private readonly RandomSource _random;
    private readonly CovarianceFactor _shape;
    private readonly AcceptanceThreshold _threshold;
    private readonly Prescreen? _prescreen;
    private readonly Queue<double[]> _drawn = new();
    private readonly double[] _mean;
    private readonly double[] _normal;
    private readonly double[] _step;
    private readonly double _meanRate;
    private readonly double _shapeRate;
    private readonly double _sizeRate;
    private readonly int _n;
    private double[] _lastHit;
    private double _sigma = FirstSigma;
    private long _hits;
    private int _misses;

    /// <param name="context">The problem's shape.</param>
    /// <param name="random">The source of its draws.</param>
    /// <param name="start">A measured point.</param>
    /// <param name="patience">From 1 up. A patient search spreads further and narrows more slowly, past local optima.</param>
    public GaussianAdaptation(SolverContext context, RandomSource random, Evaluation start, double patience)
        : base(context, "adaptation")
    {
        _random = random;
        _n = start.X.Length;
        _mean = [.. start.X];
        _lastHit = start.X;
        _shape = new CovarianceFactor(_n);
        _normal = new double[_n];
        _step = new double[_n];
        _prescreen = _n <= MostForPrescreen ? new Prescreen(_n) : null;

        // Answers come late by the points in flight, and whatever changes much in that time overshoots.
        var delay = context.PointsInFlight;
        _meanRate = 1 / Math.Max(patience * (1 + (MeanSpanADimension * _n)), MeanSpanAPointInFlight * delay);
        _shapeRate = 1 / Math.Max(patience * (ShapeSpan + (ShapeSpanAnElement * _n * _n)), delay);
        _sizeRate = 1 / Math.Max(Math.Sqrt(patience) * _n, SizeSpanAPointInFlight * delay);
        var span = Math.Max(patience * (1 + (ThresholdSpanADimension * _n)), ThresholdSpanAPointInFlight * delay);
        _threshold = new AcceptanceThreshold(start, span, freeHits: (int)(patience * patience * _n));
    }

    protected override void Propose(Span<double> x)
    {
        if (_prescreen is { IsDue: true })
        {
            _prescreen.Rebuild([.. _mean], _shape.Whitening([.. Context.Dimensions.Select(d => d.Step * _sigma)]));
        }

        // A point that is known to miss teaches as much as one that was evaluated.
        var drawn = new double[_n];
        for (var tries = 0; ; tries++)
        {
            var isLast = tries == MostFreeMisses;
            var isInside = Draw(drawn, x, mirrors: _hits < _n || isLast);
            if (isLast || (isInside && !IsScreenedOut(x)))
            {
                _drawn.Enqueue(drawn);
                return;
            }

            Adapt(drawn, isHit: false);
        }
    }

    protected override void Take(Evaluation point, bool wasKnown)
    {
        var drawn = _drawn.Dequeue();
        var isHit = _threshold.Admits(point);
        if (point.IsMeasured && !wasKnown)
        {
            _prescreen?.Add(point);
        }

        _lastHit = isHit ? drawn : _lastHit;
        _hits += isHit ? 1 : 0;
        _misses = isHit ? 0 : _misses + 1;

        // Where the hits do not form a convex set, their mean may lie outside it.
        for (var i = 0; _misses > MissesToRetreat && i < _n; i++)
        {
            _mean[i] += RetreatRate * (_lastHit[i] - _mean[i]);
        }

        Adapt(drawn, isHit);
        var isLost = _misses > MissesToStop + (MissesToStopADimension * _n) + Pending
            || _sigma is not (> LeastSigma and < MostSigma);
        Stop = isLost || _threshold.HasSettled ? Status.Converged : Stop;
    }

    private bool IsScreenedOut(ReadOnlySpan<double> x) =>
        _random.Uniform() >= UnscreenedShare && _prescreen?.RulesOut(x, _threshold.MostCost) == true;

    // Gives the point as drawn and as it would be evaluated, and whether it is within the bounds. Mirroring is for a start
    // on many bounds, from which hardly any point would be.
    private bool Draw(double[] drawn, Span<double> x, bool mirrors)
    {
        for (var i = 0; i < _n; i++)
        {
            _normal[i] = _random.Normal();
        }

        _shape.Apply(_normal, _step);
        var isInside = true;
        for (var i = 0; i < _n; i++)
        {
            var dimension = Context.Dimensions[i];
            var free = _mean[i] + (_sigma * dimension.Step * _step[i]);
            var margin = dimension.IsDiscrete ? 0.5 : 0;
            var lower = dimension.Lower - margin;
            var upper = dimension.Upper + margin;
            var nearest = Math.Clamp(free, lower, upper);
            isInside &= mirrors || nearest == free;
            drawn[i] = mirrors ? Math.Clamp(nearest + (nearest - free), lower, upper) : free;
            x[i] = dimension.IsDiscrete ? Math.Round(drawn[i]) : drawn[i];
        }

        return isInside;
    }

    private void Adapt(double[] drawn, bool isHit)
    {
        for (var i = 0; i < _n; i++)
        {
            _step[i] = (drawn[i] - _mean[i]) / (_sigma * Context.Dimensions[i].Step);
            _mean[i] += isHit ? _meanRate * (drawn[i] - _mean[i]) : 0;
        }

        // Hits and misses weigh the same when they come in the intended shares. The size alone sets those shares.
        _shape.Blend(_step, isHit ? _shapeRate : -_shapeRate * HitRate / (1 - HitRate));
        _sigma *= Math.Exp(_sizeRate * ((isHit ? 1 : 0) - HitRate));
    }
}
