using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Cma;

/// <summary>
/// One run of CMA-ES from a given mean and step sizes until it converges: the distribution, joined to the problem's bounds,
/// integers and constraints. It has one generation in flight at a time.
/// </summary>
internal sealed class CmaRun : ISolver
{
    // A run ends once every step size is below this share of the first one, or too small for the mean's last digits to show.
    private const double LeastStepShare = 1e-13;
    private const double LeastRelativeStep = 1e-15;
    private const double LargestStep = 1e200;

    // An integer leaves its value with a chance of 1 / (nλ), but at most this.
    private const double LargestMargin = 0.25;

    // The factor on σ after a generation in which every point failed, and how many such a run may have.
    private const double ShrinkOnFailure = 0.6;
    private const int MostFailedGenerations = 200;

    private readonly SolverContext _context;
    private readonly RandomSource _random;
    private readonly CmaDistribution _distribution;
    private readonly IRanking _ranking;
    private readonly Stagnation _stagnation;
    private readonly IntegerMargin _margin;
    private readonly BoundFold[] _folds;
    private readonly Batch _batch;
    private readonly int[] _order;
    private readonly double[] _firstSteps;
    private readonly double[] _stretch;
    private readonly double[] _point;
    private readonly Sampler _sampler;
    private int _failedGenerations;
    private bool _isWaiting;

    /// <summary>
    /// The population defaults to the tutorial's, or the points in flight; the ranking to an augmented Lagrangian.
    /// </summary>
    public CmaRun(
        SolverContext context,
        ulong seed,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> stepSizes,
        CmaParameters? parameters = null,
        IRanking? ranking = null)
    {
        var n = mean.Length;
        parameters ??= new(n, Math.Max(CmaParameters.DefaultOffspring(n), context.PointsInFlight));
        _context = context;
        _random = new RandomSource(seed);
        _sampler = new Sampler(context, _random);
        _firstSteps = stepSizes.ToArray();
        _point = new double[n];
        _batch = context.NewBatch(parameters.Offspring);
        _order = new int[parameters.Offspring];
        _ranking = ranking ?? new AugmentedLagrangian(context.Rows, n, parameters);
        _stagnation = new Stagnation(n, parameters.Offspring);
        _margin = new IntegerMargin(Math.Min(LargestMargin, 1.0 / n / parameters.Offspring));
        _folds = context.Dimensions.Map((dimension, i) => new BoundFold(dimension, _firstSteps[i]));
        _stretch = _folds.Map(_ => 1.0);
        _distribution = new CmaDistribution(parameters, mean, stepSizes);
        MoveTo(mean);
    }

    public Status? Stop { get; private set; }

    /// <summary>The best point that it knows, to fall back on when a whole generation fails.</summary>
    public Evaluation? Best { get; set; }

    public void Learn(Batch batch) => Best = Evaluation.BestOf(batch, Best);

    public Batch? Ask()
    {
        if (_isWaiting || Stop is not null)
        {
            return null;
        }

        _isWaiting = true;
        _batch.Count = _order.Length;
        var dimensions = _context.Dimensions;
        for (var lane = 0; lane < _order.Length; lane++)
        {
            _distribution.Sample(lane, _random, _point);
            for (var i = 0; i < _point.Length; i++)
            {
                var free = _distribution.Mean[i] + (_stretch[i] * _point[i]);
                _point[i] = dimensions[i].IsDiscrete ? Math.Clamp(free, dimensions[i].Lower, dimensions[i].Upper)
                    : _folds[i].Apply(free);
            }

            _batch.Write(_batch.X, lane, _point);
        }

        return _batch;
    }

    public void Tell(Batch batch)
    {
        _isWaiting = false;
        Learn(batch);
        if (!batch.Violation.AsSpan(0, batch.Count).ContainsAnyExcept(double.PositiveInfinity))
        {
            LookElsewhere();
            return;
        }

        var bestValue = _ranking.Rank(batch, _order);
        _distribution.Update(_order);
        var hasSettled = ReviewSteps();
        var isStagnant = _ranking.IsSettled && _stagnation.IsReachedWith(bestValue);
        Stop = isStagnant || hasSettled || _distribution.IsDegenerate ? Status.Converged : null;
        _context.Trace?.Add(TraceKind.StepSizes, _context.Evaluations, _point);
    }

    private void MoveTo(ReadOnlySpan<double> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            _distribution.Mean[i] = _context.Dimensions[i].IsDiscrete ? x[i] : _folds[i].Invert(x[i]);
        }
    }

    // A generation in which every point failed has no ranks to learn from.
    private void LookElsewhere()
    {
        MoveTo(Best?.X ?? _sampler.Explore());
        _distribution.Sigma *= Best is null ? 1 : ShrinkOnFailure;
        Stop = ++_failedGenerations >= MostFailedGenerations ? Status.Converged : null;
    }

    // Applies the margins, leaves the step sizes in the scratch point, and says whether they are too small or large to go on.
    private bool ReviewSteps()
    {
        var mean = _distribution.Mean;
        var dimensions = _context.Dimensions;
        var hasReal = false;
        var isMoving = false;
        var excess = 1.0;
        for (var i = 0; i < mean.Length; i++)
        {
            var step = _point[i] = _distribution.StepSize(i);
            if (!(step is > 1 / LargestStep and < LargestStep))
            {
                return true;
            }

            if (dimensions[i].IsDiscrete)
            {
                (mean[i], _point[i]) = _margin.Correct(dimensions[i], mean[i], step * _stretch[i]);
                _stretch[i] = _point[i] / step;
                continue;
            }

            hasReal = true;
            var size = Math.Abs(mean[i]);
            isMoving |= step > Math.Max(LeastStepShare * Math.Min(_firstSteps[i], Math.Max(size, 1)), LeastRelativeStep * size);
            excess = dimensions[i].IsBounded ? Math.Max(excess, step / dimensions[i].Width) : excess;
        }

        // Steps longer than the range only land on its mirror images.
        _distribution.Sigma /= excess;
        return hasReal && !isMoving;
    }
}
