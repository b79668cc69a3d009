using Brink.Problems;

namespace Brink.Cli.Inputs;

/// <summary>Finds the problem that a word on the command line names.</summary>
internal static class ProblemSource
{
    private const int MostNeighbours = 1000;

    /// <summary>A file comes before a built-in problem of the same name.</summary>
    public static ProblemFile Load(string name, IEnumerable<string>? otherNames = null, IEnumerable<string>? set = null)
    {
        if (!File.Exists(name) && BuiltInProblems.Find(name) is { } builtIn)
        {
            return BuiltInProblems.Load(builtIn, set ?? []);
        }

        if (Path.Exists(name))
        {
            return ProblemFile.Load(name, set ?? []);
        }

        var hint = File.Exists(name + ".toml") ? $" Did you mean '{name}.toml'?"
            : Spelling.Hint(name, Neighbours(name).Concat(otherNames ?? [])) is { Length: > 0 } near ? near
            : BuiltInProblems.Hint(name);
        throw new InvalidInputException(
            $"There is no file or built-in problem '{name}'.{hint} 'brink list' shows the built-in ones.");
    }

    /// <summary>A short label: the built-in problem's full name, or the file's name without its folder and extension.</summary>
    public static string LabelOf(string name) =>
        (File.Exists(name) ? null : BuiltInProblems.Find(name))
        ?? (name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? Path.GetFileNameWithoutExtension(name)
            : Path.GetFileName(name));

    private static IEnumerable<string> Neighbours(string name)
    {
        var folder = Path.GetDirectoryName(name) ?? "";
        var searched = folder.Length > 0 ? folder : ".";
        return !Directory.Exists(searched) ? [] : Directory.EnumerateFiles(searched, "*.toml", new EnumerationOptions())
            .Take(MostNeighbours).Select(path => Path.Join(folder, Path.GetFileName(path)));
    }
}
