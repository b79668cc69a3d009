using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Neighbouring;

namespace Brink.Solvers.Local;

/// <summary>
/// Tries the integers next to a descent's end, the next values of variables that the model rounds, and other branches. Each
/// neighbour costs one evaluation, and the gradients at hand then say its worth once the real variables had adjusted.
/// </summary>
internal sealed class NeighbourhoodSearch(SqpWorkspace workspace, Func<SqpSearch, Work<SqpSearch>> run)
{
    private static readonly int[] Sides = [-1, 1];

    private readonly UnitBox _box = workspace.Problem.Box;

    /// <summary>A finished descent from a neighbour that did better; null if none did.</summary>
    public async Work<SqpSearch?> Improve(SqpSearch current)
    {
        var centre = current.Best.IsFeasible ? current.Best : current.Model.Centre;
        if (!current.Model.Centre.IsUsable)
        {
            return null;
        }

        Evaluation[] points =
            _box.Discrete is [] ? [] : await workspace.Problem.Evaluate([.. PointsAround(centre.X)], "neighbour");
        if (workspace.Problem.IsLeading(centre))
        {
            points = [.. points, .. await CrossPlateaus(current.Model, centre)];
        }

        if (!_box.HasReals && !Array.Exists(points, point => point.IsFeasible && point.IsBetterThan(centre)))
        {
            points = [.. points, .. await TryExchanges(centre, points)];
        }

        var promising = Promising(current, centre, points);
        if (_box.HasReals && await TryCombinations(current, centre, points, promising) is { } combined)
        {
            promising = [combined, .. promising];
        }

        return await DescendFrom(promising, current, centre) ?? await ChangeBranches(current, centre);
    }

    private async Work<SqpSearch?> ChangeBranches(SqpSearch current, Evaluation centre)
    {
        if (workspace.Problem.Scoring.Composed is [] || current.Ending == Ending.KnownOptimum)
        {
            return null;
        }

        foreach (var x in new BranchSearch(workspace, current.Model, current.Merit, centre).Candidates())
        {
            if (await workspace.Problem.Evaluate(x, "branch") is { IsUsable: true } point
                && await DescendFrom([point], current, centre) is { } better)
            {
                return better;
            }
        }

        return null;
    }

    private async Work<SqpSearch?> DescendFrom(Evaluation[] neighbours, SqpSearch current, Evaluation centre)
    {
        foreach (var neighbour in neighbours.Take(MostDescents))
        {
            var region = new TrustRegion(
                _box, Radius, movesIntegers: !_box.HasReals && _box.Count <= LocalParameters.Descending.MostDenseIntegers);
            var search = await run(new SqpSearch(workspace, current.Model.CopyAt(neighbour), region)
            {
                Rival = () => centre,
                StopsAhead = _box.HasReals,
            });

            // Each accepted descent beats the best point of the one before, so they cannot cycle.
            var best = search.Best;
            if (best.IsFeasible ? best.IsBetterThan(centre) : best.Violation < ViolationRatio * current.Best.Violation)
            {
                return search;
            }
        }

        return null;
    }

    // Those that should beat the centre, best first. Appraising takes a quadratic program each, so it may reach only those that
    // the Lagrangian ranks first.
    private Evaluation[] Promising(SqpSearch current, Evaluation centre, IEnumerable<Evaluation> points)
    {
        var effort = workspace.Problem.Context.Effort;
        var limit = effort.Operations + (OperationsAVariable * _box.Count);
        return [.. Ranked(current, points)
            .TakeWhile((_, k) => k < MostDescents || effort.Operations < limit).Select(point => Appraise(current.Model, point))
            .Where(n => !centre.IsFeasible || (n.Infeasibility == 0 && n.Cost < centre.Cost))
            .OrderBy(n => n.Infeasibility).ThenBy(n => n.Cost).Select(n => n.Neighbour)];
    }

    private static IEnumerable<Evaluation> Ranked(SqpSearch current, IEnumerable<Evaluation> points) =>
        points.Where(point => point.IsUsable).OrderBy(point => Spans.Dot(current.Merit.Multipliers, point.Values));

