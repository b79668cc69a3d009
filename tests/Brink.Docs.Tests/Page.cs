using System.Text.RegularExpressions;
using Brink.Testing;

namespace Brink.Docs.Tests;

/// <summary>A fenced block of a page. Its mark is the word after the language, if there is one.</summary>
internal sealed record Example(int Line, string Language, string Mark, string Text)
{
    /// <summary>Whether it cannot stand alone.</summary>
    public bool IsFragment => Mark == "fragment";

    /// <summary>The file that the reader is to save it as, if it is marked "file=NAME".</summary>
    public string File => Mark.Split('=') is ["file", var name] ? name : null;
}

/// <summary>A Markdown file of the repository.</summary>
internal sealed partial class Page(string name)
{
    private readonly string _text = File.ReadAllText(ScratchFolder.InRepository(name));

    public static IEnumerable<string> Manual => Directory.GetFiles(ScratchFolder.InRepository("docs"), "*.md")
        .Select(path => "docs/" + Path.GetFileName(path)).Order();

    public static TheoryData<string> Names => ["README.md", "src/PackageReadme.md", .. Manual];

    public IEnumerable<Example> Examples => Fence().Matches(_text).Select(match => new Example(
        _text.AsSpan(0, match.Index).Count('\n') + 1, match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value));

    /// <summary>The text outside the fenced blocks.</summary>
    public string Prose => Fence().Replace(_text, "");

    /// <summary>The page and the line of every example in a language.</summary>
    public static TheoryData<string, int> PlacesOf(string language) =>
    [
        .. from string name in Names.Select(row => row.Data)
           from example in new Page(name).Examples
           where example.Language == language
           select (name, example.Line),
    ];

    public Example At(int line) => Examples.Single(example => example.Line == line);

    [GeneratedRegex(@"^```(\w*) ?(\S*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
