namespace Brink.Bench;

/// <summary>The arithmetic of the tables, on one solver's stored runs. Every problem has the same weight.</summary>
internal static class Scores
{
    /// <summary>
    /// The share of runs solved within a mark. Of a problem's runs, those count that had the least budget that reaches the mark.
    /// It is NaN if a problem has none.
    /// </summary>
    public static double SolvedWithin(IEnumerable<StoredRun> runs, Func<StoredRun, long> mark) =>
        runs.GroupBy(run => run.Problem).Average(problem =>
            problem.Where(run => run.Budget >= mark(run)).GroupBy(run => run.Budget).MinBy(budget => budget.Key)
                ?.Average(run => run.IsSolved && run.Evaluations <= mark(run) ? 1.0 : 0) ?? double.NaN);

    /// <summary>Each problem's evaluations over its number of solved runs, which is infinite for none.</summary>
    public static Dictionary<string, double> ExpectedEvaluations(IEnumerable<StoredRun> runs) => ByProblem(runs, problem =>
        problem.Count(run => run.IsSolved) is > 0 and var solved
            ? problem.Sum(run => run.Evaluations) / solved
            : double.PositiveInfinity);

    /// <summary>Each problem's mean of a figure.</summary>
    public static Dictionary<string, double> Means(IEnumerable<StoredRun> runs, string figure) =>
        ByProblem(runs, problem => problem.Average(run => run.Outcome[figure]));

    /// <summary>Each problem's best peer, among those that have a figure for it.</summary>
    public static Dictionary<string, Lead> Best(
        IEnumerable<(string Peer, Dictionary<string, double> Figures)> peers, bool isMoreBetter = false) => peers
        .SelectMany(peer => peer.Figures.Select(each => new Lead(each.Key, peer.Peer, each.Value)))
        .Where(lead => !double.IsNaN(lead.Figure)).GroupBy(lead => lead.Problem)
        .ToDictionary(leads => leads.Key, leads => leads.MinBy(lead => isMoreBetter ? -lead.Figure : lead.Figure)!);

    /// <summary>The geometric mean of expected evaluations over the best peer's, where both sides solve the problem.</summary>
    public static (double Mean, int Problems) Ratio(Dictionary<string, double> own, Dictionary<string, Lead> best)
    {
        double[] logs = [.. best.Values.Where(lead => own.ContainsKey(lead.Problem))
            .Select(lead => Math.Log(own[lead.Problem] / lead.Figure)).Where(double.IsFinite)];
        return (Math.Exp(logs.DefaultIfEmpty(double.NaN).Average()), logs.Length);
    }

    /// <summary>The problems on which a peer needs fewer evaluations, beginning with its widest lead.</summary>
    public static Lead[] Losses(Dictionary<string, double> own, Dictionary<string, Lead> best) =>
    [
        .. best.Values.Where(lead => lead.Figure < own.GetValueOrDefault(lead.Problem))
            .OrderByDescending(lead => own[lead.Problem] / lead.Figure),
    ];

    private static Dictionary<string, double> ByProblem(
        IEnumerable<StoredRun> runs, Func<IEnumerable<StoredRun>, double> figure) =>
        runs.GroupBy(run => run.Problem).ToDictionary(problem => problem.Key, problem => figure(problem));
}

/// <summary>The best peer on a problem, and its figure.</summary>
internal sealed record Lead(string Problem, string Peer, double Figure);
