using System.Text;
using Brink.Testing;

namespace Brink.Runs.Tests.RunFiles;

public sealed class IdentityTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public IdentityTests()
    {
        _folder.Write("sim.py", "import os, sys\nopen(sys.argv[1], 'a').write('called')\n"
            + "print(os.environ['TOKEN'], open('deck').read(), file=sys.stderr)\n"
            + "print('{\"f\": %s}' % open('deck').read()) if float(open('deck').read()) < 2 else sys.exit(1)");
        _folder.Write("deck", "{{area}}");
        _folder.Write("lib/steel.txt", "210");
        _folder.Write("tests.csv", "load\n1\n");
        _folder.Write("p.toml", $$$"""
            minimize = "f * weight"
            [variables]
            x = [0, 1]
            [data]
            tests = "tests.csv"
            [let]
            weight = "2 + tests.load[1]"
            factor = 3
            "scaled(u)" = "factor * u"
            area = "scaled(x)"
            [simulator]
            mode = "files"
            command = ['{{{Installed.Python}}}', "-S", "{{problem_dir}}/sim.py", "{{problem_dir}}/calls.log"]
            templates = ["deck"]
            copy = ["lib"]
            outputs = ["f"]
            env = { TOKEN = "hunter2-secret" }
            timeout = "60s"
            version = "a"
            """);
        RunFile.Solve(Load(), _folder["run.brink"], new() { Solver = Solver.Random, Seed = 1, MaxEvals = 3 });
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sim.py", "import", "# mended\nimport", "the file 'sim.py'", false, true)]
    [InlineData("deck", "area", "x", "the file 'deck'", false, true)]
    [InlineData("lib/steel.txt", "210", "200", "the file 'lib/steel.txt'", false, true)]
    [InlineData("p.toml", "\"a\"", "\"b\"", "version", false, true)]
    [InlineData("p.toml", "factor = 3", "factor = 4", "a formula that a template uses", false, true)]
    [InlineData("p.toml", "factor * u", "factor + u", "a formula that a template uses", false, true)]
    [InlineData("p.toml", "60s", "90s", "the problem file", true, true)]
    [InlineData("p.toml", "[0, 1]", "[0, 2]", "the variable 'x'", true, false)]
    [InlineData("p.toml", "2 + ", "5 + ", "the problem file", true, false)]
    [InlineData("tests.csv", "1", "2", "the data table 'tests.csv'", true, false)]
    public void A_change_is_named_and_allows_only_what_is_sound(string file, string old,
        string edited, string part, bool canReuse, bool canIgnore)
    {
        _folder.Write(file, File.ReadAllText(_folder[file]).Replace(old, edited, StringComparison.Ordinal));
        var (problem, path) = (Load(), _folder["run.brink"]);
        Assert.Contains(part, Assert.ThrowsAny<InvalidInputException>(() => RunFile.Resume(problem, path)).Message);
        Assert.Equal(canReuse, Record.Exception(() => RunFile.Reuse(problem, path)) is null);
        Assert.Equal(canIgnore,
            Record.Exception(() => RunFile.Resume(problem, path, null, new() { IgnoreChanges = true })) is null);
        Assert.Equal(canIgnore, Record.Exception(() => RunFile.Resume(problem, path)) is null);
    }

    [Fact]
    public void Other_line_ends_and_a_growing_log_are_no_change_and_no_secret_is_stored()
    {
        File.WriteAllText(_folder["p.toml"], File.ReadAllText(_folder["p.toml"]).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        RunFile.Resume(Load(), _folder["run.brink"], new() { MaxEvals = 4 });
        var result = RunFile.Resume(Load(), _folder["run.brink"], new() { MaxEvals = 6 });
        Assert.Contains("${TOKEN}", result.FirstFailure);
        Assert.DoesNotContain("hunter2", File.ReadAllText(_folder["run.brink"], Encoding.Latin1));
        Assert.Equal(result.Failed + 1, Directory.GetDirectories(_folder["run.brink-points"]).Length);
        Assert.True(Directory.Exists(_folder[$"run.brink-points/{result.BestEvaluation:D6}"]));
    }

    private Problem Load() => ProblemFile.Load(_folder["p.toml"]).Problem;
}
