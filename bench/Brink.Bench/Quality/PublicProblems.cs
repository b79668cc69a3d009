using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver beside the peers on public collections, with their own starts and bounds.</summary>
internal static class PublicProblems
{
    private const int MostListed = 3;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        Standings cute = new(Contests.Cute, bench);
        Standings minlplib = new(Contests.Minlplib, bench);
        IEnumerable<string[]> Rows(Standings standings, int[] percents) => standings.SolvedRows(bench,
                (run => 10 * (run.Variables + 1), percents[0]), (run => 50 * (run.Variables + 1), percents[1]),
                (run => run.Budget, percents[2]))
            .Select(row => (string[])[standings.Contest.Name, .. row]);

        yield return new Heading("Runs solved within so many evaluations, for n variables");
        yield return new Table(["Suite", "Solver", .. Column.Numerics("Seeds", "10 (n + 1)", "50 (n + 1)", "500 n")],
            [.. Rows(cute, [73, 92, 97]), .. Rows(minlplib, [45, 72, 90])]);
        yield return cute.Summary(MostListed);
        yield return minlplib.Summary(MostListed);
    }

    public static IEnumerable<Block> MeasureFits(Bench bench)
    {
        Standings fits = new(Contests.Fits, bench);
        yield return new Heading("Runs solved within so many evaluations");
        yield return new Table(["Solver", .. Column.Numerics("Seeds", "100", "1,000", "10,000")],
            [.. fits.SolvedRows(bench, (_ => 100, 77), (_ => 1_000, 94), (run => run.Budget, 98))]);
        yield return fits.Summary(MostListed);
    }
}
