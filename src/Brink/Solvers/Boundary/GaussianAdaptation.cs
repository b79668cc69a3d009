using Brink.Numerics;
using Brink.Searching;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>
/// Fits a normal distribution to the points that pass and are below a slowly sinking level, after Kjellström's Gaussian
/// adaptation. A point that fails is a miss like one that costs too much, so nothing need be known of why it failed. The
/// distribution fills the corner that the optimum lies in, and so does not collapse against its nearest wall.
/// </summary>
internal sealed class GaussianAdaptation : PointwiseSolver
{
    private const int MostForSieve = 50;
    private const int MostFreeMisses = 30;
    private const double HitRate = 0.14;
    private const double UnsievedShare = 0.03;

    private readonly RandomSource _random;
    private readonly CovarianceFactor _shape;
    private readonly AcceptanceThreshold _level;
    private readonly Prescreen? _sieve;
    private readonly Queue<double[]> _drawn = new();
    private readonly double[] _mean;
    private readonly double[] _normal;
    private readonly double[] _step;
    private readonly double _meanRate;
    private readonly double _shapeRate;
    private readonly double _sizeRate;
    private readonly int _n;
    private double[] _lastHit;
    private double _sigma = 1.0 / 3;
    private long _hits;
    private int _misses;

    /// <param name="context">The problem's shape.</param>
    /// <param name="random">The source of its draws.</param>
    /// <param name="start">A point that has a cost.</param>
    /// <param name="patience">From 1 up. A patient search spreads further and narrows more slowly, past local optima.</param>
    public GaussianAdaptation(SolverContext context, RandomSource random, Observation start, double patience)
        : base(context)
    {
        (_random, _n, _mean, _lastHit) = (random, start.X.Length, [.. start.X], start.X);
        (_shape, _normal, _step) = (new CovarianceFactor(_n), new double[_n], new double[_n]);
        _sieve = _n <= MostForSieve ? new Prescreen(_n) : null;

        // Answers come late by the points in flight, and whatever changes much in that time overshoots.
        var delay = context.PointsInFlight;
        _meanRate = 1 / Math.Max(patience * (1 + (0.25 * _n)), 0.2 * delay);
        _shapeRate = 1 / Math.Max(patience * (4 + (0.3 * _n * _n)), delay);
        _sizeRate = 1 / Math.Max(Math.Sqrt(patience) * _n, 0.5 * delay);
        _level = new AcceptanceThreshold(start, Math.Max(patience * (1 + (0.6 * _n)), 0.4 * delay), freeHits: (int)(patience * patience * _n));
    }

    protected override void Propose(Span<double> x)
    {
        if (_sieve is { IsDue: true })
        {
            _sieve.Rebuild([.. _mean], _shape.Whitening([.. Context.Dimensions.Select(d => d.Step * _sigma)]));
        }

        // A point that is known to miss teaches as much as one that was evaluated. A few are evaluated to keep the sieve honest.
        var drawn = new double[_n];
        for (var tries = 0; ; tries++)
        {
            var isLast = tries == MostFreeMisses;
            var isInside = Draw(drawn, x, mirrors: _hits < _n || isLast);
            if (isLast || (isInside && (_random.Uniform() < UnsievedShare || _sieve?.RulesOut(x, _level.MostCost) != true)))
            {
                _drawn.Enqueue(drawn);
                return;
            }

            Adapt(drawn, isHit: false);
        }
    }

    protected override void Hear(Observation point, bool wasKnown)
    {
        var (drawn, isHit) = (_drawn.Dequeue(), _level.Admits(point));
        if (point.HasCost && !wasKnown)
        {
            _sieve?.Add(point);
        }

        (_lastHit, _hits, _misses) = isHit ? (drawn, _hits + 1, 0) : (_lastHit, _hits, _misses + 1);

        // Where the hits do not form a convex set, their mean may lie outside it.
        for (var i = 0; _misses > 4 / HitRate && i < _n; i++)
        {
            _mean[i] += 0.1 * (_lastHit[i] - _mean[i]);
        }

        Adapt(drawn, isHit);
        var isLost = _misses > 200 + (100 * _n) + Pending || _sigma is not (> 1e-100 and < 1e100);
        Stop = isLost || _level.HasSettled ? Status.Converged : Stop;
    }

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
            var (free, margin) = (_mean[i] + (_sigma * dimension.Step * _step[i]), dimension.IsDiscrete ? 0.5 : 0);
            var (lower, upper) = (dimension.Lower - margin, dimension.Upper + margin);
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
