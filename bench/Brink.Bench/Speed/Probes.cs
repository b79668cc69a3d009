using System.Diagnostics;
using System.Globalization;

namespace Brink.Bench;

/// <summary>Measurements that need a process of their own, for other runtime settings or a fresh peak of memory.</summary>
internal static class Probes
{
    public const string Switch = "--probe";

    public static string Run(string? setting, params string[] arguments) =>
        new Command(Command.Beside("Brink.Bench"), [Switch, .. arguments]) { Setting = setting }.Run().Output;

    /// <summary>Runs a probe whose answer is several numbers.</summary>
    public static double[] Numbers(params string[] arguments) =>
        Array.ConvertAll(Run(null, arguments).Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    public static string Answer(string[] arguments)
    {
        if (arguments is ["memory", var evaluations])
        {
            var budget = long.Parse(evaluations, CultureInfo.InvariantCulture);
            Optimizer.Solve(Throughput.FromFile, Throughput.Options with { Generations = budget, MaxEvals = budget });
            return $"{Process.GetCurrentProcess().PeakWorkingSet64}";
        }

        if (arguments is ["size", var kind, var size])
        {
            return LargeProblems.Solve(kind, int.Parse(size, CultureInfo.InvariantCulture));
        }

        if (arguments is ["surrogate", var count, var path])
        {
            return SurrogateBesideOptuna.SolveAndResume(int.Parse(count, CultureInfo.InvariantCulture), path);
        }

        if (arguments is ["front", var solver, .. var sizes])
        {
            return FrontCost.Solve(solver, Array.ConvertAll(sizes, word => int.Parse(word, CultureInfo.InvariantCulture)));
        }

        if (arguments is ["large"])
        {
            var result = DefaultSolver.SolveLarge();
            var solved = result.History.First(step => step.Violation == 0 && step.Objective <= result.Objective * (1 + 1e-6));
            return $"{Process.GetCurrentProcess().PeakWorkingSet64} {solved.Evaluation} {result.Evaluations}";
        }

        var problem = arguments is ["delegates"] ? Throughput.FromDelegates : Throughput.FromFile;
        return $"{Bench.Least<Work>(work => work.Nanoseconds, 8, () => Work.Of(problem, Throughput.Options))[0]}";
    }
}
