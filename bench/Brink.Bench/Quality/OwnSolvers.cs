using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>Which of Brink's solvers suits which kind of problem.</summary>
internal static class OwnSolvers
{
    private const int SeedsARound = 2;

    private static readonly long[] Marks = [1_000, 10_000, 100_000];

    private static readonly string[] Solvers = ["auto", "boundary", "cma", "bmo", "es"];

    private static readonly (string Kind, string Problems)[] Kinds =
    [
        ("Smooth", "g04 g06 g07 g09 g10 g19 rc15 rc17 rc19"), ("Integer", "rc08 rc10 rc12 rc14 rc18"),
        ("Many optima", "g01 g02 g08 g12 g18"), ("Rough", "rough"), ("Pass/fail", "passfail"), ("Failing", "failing"),
    ];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var seeds = SeedsARound * bench.Rounds;
        string[] Row(string kind, string problems)
        {
            var result = Suites.Compare(
                Suites.LoadEach(problems.Split(' ')), [.. Solvers.Select(ComparedSolver.Parse)], seeds, Marks[^1]);
            string Cell(string solver) => Standings.Percents(Marks.Select(mark => result.SolvedWithin(solver, mark)));
            return [kind, .. Solvers.Select(Cell)];
        }

        yield return new Heading($"Percent of runs solved within {Standings.Counts(Marks)} evaluations, with {seeds} seeds");
        yield return new Table(["Kind", .. Column.Numerics(Solvers)], [.. Kinds.Select(each => Row(each.Kind, each.Problems))]);
    }
}
