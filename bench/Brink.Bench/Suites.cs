using Brink.Cli.Suites;

namespace Brink.Bench;

/// <summary>Loads the problems that have a target, and runs solvers on them.</summary>
internal static class Suites
{
    public static ComparedProblem[] Load(string builtIn) =>
        WithTargets(ProblemSets.Load([builtIn], null, name => (BuiltInProblems.Load(name), new())));

    public static ComparedProblem[] LoadFolder(string folder) => Directory.Exists(folder)
        ? WithTargets(ProblemSets.Load(
            Directory.GetFiles(folder, "*.toml").Order(), null, path => (ProblemFile.Load(path), new())))
        : throw new InvalidOperationException($"There is no folder '{folder}'.");

    public static ComparisonResult Compare(ComparedProblem[] problems, ComparedSolver[] solvers, int seeds, long budget) =>
        new Comparison
        {
            Problems = problems,
            Solvers = solvers,
            Seeds = seeds,
            MaxEvals = budget,
            Workers = Environment.ProcessorCount,
        }.Run();

    private static ComparedProblem[] WithTargets(IEnumerable<ComparedProblem> problems) =>
        [.. problems.Where(each => each.Target is not null)];
}
