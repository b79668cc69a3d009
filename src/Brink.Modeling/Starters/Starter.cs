using System.Text;
using Brink.Modeling.Text;

namespace Brink.Modeling.Starters;

/// <summary>Writes a commented problem for a user to start from.</summary>
internal static class Starter
{
    /// <summary>
    /// Writes the problem file, and a script beside it if asked, and gives their paths. It writes nothing if either exists.
    /// </summary>
    /// <param name="name">The problem file's path, to which .toml is added if it is missing.</param>
    /// <param name="withSimulator">Whether a Python script computes the outputs.</param>
    public static IReadOnlyList<string> Write(string name, bool withSimulator)
    {
        var problem = name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? name : name + ".toml";
        if (string.IsNullOrWhiteSpace(Path.GetFileNameWithoutExtension(problem)) || problem.Any(char.IsControl))
        {
            throw new InvalidInputException($"'{name}' is not a file's name. Give one such as bracket or designs/bracket.toml.");
        }

        // A script named json.py or math.py would be imported in place of Python's own module.
        var script = problem[..^".toml".Length] + "_model.py";
        var text = Resource(withSimulator ? "simulator.toml" : "formulas.toml")
            .Replace("{{script}}", InQuotes(Path.GetFileName(script)), StringComparison.Ordinal)
            .Replace("{{file}}", ShellWord.Of(Path.GetFileName(problem)), StringComparison.Ordinal);
        List<(string Path, string Text)> files = withSimulator
            ? [(problem, text), (script, Resource("simulator.py"))] : [(problem, text)];
        if (files.Find(file => Path.Exists(file.Path)).Path is { } existing)
        {
            throw new InvalidInputException($"'{existing}' exists already, and is left as it is. Choose another name.");
        }

        files.ForEach(file => Create(file.Path, file.Text));
        return files.ConvertAll(file => file.Path);
    }

    private static string InQuotes(string name) => (name.StartsWith('-') ? "./" : "")
        + name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);

    private static string Resource(string name) => TextFile.ReadResource("starters/" + name);

    private static void Create(string path, string text)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(Encoding.UTF8.GetBytes(text.ReplaceLineEndings()));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"'{path}' cannot be written: {fault.Message}", fault);
        }
    }
}
