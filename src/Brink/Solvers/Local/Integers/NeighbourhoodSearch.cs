using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// Tries the integers next to a descent's end, and the next values of variables that the model rounds. Each neighbour costs
/// one evaluation, and the slopes at hand then say what it would be worth once the real variables had adjusted.
/// </summary>
internal sealed class NeighbourhoodSearch(SqpWorkspace tools, Func<SqpSearch, Work<SqpSearch>> run)
{
    private const int MostDescents = 3;

    private static readonly int[] Sides = [-1, 1];

    private readonly UnitBox _box = tools.Problem.Box;

    /// <summary>A finished descent from a neighbour that did better; null if none did.</summary>
    public async Work<SqpSearch?> Improve(SqpSearch current)
    {
        var centre = current.Best.IsFeasible ? current.Best : current.Model.Centre;
        if (!current.Model.Centre.IsUsable)
        {
            return null;
        }

        Evaluation[] samples = _box.Discrete is [] ? [] : await tools.Problem.Evaluate([.. PointsAround(centre.X)]);
        if (tools.Problem.IsLeading(centre))
        {
            samples = [.. samples, .. await FindStairs(current.Model, centre)];
        }

        if (!_box.HasReals && !Array.Exists(samples, sample => sample.IsFeasible && sample.IsBetterThan(centre)))
        {
            samples = [.. samples, .. await TryExchanges(centre, samples)];
        }

        var promising = samples.Where(sample => sample.IsUsable).Select(sample => Appraise(current.Model, sample))
            .Where(n => !centre.IsFeasible || (n.Infeasibility == 0 && n.Cost < centre.Cost))
            .OrderBy(n => n.Infeasibility).ThenBy(n => n.Cost).Take(MostDescents);
        foreach (var (neighbour, _, _) in promising)
        {
            var region = new TrustRegion(_box, 0.25, movesIntegers: !_box.HasReals);
            var descent = await run(new SqpSearch(tools, current.Model.CopyAt(neighbour), region) { Rival = () => centre });
            if (descent.Best.IsFeasible ? descent.Best.IsBetterThan(centre) : descent.Best.Violation < 0.9 * centre.Violation)
            {
                return descent;
            }
        }

        return null;
    }

    // A real variable that has no slope at all may be rounded inside the model. Ever longer moves find its next values.
    private async Work<List<Evaluation>> FindStairs(QuadraticModel model, Evaluation centre)
    {
        List<Evaluation> found = [];
        bool IsFlat(int i) => !_box.IsDiscrete(i) && Array.TrueForAll(model.Functions, j => model.Gradients[j][i] == 0);
        foreach (var (i, side) in from i in Enumerable.Range(0, _box.Count) where IsFlat(i) from side in Sides select (i, side))
        {
            for (var move = 0.01; move < 0.5; move *= 2.5)
            {
                var sample = await tools.Problem.Evaluate(Moved(centre.X, i, side * move));
                if (!sample.Values.SequenceEqual(centre.Values))
                {
                    found.Add(sample);
                    break;
                }
            }
        }

        return found;
    }

    private async Work<Evaluation[]> TryExchanges(Evaluation centre, Evaluation[] neighbours)
    {
        foreach (var x in new ExchangeMoves(tools.Problem.Rows, centre, neighbours).Best(_box.Count))
        {
            if (await tools.Problem.Evaluate(x) is { IsFeasible: true } sample && sample.IsBetterThan(centre))
            {
                return [sample];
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

        var merit = new MeritFunction(tools.Problem.Rows);
        var plan = tools.Planner.Plan(model.CopyAt(neighbour), new TrustRegion(_box, 1, movesIntegers: false), merit);
        var infeasibility = plan.IsRestoring ? Math.Max(merit.Infeasibility(neighbour) - plan.Gain, double.Epsilon) : 0;
        return (neighbour, infeasibility, neighbour.Cost + plan.CostChange);
    }
}
