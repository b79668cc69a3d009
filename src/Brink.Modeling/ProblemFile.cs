using System.Diagnostics.CodeAnalysis;
using Brink.Modeling;
using Brink.Modeling.ProblemFiles;
using Brink.Modeling.Text;

namespace Brink;

/// <summary>A problem read from a TOML file, with its formulas compiled.</summary>
public sealed class ProblemFile
{
    internal ProblemFile(Problem problem, Reference? reference, IReadOnlyList<string> warnings) =>
        (Problem, Reference, Warnings) = (problem, reference, warnings);

    /// <summary>
    /// The problem, ready to solve. The file's [solver] section is for the command line, and is not applied to it.
    /// </summary>
    public Problem Problem { get; }

    /// <summary>The file's [reference] section, if it has one.</summary>
    public Reference? Reference { get; }

    /// <summary>
    /// What is allowed but probably not meant, such as an unused variable. Each is one line that begins with its place.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The decoded text, with \n for every line end.</summary>
    internal string Text { get; init; } = "";

    /// <summary>The full path; null for a built-in problem and for text from no file.</summary>
    internal string? Path { get; init; }

    /// <summary>The full paths of the other files that make up the problem's identity.</summary>
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The formula of the objective, or of each of <see cref="Problem.Objectives"/>, as it was written.</summary>
    internal IReadOnlyList<string> ObjectiveTexts { get; init; } = [];

    /// <summary>Whether it has [experiment], so that its problem has outputs and no model.</summary>
    internal bool IsExperiment => Problem.Parts.Origin is { IsExperiment: true };

    /// <summary>The formula of each of <see cref="Problem.Constraints"/>, as it was written.</summary>
    internal IReadOnlyList<string> ConstraintTexts { get; init; } = [];

    internal Workings? Workings { get; init; }

    internal IReadOnlyList<SolverSetting> SolverSettings { get; init; } = [];

    /// <summary>Reads a file in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <exception cref="ProblemFileException">The file has a fault.</exception>
    /// <exception cref="InvalidInputException">The file cannot be read, or is too large.</exception>
    public static ProblemFile Load(string path) => Load(path, []);

    /// <summary>Reads a file with some of its numbers changed. Its <see cref="Reference"/> is then left out.</summary>
    /// <param name="path">The file.</param>
    /// <param name="set">
    /// Texts such as "load=2.5e3", "x[2]=0", "x=[1, 2]" or "material=steel". Each replaces a [let] number or fixes a variable.
    /// </param>
    /// <exception cref="ProblemFileException">The file has a fault.</exception>
    /// <exception cref="InvalidInputException">The file cannot be read, or something cannot be set.</exception>
    public static ProblemFile Load(string path, IEnumerable<string> set)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(set);
        return ProblemLoader.Load(TextFile.Read(path, InputLimits.ProblemFileBytes), path, set);
    }

    /// <summary>Reads a problem file's text.</summary>
    /// <param name="text">The text.</param>
    /// <param name="path">
    /// The file that errors name. Relative paths start in its folder, or without it in the current one.
    /// </param>
    /// <exception cref="ProblemFileException">The text has a fault.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter to confuse it with.")]
    public static ProblemFile Parse(string text, string? path = null) => Parse(text, path, []);

    /// <summary>Reads a problem file's text with some of its numbers changed.</summary>
    /// <param name="text">The text.</param>
    /// <param name="path">The file that errors name, and in whose folder relative paths start; or null.</param>
    /// <param name="set">As for <see cref="Load(string, IEnumerable{string})"/>.</param>
    /// <exception cref="ProblemFileException">The text has a fault.</exception>
    /// <exception cref="InvalidInputException">Something cannot be set.</exception>
    public static ProblemFile Parse(string text, string? path, IEnumerable<string> set)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(set);
        var source = new SourceText(path ?? "problem", TextFile.Normalize(text));
        return text.Length <= InputLimits.ProblemFileBytes ? ProblemLoader.Load(source, path, set)
            : throw source.At(0).Error(
                $"The text is larger than the limit of {InputLimits.Show(InputLimits.ProblemFileBytes >> 20)} MB.");
    }

    /// <summary>Gives this file, or refuses an experiment, for a command that evaluates points itself.</summary>
    internal ProblemFile Evaluable()
    {
        var name = System.IO.Path.GetFileName(Path) ?? "PROBLEM";
        return !IsExperiment ? this : throw new InvalidInputException(
            $"'{name}' describes an [experiment], which Brink cannot evaluate itself. "
            + $"Get trials with 'brink ask {ShellWord.Of(name)}', and store their results with 'brink tell'.");
    }
}
