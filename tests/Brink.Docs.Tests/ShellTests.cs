using System.Diagnostics;
using Brink.Testing;

namespace Brink.Docs.Tests;

/// <summary>Follows a page as its reader would: saves each block marked "file=NAME", and runs each one marked "run".</summary>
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
        using var folder = new ReadersFolder();
        foreach (var example in new Page(name).Examples)
        {
            if (example.File is { } file)
            {
                await File.WriteAllTextAsync(file, example.Text);
            }
            else if (example.Mark == "run")
            {
                await RunAsync(example.Text, $"{name}:{example.Line}");
            }
        }
    }

    [Fact]
    public void The_job_in_a_laboratory_takes_under_15_lines() =>
        Assert.InRange(new Page("docs/experiments.md").Examples.Take(2).Sum(example => example.Text.Count('\n')), 1, 14);

    private static async Task RunAsync(string script, string place)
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
    }
}
