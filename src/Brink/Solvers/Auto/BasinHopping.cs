using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>
/// Local searches from disturbed copies of good optima, for problems whose better optima lie near the good ones. Some hop
/// from the best point, and some follow a walker of their own, which can descend another funnel.
/// </summary>
internal sealed class BasinHopping(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly RandomSource _random = problem.Random;
    private readonly UnitBox _box = problem.Box;
    private readonly (double Successes, double Tries)[] _records = [.. Enumerable.Repeat((1.0, 10.0), 4)];
    private Evaluation? _walker;
    private int _walkerFailures;

    public double Claim => problem.Uses(AutoParts.Hopping) && local.Optima.Found is [{ Point.IsUsable: true }, ..] ? 1.5 : 0;

    public bool IsReentrant => true;

    public async Work<Evaluation?> Episode()
    {
        var isWalking = _random.Uniform() < 0.5;
        if (isWalking && (_walker is null || _walkerFailures > 2 * (_box.Count + 2)))
        {
            (_walker, _walkerFailures) = (local.Optima.Found[_random.Below(local.Optima.Found.Count)].Point, 0);
        }

        var home = isWalking ? _walker! : _random.Uniform() < 0.6 ? problem.Best! : Choose();
        var move = ChooseMove();
        var start = await problem.Evaluate(Disturb(home, move));
        var found = await local.From(start, Math.Clamp(0.5 * home.DistanceTo(start.X), 0.01, 0.5), new()
        {
            MovesIntegers = !_box.HasReals || _random.Uniform() < 0.5,
            Rival = isWalking ? home : null,
        });

        var hasGained = found.IsProgressOver(home);
        _records[move] = (_records[move].Successes + (hasGained ? 1 : 0), _records[move].Tries + 1);
        if (isWalking && home == _walker)
        {
            (_walker, _walkerFailures) = hasGained ? (found, 0) : (home, _walkerFailures + 1);
        }

        return found;
    }

    // The better an optimum, the likelier.
    private Evaluation Choose() => local.Optima.Found[(int)(Math.Pow(_random.Uniform(), 3) * local.Optima.Found.Count)].Point;

    // In proportion to how often each has led to a better optimum.
    private int ChooseMove()
    {
        var share = _random.Uniform() * _records.Sum(record => record.Successes / record.Tries);
        return Math.Max(0, Array.FindIndex(_records, record => (share -= record.Successes / record.Tries) <= 0));
    }

    private double[] Disturb(Evaluation home, int move)
    {
        double[] x = [.. home.X];
        Action<double[]>[] moves = [Redraw, Jiggle, Swap, Cross];
        moves[move](x);
        if (home.DistanceTo(x) < 0.01)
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
        while (_random.Uniform() < 0.5);
    }

    private void Jiggle(double[] x)
    {
        var size = 0.3 * Math.Pow(0.1, _random.Uniform());
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = _box.Reflect(i, x[i] + (Math.Max(size, 0.5 * _box.Grid[i]) * _random.Normal()));
        }
    }

    private void Swap(double[] x)
    {
        var (first, second) = (_random.Below(x.Length), _random.Below(x.Length));
        (x[first], x[second]) = (_box.Snap(first, x[second]), _box.Snap(second, x[first]));
    }

    private void Cross(double[] x)
    {
        var other = Choose();
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = _random.Uniform() < 0.5 ? other.X[i] : x[i];
        }
    }
}
