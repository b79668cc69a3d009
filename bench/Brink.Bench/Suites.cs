using Brink.Cli.Suites;

namespace Brink.Bench;

/// <summary>Loads problems, and runs solvers on them. A built-in or public one without a target is left out.</summary>
internal static class Suites
{
    public static ComparedProblem[] Load(string builtIn) => LoadEach([builtIn]);

    /// <summary>Built-in problems and suites, by name.</summary>
    public static ComparedProblem[] LoadEach(string[] builtIn) =>
        WithTargets(ProblemSets.Load(builtIn, null, name => (BuiltInProblems.Load(name), new())));

    /// <summary>A folder under bench/problems.</summary>
    public static ComparedProblem[] LoadOwn(string suite) => LoadFolder(Checkout.PathOf("bench", "problems", suite));

    /// <summary>A suite in the user's folder of public problems.</summary>
    public static ComparedProblem[] LoadPublic(string? data, string suite) => data is null
        ? throw new InvalidOperationException($"The problems of {suite} are not in this repository. Give --data.")
        : WithTargets(LoadFolder(Path.Combine(data, suite)));

    public static ComparisonResult Compare(ComparedProblem[] problems, ComparedSolver[] solvers, int seeds, long budget) =>
        new Comparison
        {
            Problems = problems,
            Solvers = solvers,
            Seeds = seeds,
            MaxEvals = budget,
            Workers = Environment.ProcessorCount,
        }.Run();

    private static ComparedProblem[] LoadFolder(string folder) =>
        Directory.Exists(folder) && Directory.GetFiles(folder, "*.toml") is [_, ..] paths
            ? [.. ProblemSets.Load(paths.Order(StringComparer.Ordinal), null, path => (ProblemFile.Load(path), new()))]
            : throw new InvalidOperationException($"There are no problem files in '{folder}'.");

    private static ComparedProblem[] WithTargets(IEnumerable<ComparedProblem> problems) =>
        [.. problems.Where(each => each.Target is not null)];
}
