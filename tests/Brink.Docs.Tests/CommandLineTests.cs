using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using Brink.Cli.Shell;

namespace Brink.Docs.Tests;

public sealed class CommandLineTests
{
    private const string FromSource = "dotnet run --project src/Brink.Cli --";

    public static TheoryData<string> Pages => Page.Names;

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_line_is_one_that_the_tools_take(string name)
    {
        var page = new Page(name);
        var scripts = page.Examples.Select(each => each.Language == "sh" ? Regex.Replace(each.Text, "(?m)^", "$ ") : each.Text);
        var typed = string.Concat(scripts.Append(page.Prose)).Replace(FromSource, "brink");
        var lines = Matches(Regex.Replace(typed, @"\\\n\$?", " "), @"^(?:\$ |    )(brink(?:-cluster)? .*)")
            .Concat(Matches(page.Prose, "`(brink(?:-cluster)? [a-z]+ [^`]*)`"));

        Assert.All(lines, line => Assert.Null(FaultOf(line)));
    }

    [Fact]
    public void The_examples_in_help_are_taken_too() => Assert.All(
        from tool in new[] { "brink", "brink-cluster" }
        from command in ToolNamed(tool).Commands
        from example in command.Examples
        select $"{tool} {example}",
        line => Assert.Null(FaultOf(line)));

    [Theory]
    [InlineData("brink solve g04 --sede 1")]
    [InlineData("brink solve g04 --mutation nonsense")]
    [InlineData("brink-cluster compare g04")]
    public void A_faulty_line_would_be_noticed(string line) => Assert.NotNull(FaultOf(line));

    [Fact]
    public void The_readmes_solve_ends_as_it_is_shown()
    {
        var shown = string.Concat(new Page("README.md").Examples.Select(example => example.Text)).Replace(FromSource, "$ brink");
        using var folder = new ReadersFolder();
        using var output = new StringWriter();

        var code = ToolNamed("brink").Run(
            Matches(shown, @"^\$ brink (solve .*)").First().Split(' '), new(output, TextWriter.Null), CancellationToken.None);

        // The path to the optimum is free to change, and with it the counts and the last digits.
        Assert.Equal(ExitCode.Success, code);
        Assert.Equal(1, ObjectiveIn(output.ToString()) / ObjectiveIn(shown), 1e-6);
        Assert.Equal(Matches(shown, @"^(\w+) +active "), Matches(output.ToString(), @"^(\w+) +active "));
    }

    private static IEnumerable<string> Matches(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

    private static double ObjectiveIn(string result) =>
        double.Parse(Matches(result, @"^Objective +(\S+)").First(), CultureInfo.InvariantCulture);

    private static Tool ToolNamed(string name) => name == "brink" ? Cli.Program.CreateTool() : Cluster.Cli.Program.CreateTool();

    private static string FaultOf(string line)
    {
        // What follows a comment's mark, a pipe or a redirection is the shell's, and so is a variable.
        var command = Regex.Match(line, """^(?:"[^"]*"|'[^']*'|(?! [#|<>&]).)*""").Value;
        string[] words = [.. CommandLineParser.SplitCommandLine(command).Where(word => word[0] != '$')];
        var parsed = ToolNamed(words[0]).Parse(words[1..]);
        return Record.Exception(() =>
        {
            Usage.Check(parsed, words[1..]);
            new Invocation(parsed, new(TextWriter.Null, TextWriter.Null), CancellationToken.None).Settings(new());
        })?.Message;
    }
}
