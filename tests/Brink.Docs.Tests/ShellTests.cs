using System.Diagnostics;
using Brink.Testing;

namespace Brink.Docs.Tests;

/// <summary>
/// Follows a page as its reader would: saves each block marked "file=NAME", runs each one marked "run", and looks in what that
/// printed for a block marked "excerpt".
/// </summary>
public sealed class ShellTests
{
    private const string Prelude = """
        set -euo pipefail
        brink() { "$BRINK_HOST" "$BRINK_TOOL" "$@"; }

        """;

    public static TheoryData<string> Pages =>
        [.. Page.Manual.Where(name => new Page(name).Examples.Any(example => example.Mark == "run"))];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_shell_line_succeeds(string name)
    {
        var examples = new Page(name).Examples.ToList();
        _ = examples.Exists(example => example.Text.Contains("python3", StringComparison.Ordinal)) ? Installed.Python : null;
        using var folder = new ReadersFolder();
        var printed = "";
        foreach (var example in examples)
        {
            if (example.File is { } file)
            {
                await File.WriteAllTextAsync(file, example.Text);
            }
            else if (example.Mark == "run")
            {
                printed = await RunAsync(example.Text, $"{name}:{example.Line}");
            }
            else if (example.Mark == "excerpt")
            {
                var missing = Excerpt.MissingLine(example.Text, printed);
                Assert.True(missing is null, $"{name}:{example.Line} shows '{missing}', which is not in\n{printed}");
            }
        }
    }

    [Fact]
    public void The_job_in_a_laboratory_takes_under_15_lines() =>
        Assert.InRange(new Page("docs/experiments.md").Examples.Take(2).Sum(example => example.Text.Count('\n')), 1, 14);

    [Theory]
    [InlineData("Objective 100.2 (minimised)", true)]
    [InlineData("strength  active  3e-13", true)]
    [InlineData("Objective 103 (minimised)", false)]
    [InlineData("Objective 100 (maximised)", false)]
    [InlineData("strength active 0 10.7 more", false)]
    public void An_excerpt_may_differ_only_in_its_last_digits(string line, bool isFound) =>
        Assert.Equal(isFound, Excerpt.MissingLine(line, "Objective  100 (minimised)\nstrength active 0 10.7\n") is null);

    private static async Task<string> RunAsync(string script, string place)
    {
        using var shell = Process.Start(new ProcessStartInfo(Installed.Program("bash"), ["-c", Prelude + script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["BRINK_HOST"] = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                ["BRINK_TOOL"] = typeof(Cli.Program).Assembly.Location,
            },
        });
        shell.StandardInput.Close();
        var printed = await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, $"{place} ended with exit code {shell.ExitCode}.\n{string.Concat(printed)}");
        return printed[0];
    }
}
