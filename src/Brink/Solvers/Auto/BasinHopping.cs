using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Hops;

namespace Brink.Solvers.Auto;

/// <summary>
/// Monotonic basin hopping (Leary, 2000, "Global optimization on funneling landscapes"): local searches from perturbed copies of
/// good optima. Some hops leave the best point, and some follow a walker of their own, which can descend another funnel.
/// </summary>
internal sealed class BasinHopping : IPart
{
    private readonly ScaledProblem _problem;
    private readonly LocalSearch _local;
    private readonly RandomSource _random;
    private readonly ArrayMoves _arrays;
    private readonly MoveWheel _moves;
    private UnitBox _box;
    private Evaluation? _walker;
    private int _walkerFailures;

    public BasinHopping(ScaledProblem problem, LocalSearch local)
    {
        _problem = problem;
        _local = local;
        _random = problem.Random;
        _box = problem.Box;
        _arrays = new ArrayMoves(problem.Context, _random);
        _moves = new(_random, [Redraw, AddGaussian, Swap, CrossOver]);
    }

    public string Name => "hopping";

    public Claim? Claim => Optima is [{ Point.IsUsable: true }, ..]
        ? new(Share, "a better optimum may lie near a good one")
        : null;

    public bool IsReentrant => true;

    private IReadOnlyList<Optimum> Optima => _local.Optima.Found;

    public async Work<Evaluation?> RunEpisode()
    {
        var isWalking = _random.Uniform() < WalkerChance;
        var home = isWalking ? Walker() : _random.Uniform() < BestChance ? _problem.Best! : DrawGoodOptimum();
        var move = _moves.Draw();
        var scale = _problem.Scale;
        var box = _box = scale.IsLearnt && _random.Uniform() < LearntChance && scale.Covers(home) ? scale.Box : _problem.Box;
        var from = box.Take(home, _problem.Box);
        var x = FreeFormulas.Draw(_problem.In(box), _problem.Best, () => Perturb(from, move));
        var start = await _problem.In(box).Evaluate(x, "start");
        var radius = Math.Clamp(RadiusShare * _box.Distance(from.X, start.X), ShortestHop, LargestRadius);
        start = _problem.Box.Take(start, box);
        var found = await _local.From(start, radius, new()
        {
            MovesIntegers = !_box.HasReals || _random.Uniform() < IntegerChance,
            Rival = isWalking ? home : null,
        });

        var hasGained = Portfolio.IsProgress(_problem, found, over: home);
        move.Record(hasGained);
        if (isWalking && home == _walker)
        {
            _walker = hasGained ? found : home;
            _walkerFailures = hasGained ? 0 : _walkerFailures + 1;
        }

        return found;
    }

    private Evaluation Walker()
    {
        if (_walker is null || _walkerFailures > WalkerFailuresADimension * (_box.Count + 2))
        {
            _walker = Optima[_random.Below(Optima.Count)].Point;
            _walkerFailures = 0;
        }

        return _walker;
    }

    private Evaluation DrawGoodOptimum() => Optima[(int)(Math.Pow(_random.Uniform(), RankBias) * Optima.Count)].Point;

    private double[] Perturb(Evaluation home, Move move)
    {
        double[] x = [.. home.X];
        move.Apply(x);
        if (_box.Distance(home.X, x) < ShortestHop)
        {
            Redraw(x);
        }

        return x;
    }

    private void Redraw(double[] x)
    {
        do
        {
            var i = _random.Below(x.Length);
            x[i] = _box.Random(i, _random);
        }
        while (_random.Uniform() < FurtherRedrawChance);
    }

    private void AddGaussian(double[] x)
    {
        var deviation = LargestDeviation * Math.Pow(DeviationRatio, _random.Uniform());
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = _box.HasOrder(i)
                ? _box.Reflect(i, x[i] + (Math.Max(deviation, LeastGridDeviation * _box.Grid[i]) * _random.Normal()))
                : _random.Uniform() < deviation ? _box.Random(i, _random) : x[i];
        }
    }

    private void Swap(double[] x)
    {
        var first = _random.Below(x.Length);
        var second = _random.Below(x.Length);

        // The elements of an array share their units, whatever scales have been learnt for them.
        double Taken(int to, int from) =>
            _box.Snap(to, _arrays.ArrayOf(to) == _arrays.ArrayOf(from) ? _box.ToUnit(to, _box.FromUnit(from, x[from])) : x[from]);
        (x[first], x[second]) = (Taken(first, second), Taken(second, first));
    }

    // Uniform crossover with another optimum.
    private void CrossOver(double[] x)
    {
        var other = _box.Take(DrawGoodOptimum(), _problem.Box);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = _random.Uniform() < 0.5 ? other.X[i] : x[i];
        }
    }
}
