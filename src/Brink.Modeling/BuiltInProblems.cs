using Brink.Modeling.ProblemFiles;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink;

/// <summary>The benchmark problems that come with Brink. Names are taken in any letter case.</summary>
public static class BuiltInProblems
{
    private const string Prefix = "problems/";

    /// <summary>Every problem's name, in order.</summary>
    public static IReadOnlyList<string> Names { get; } = FindNames();

    /// <summary>The names of the sets of problems: paper, cec2006 and engineering.</summary>
    public static IReadOnlyList<string> Suites { get; } = ["paper", "cec2006", "engineering"];

    /// <summary>The names of a suite's problems.</summary>
    /// <exception cref="InvalidInputException">There is no such suite.</exception>
    public static IReadOnlyList<string> Suite(string name) => Choices.Find("suite", name, Suites, suite => suite) switch
    {
        "paper" => ["2.40", "2.41", "g04", "g09"],
        "cec2006" => [.. Names.Where(problem => problem.StartsWith('g'))],
        _ => [.. Names.Where(problem => problem.StartsWith("rc", StringComparison.Ordinal))],
    };

    /// <summary>
    /// Loads a problem by its name, such as rc15-speed-reducer, or by the part before the hyphen, such as rc15.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no such problem.</exception>
    public static ProblemFile Load(string name) => Load(name, []);

    /// <summary>The same with some numbers changed, as for <see cref="ProblemFile.Load(string, IEnumerable{string})"/>.</summary>
    /// <exception cref="InvalidInputException">There is no such problem, or something cannot be set.</exception>
    public static ProblemFile Load(string name, IEnumerable<string> set)
    {
        ArgumentNullException.ThrowIfNull(set);
        ArgumentNullException.ThrowIfNull(name);
        var found = Find(name) ?? throw new InvalidInputException($"There is no built-in problem '{name}'.{Hint(name)}");
        return ProblemLoader.Load(new SourceText(found, TextFile.ReadResource(Prefix + found)), path: null, set);
    }

    /// <summary>The full name of the problem that is meant, or null if there is none.</summary>
    internal static string? Find(string name) => Names.FirstOrDefault(known =>
        known.Equals(name, StringComparison.OrdinalIgnoreCase)
            || ShortName(known).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Gives " Did you mean 'name'?", or nothing.</summary>
    internal static string Hint(string name) => Spelling.Hint(name, Names.Concat(Names.Select(ShortName)));

    private static string ShortName(string name) => name.Split('-')[0];

    private static string[] FindNames()
    {
        var resources = typeof(BuiltInProblems).Assembly.GetManifestResourceNames();
        var names = Array.FindAll(resources, resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Map(resource => resource[Prefix.Length..]);
        Array.Sort(names, string.CompareOrdinal);
        return names;
    }
}
