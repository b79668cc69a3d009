using System.Runtime.CompilerServices;
using Brink.Cli.Suites;
using Brink.Numerics;
using Brink.Problems;
using Brink.Running;

namespace Brink.Cli.Tests.Trajectories;

/// <summary>
/// Pins every point of some seeded runs, to show that a move or a rename changes no bit. After a change of method, run the test
/// with BRINK_REPIN=1. It is explicit because the pins hold for one C library's exp, log and pow: glibc's, on x64.
/// </summary>
public class TrajectoryTests
{
    private const int Budget = 4_000;

    private static readonly string[] Names =
    [
        "g01", "g02", "g05", "g10", "g17", "g20", "g21", "rc08", "rc17", "rc18", "rc22",
        "rough:g09", "rough:rc17", "passfail:g07", "failing:g04", "failing:rc17",
    ];

    [Fact(Explicit = true)]
    public void Seeded_runs_evaluate_the_pinned_points()
    {
        var folder = SourceFolder();
        var files = Directory.GetFiles(Path.Combine(folder, "../../../bench/problems/awkward")).Order(StringComparer.Ordinal);
        var problems = ProblemSets.Load(
            [.. Names, .. files], null, name => (File.Exists(name) ? ProblemFile.Load(name) : BuiltInProblems.Load(name), new()));
        SolveOptions[] methods =
        [
            new() { Solver = Solver.Auto },
            new() { Solver = Solver.Auto, Batch = 8 },
            new() { Solver = Solver.Boundary, MaxEvals = Budget / 4 },
            new() { Solver = Solver.Cma },
            new() { Solver = Solver.Bmo },
            new() { Solver = Solver.Es, Constraints = ConstraintHandler.Repair },
        ];

        string[] lines = [.. problems.Select(problem =>
            $"{problem.Name} {string.Join(' ', methods.Select(method => DigestOf(problem.InstanceFor(1).Problem, method)))}")];

        var pins = Path.Combine(folder, "pins.txt");
        if (Environment.GetEnvironmentVariable("BRINK_REPIN") == "1")
        {
            File.WriteAllLines(pins, lines);
        }

        Assert.Equal(File.ReadAllLines(pins), lines);
    }

    private static string DigestOf(Problem problem, SolveOptions method)
    {
        var journal = new Digest();
        var options = method with { Seed = 1, MaxEvals = method.MaxEvals ?? Budget };
        Runner.Solve(problem, options, new() { Journal = journal }, default);
        return $"{(uint)journal.Hash:x8}";
    }

    private static string SourceFolder([CallerFilePath] string path = "") => Path.GetDirectoryName(path);

    private sealed class Digest : IJournal
    {
        public ulong Hash { get; private set; }

        public void Replay(Batch batch)
        {
        }

        public void Record(Batch batch, int lane, TimeSpan duration)
        {
            foreach (var value in batch.Lane(batch.Values, lane))
            {
                Hash = RandomSource.Derive(Hash ^ BitConverter.DoubleToUInt64Bits(value), 0);
            }
        }
    }
}
