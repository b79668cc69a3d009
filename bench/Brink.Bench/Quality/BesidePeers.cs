using Brink.Runs.Reports;
using static System.FormattableString;

namespace Brink.Bench;

/// <summary>The default solver beside the peers on the built-in suites.</summary>
internal static class BesidePeers
{
    private static readonly long[] Marks = [1_000, 10_000, 100_000];

    // A few points under today's figures, so that only a real loss is a miss.
    private static readonly Dictionary<Contest, int> PercentsAtLast = new()
    {
        [Contests.Cec2006] = 96,
        [Contests.Engineering] = 90,
        [Contests.Rough] = 97,
        [Contests.PassFail] = 97,
    };

    public static IEnumerable<Block> MeasureSmooth(Bench bench) => Measure(bench, Contests.Cec2006, Contests.Engineering);

    public static IEnumerable<Block> MeasureDisguised(Bench bench) => Measure(bench, Contests.Rough, Contests.PassFail);

    /// <summary>The text of bench/peers.csv, which <c>brink compare --baseline</c> reads.</summary>
    public static string Baseline() => string.Concat(
        from contest in PercentsAtLast.Keys
        from peer in contest.Peers
        let runs = contest.RunsOf(peer)
        from problem in Scores.ExpectedEvaluations(runs)
        let own = runs.Where(run => run.Problem == problem.Key).ToList()
        let expected = double.IsFinite(problem.Value) ? Figures.Fixed(problem.Value, 0) : ""
        select Invariant($"{problem.Key},{peer.Name},{own.Count},{own.Count(run => run.IsSolved)},{expected}\n"))
        .Insert(0, "problem,peer,runs,solved,expected_evaluations\n");

    private static IEnumerable<Block> Measure(Bench bench, params Contest[] contests)
    {
        var all = Array.ConvertAll(contests, contest => new Standings(contest, bench));
        yield return new Heading($"Percent of runs solved within {Standings.Counts(Marks)} evaluations");
        yield return new Table(["Solver", .. Column.Numerics(["Seeds", .. contests.Select(contest => contest.Name)])],
        [
            .. contests.SelectMany(contest => contest.Entrants).Select(entrant => entrant.Name).Distinct()
                .Select(name => RowOf(name, all)),
            ["Meets its target", "", .. all.Select(each => bench.Holds(MeetsTarget(each)))],
        ]);
        foreach (var standings in all)
        {
            yield return standings.Summary(mostListed: int.MaxValue);
        }
    }

    private static bool MeetsTarget(Standings standings) =>
        100 * Scores.SolvedWithin(standings[standings.Auto], _ => Marks[^1]) >= PercentsAtLast[standings.Contest];

    private static string[] RowOf(string name, Standings[] all)
    {
        var entries = Array.ConvertAll(
            all, each => (Standings: each, Entrant: Array.Find(each.Contest.Entrants, entrant => entrant.Name == name)));
        var seeds = entries.Where(each => each.Entrant is not null).Select(each => each.Standings.SeedsOf(each.Entrant!));
        return
        [
            name, string.Join(", ", seeds.Distinct()),
            .. entries.Select(each => each.Entrant is null ? "" : SharesOf(each.Standings[each.Entrant])),
        ];
    }

    private static string SharesOf(StoredRun[] runs) =>
        Standings.Percents(Marks.Select(mark => Scores.SolvedWithin(runs, _ => mark)));
}