    // The effects of single moves nearly add up. So ever more of the promising ones are appraised together, and so are pairs of
    // the cheapest, before one such point is evaluated.
    private async Work<Evaluation?> TryCombinations(
        SqpSearch current, Evaluation centre, Evaluation[] points, Evaluation[] promising)
    {
        int VariableOf(Evaluation point) => Enumerable.Range(0, _box.Count).MaxBy(i => Math.Abs(point.X[i] - centre.X[i]));
        Evaluation Sum(IEnumerable<Evaluation> moves) => moves.Aggregate(centre, (sum, move) => new Evaluation(
            [.. sum.X.Select((x, i) => move.X[i] == centre.X[i] ? x : move.X[i])],
            [.. sum.Values.Select((value, j) => value + move.Values[j] - centre.Values[j])], centre.Fitness));
        if (!centre.IsFeasible || _box.Discrete.Length < 2)
        {
            return null;
        }

        Evaluation[] gaining = [.. promising.DistinctBy(VariableOf)];
        Evaluation[] cheapest = [.. Ranked(current, points).DistinctBy(VariableOf).Take(MostPaired)];
        List<Evaluation> sums = [.. cheapest.SelectMany((first, k) => cheapest[..k].Select(second => Sum([first, second])))];
        for (var count = gaining.Length; count > 1; count /= 2)
        {
            sums.Add(Sum(gaining[..count]));
        }

        return Promising(current, centre, [.. sums, .. promising.Take(1)]) is [var best, ..] && !promising.Contains(best)
            && await workspace.Problem.Evaluate(best.X, "exchange") is { IsUsable: true } point
            && Promising(current, centre, [point]) is [_]
            ? point
            : null;
    }

    // A real variable that has no slope at all may be rounded inside the model. Ever longer moves find its next values.
    private async Work<List<Evaluation>> CrossPlateaus(QuadraticModel model, Evaluation centre)
    {
        List<Evaluation> found = [];
        bool IsFlat(int i) => !_box.IsDiscrete(i) && Array.TrueForAll(model.Functions, j => model.Gradients[j][i] == 0);
        foreach (var (i, side) in from i in Enumerable.Range(0, _box.Count) where IsFlat(i) from side in Sides select (i, side))
        {
            for (var move = FirstPlateauMove; move < LongestPlateauMove; move *= PlateauGrowth)
            {
                var point = await workspace.Problem.Evaluate(Moved(centre.X, i, side * move), "plateau");
                if (!point.Values.SequenceEqual(centre.Values))
                {
                    found.Add(point);
                    break;
                }
            }
        }

        return found;
    }

    private async Work<Evaluation[]> TryExchanges(Evaluation centre, Evaluation[] neighbours)
    {
        foreach (var x in new ExchangeMoves(workspace.Problem.Rows, centre, neighbours).Best(_box.Count))
        {
            if (await workspace.Problem.Evaluate(x, "exchange") is { IsFeasible: true } point && point.IsBetterThan(centre))
            {
                return [point];
            }
        }

        return [];
    }

    private IEnumerable<double[]> PointsAround(double[] centre) =>
        from i in _box.Discrete
        from side in Sides
        let x = Moved(centre, i, side * _box.Grid[i])
        where x[i] != centre[i]
        select x;

    private double[] Moved(double[] x, int i, double move) => [.. x[..i], _box.Snap(i, x[i] + move), .. x[(i + 1)..]];

    private (Evaluation Neighbour, double Infeasibility, double Cost) Appraise(QuadraticModel model, Evaluation neighbour)
    {
        if (!_box.HasReals)
        {
            return (neighbour, neighbour.Violation, neighbour.Cost);
        }

        var merit = new MeritFunction(workspace.Problem.Rows);
        var region = new TrustRegion(_box, radius: 1, movesIntegers: false);
        var step = workspace.Subproblem.Solve(model.CopyAt(neighbour), region, merit);
        var infeasibility = step.IsRestoring ? Math.Max(merit.Infeasibility(neighbour) - step.Gain, double.Epsilon) : 0;
        return (neighbour, infeasibility, neighbour.Cost + step.CostChange);
    }
}
