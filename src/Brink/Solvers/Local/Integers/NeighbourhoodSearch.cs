using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Neighbouring;

namespace Brink.Solvers.Local;

/// <summary>
/// Tries the integers next to a descent's end, the other labels of its choices, the next values of variables that the model
/// rounds, and other branches. Each neighbour costs one evaluation, and the gradients at hand then say its worth once the real
/// variables had adjusted.
/// </summary>
internal sealed class NeighbourhoodSearch(
    Workspaces workspaces,
    SqpWorkspace workspace,
    TriedLabels tried,
    CompoundMoves compound,
    Func<SqpSearch, Work<SqpSearch>> run)
{
    private static readonly int[] Sides = [-1, 1];

    private readonly UnitBox _box = workspace.Problem.Box;

    /// <summary>A finished descent from a neighbour that did better; null if none did.</summary>
    public async Work<SqpSearch?> Improve(SqpSearch current, bool changesLabels)
    {
        var centre = current.Best.IsFeasible ? current.Best : current.Model.Centre;
        if (!current.Model.Centre.IsUsable)
        {
            return null;
        }

        var around = _box.Discrete is [] ? [] : Around(centre, changesLabels);
        Evaluation[] points = around is [] ? [] : await workspace.Problem.Evaluate(around, "neighbour");
        if (workspace.Problem.IsLeading(centre))
        {
            points = [.. points, .. await CrossPlateaus(current.Model, centre)];
        }

        return points is [] && _box.HasReals ? await ChangeBranches(current, centre) : await ImproveBy(points, current, centre);
    }

    private double[][] Around(Evaluation centre, bool changesLabels) =>
        [.. _box.Neighbours(centre.X, [.. _box.Discrete.Where(_box.HasOrder), .. _box.Choices])
            .Where(x => _box.HaveSameLabels(x, centre.X) || (changesLabels && !tried.Contains(_box.FromUnit(x))))];

    private async Work<SqpSearch?> ImproveBy(Evaluation[] points, SqpSearch current, Evaluation centre)
    {
        var isStuck = !_box.HasReals && !Array.Exists(points, point => point.IsFeasible && point.IsBetterThan(centre));
        var further = (isStuck ? await compound.Exchange(workspace.Problem, centre, points) : null)
            ?? await CompoundMoves.Stride(workspace.Problem, centre, points);
        var promising = Promising(current, centre, further is null ? points : [.. points, further]);
        if (_box.HasReals && await TryCombinations(current, centre, points, promising) is { } combined)
        {
            promising = [combined, .. promising];
        }

        return await DescendFrom(promising.Take(MostDescents), current, centre) ?? await ChangeBranches(current, centre)
            ?? await ChangeLabels(current, centre, points);
    }

    // The slopes of one label can misjudge another badly, so beside the best point each gets a descent, the likeliest first.
    private async Work<SqpSearch?> ChangeLabels(SqpSearch current, Evaluation centre, Evaluation[] points)
    {
        if (_box.Choices is [] || _box.Labelled.Length == _box.Count || !workspace.Problem.IsLeading(centre))
        {
            return null;
        }

        var others = points.Where(point => point.IsUsable && !_box.HaveSameLabels(point.X, centre.X));
        var ranked = Appraised(current, others).Select(each => each.Neighbour).OrderBy(point => tried.HasLost(point, centre));
        return await DescendFrom(ranked, current, centre);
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

    private async Work<SqpSearch?> DescendFrom(IEnumerable<Evaluation> neighbours, SqpSearch current, Evaluation centre)
    {
        foreach (var neighbour in neighbours)
        {
            var isRelabelled = !_box.HaveSameLabels(neighbour.X, centre.X);
            if (isRelabelled && tried.Contains(neighbour.Coordinates))
            {
                continue;
            }

            tried.Add(neighbour.Coordinates);
            var space = isRelabelled ? workspaces.ForOtherLabels(workspace) : workspace;
            var box = space.Problem.Box;
            var movesIntegers = _box.HasReals
                ? isRelabelled && _box.Discrete.Length <= LocalParameters.Descending.MostDenseIntegers
                : _box.Count <= LocalParameters.Descending.MostDenseIntegers;
            var model = space == workspace ? current.Model.CopyAt(neighbour) : space.NewModel(box.ToUnit(neighbour));
            var search = await run(new SqpSearch(space, model, new TrustRegion(box, Radius, movesIntegers))
            {
                Rival = () => centre,
                StopsAhead = _box.HasReals,
            });

            // Each accepted descent beats the best point of the one before, so they cannot cycle.
            var best = search.Best;
            if (best.IsFeasible ? best.IsBetterThan(centre) : best.Violation < ViolationRatio * current.Best.Violation)
            {
                tried.Compare(winner: best, loser: centre);
                return search;
            }

            tried.Compare(winner: centre, loser: best);
        }

        return null;
    }

    // Those that should beat the centre, best first.
    private Evaluation[] Promising(SqpSearch current, Evaluation centre, IEnumerable<Evaluation> points) =>
        [.. Appraised(current, points)
            .Where(each => !centre.IsFeasible || (each.Infeasibility == 0 && each.Cost < centre.Cost))
            .Select(each => each.Neighbour)];

    // Best first. Appraising takes a quadratic program each, so it may reach only those that the Lagrangian ranks first.
    private Appraisal[] Appraised(SqpSearch current, IEnumerable<Evaluation> points)
    {
        var effort = workspace.Problem.Context.Effort;
        var limit = effort.Operations + (OperationsAVariable * _box.Count);
        return [.. Ranked(current, points)
            .TakeWhile((_, k) => k < MostDescents || effort.Operations < limit).Select(point => Appraise(current.Model, point))
            .OrderBy(each => each.Infeasibility).ThenBy(each => each.Cost)];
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
            sum.X.Map((x, i) => move.X[i] == centre.X[i] ? x : move.X[i]),
            sum.Values.Map((value, j) => value + move.Values[j] - centre.Values[j]), centre.Fitness));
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
        foreach (var i in Arrays.Indices(_box.Count, IsFlat))
        {
            foreach (var side in Sides)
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
        }

        return found;
    }

    private double[] Moved(double[] x, int i, double move) => [.. x[..i], _box.Snap(i, x[i] + move), .. x[(i + 1)..]];

    private Appraisal Appraise(QuadraticModel model, Evaluation neighbour)
    {
        if (!_box.HasReals)
        {
            return new(neighbour, neighbour.Violation, neighbour.Cost);
        }

        var merit = new MeritFunction(workspace.Problem.Rows);
        var region = new TrustRegion(_box, radius: 1, movesIntegers: false);
        var step = workspace.Subproblem.Solve(model.CopyAt(neighbour), region, merit);
        var infeasibility = step.IsRestoring ? Math.Max(merit.Infeasibility(neighbour) - step.Gain, double.Epsilon) : 0;
        return new(neighbour, infeasibility, neighbour.Cost + step.CostChange);
    }

    private readonly record struct Appraisal(Evaluation Neighbour, double Infeasibility, double Cost);
}
