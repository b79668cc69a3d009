using System.Diagnostics;
using Brink.Numerics;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The surrogate's own time and memory, beside the time of Optuna's Gaussian process.</summary>
internal static class SurrogateBesideOptuna
{
    private const string HowToInstall =
        "The surrogate was not measured, for want of Optuna: micromamba create -p ./optuna -c conda-forge optuna pytorch-cpu "
        + "scipy greenlet, and then --python ./optuna/bin/python";

    private const int Size = 10;
    private const int Points = 100;
    private const int Suggestions = 20;
    private const int Constraints = 5;
    private const int LongRun = 1_000;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        if (!new Command(bench.Python, "-c", "import optuna, torch").Succeeds())
        {
            return [new Paragraph(HowToInstall)];
        }

        return
        [
            new Heading($"Time a suggestion in ms, over {Suggestions} that follow {Points} random points in {Size} variables"),
            new Table([.. Column.Numerics("Constraints", "Brink", "Optuna", "Brink / Optuna")],
                [Beside(bench, constraints: 0), Beside(bench, Constraints)]),
            new Heading($"Whole runs with {Constraints} constraints, each in a process of its own"),
            new Table([.. Column.Numerics("Evaluations", "ms each", "Peak MB", "Seconds to resume")],
                [WholeRun(bench, Points), WholeRun(bench, LongRun)]),
        ];
    }

    /// <summary>A probe: the CPU seconds of a recorded run, its peak of memory, and the seconds that resuming it takes.</summary>
    public static string SolveAndResume(int evaluations, string path)
    {
        var problem = ProblemWith(Constraints);
        SolveOptions options = new() { Solver = Solver.Surrogate, Seed = 1, MaxEvals = evaluations };
        var solving = Work.Of(() => RunFile.Solve(problem, path, options).Evaluations);
        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        var resuming = Work.Of(() => RunFile.Resume(problem, path, new() { MaxEvals = evaluations + 1 }).Evaluations);
        return FormattableString.Invariant($"{solving.Seconds} {peak} {resuming.Seconds}");
    }

    private static string[] WholeRun(Bench bench, int evaluations)
    {
        var numbers = Probes.Numbers("surrogate", $"{evaluations}", Path.Combine(bench.Folder, $"surrogate-{evaluations}.brink"));
        return
        [
            Figures.Count(evaluations), Figures.Fixed(1000 * numbers[0] / evaluations, 1), Figures.Fixed(numbers[1] / 1e6, 0),
            bench.AtMost(numbers[2], 60),
        ];
    }

    // Both times include the first fit of the models.
    private static string[] Beside(Bench bench, int constraints)
    {
        var random = new RandomSource(1);
        KnownPoint[] known = [.. Enumerable.Range(0, Points)
            .Select(_ => Enumerable.Range(0, Size).Select(_ => random.Uniform()).ToArray())
            .Select(x => new KnownPoint(x, OutputsAt(x, constraints)))];
        SolveOptions options = new() { Solver = Solver.Surrogate, Seed = 1, MaxEvals = Suggestions, StartFrom = known };
        var script = Path.Combine(AppContext.BaseDirectory, "Peers", "optuna_gp.py");
        var optuna = new Command(bench.Python, script, $"{Size}", $"{constraints}", $"{Points}", $"{Suggestions}")
        {
            Setting = "OMP_NUM_THREADS=1",
        };
        var times = bench.Best(() => Work.Of(ProblemWith(constraints), options), () => Work.Parse(optuna.Run().Output));
        var ours = times[0].Nanoseconds / 1e6;
        var theirs = times[1].Nanoseconds / 1e6;
        return [$"{constraints}", Figures.Fixed(ours, 1), Figures.Fixed(theirs, 0), bench.AtMost(ours / theirs, 0.1)];
    }

    private static Problem ProblemWith(int constraints)
    {
        string[] limits = [.. Enumerable.Range(1, constraints).Select(j => $"g{j}")];
        var problem = Problem.Minimize("f").VariableArray(new("x") { Min = 0, Max = 1 }, Size)
            .Model(["f", .. limits], (x, outputs) =>
            {
                foreach (var (k, value) in OutputsAt(x.ToArray(), constraints).Index())
                {
                    outputs[k] = value;
                }
            });
        return limits.Aggregate(problem, (limited, name) => limited.OutputAtMost(name, 0));
    }

    // Peers/optuna_gp.py has the same functions.
    private static double[] OutputsAt(double[] x, int constraints) =>
    [
        x.Select((value, i) => ((value - 0.7) * (value - 0.7)) + (0.1 * Math.Sin((9 * value) + i))).Sum(),
        .. Enumerable.Range(0, constraints).Select(j => (x[2 * j] * x[2 * j]) + x[(2 * j) + 1] - 1),
    ];
}
