namespace Brink.Problems;

/// <summary>The text that a problem was read from, which a run file keeps and by which it notices a change.</summary>
/// <param name="Path">The file's full path; null for a built-in problem and for text from no file.</param>
/// <param name="Folder">Where its relative paths start.</param>
/// <param name="Text">The text, with \n for every line end.</param>
/// <param name="DataFiles">The full paths of its data tables.</param>
internal sealed record ProblemOrigin(string? Path, string Folder, string Text, IReadOnlyList<string> DataFiles)
{
    /// <summary>The text without what may be secret.</summary>
    public string StorableText { get; init; } = Text;

    /// <summary>Whether the text has [experiment]: it declares outputs, and someone else supplies them.</summary>
    public bool IsExperiment { get; init; }

    /// <summary>The names in [let].</summary>
    public IReadOnlyList<string> Definitions { get; init; } = [];

    /// <summary>Each NAME=VALUE that was set when the text was read.</summary>
    public IReadOnlyList<string> Assignments { get; init; } = [];

    /// <summary>What those came to, by name and in order, in one spelling however they were typed.</summary>
    public IReadOnlyDictionary<string, string> AssignedValues { get; init; } = new Dictionary<string, string>();

    /// <summary>The formulas that reach the simulator through templates, with all the definitions that they rest on.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Whether any of those reads a data table.</summary>
    public bool InputsReadData { get; init; }
}
