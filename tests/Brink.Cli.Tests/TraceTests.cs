namespace Brink.Cli.Tests;

public sealed class TraceTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("g04", "auto", "1", "multistart/start multistart/gradient multistart/step hopping/start")]
    [InlineData("g04", "auto", "3", "multistart/start multistart/gradient multistart/step hopping/start")]
    [InlineData("g04", "bmo", "1", "bmo")]
    [InlineData("2.40", "cma", "1", "start cma")]
    [InlineData("g04", "boundary", "1", "boundary/sampling boundary/classifier")]
    public void The_table_of_a_run_names_what_proposed_each_point(string problem, string solver, string batch, string expected)
    {
        var (run, table) = (_box.PathOf("p.brink"), _box.PathOf("p.csv"));
        Sandbox.Run("solve", problem, "--solver", solver, "--batch", batch, "--seed", "1", "--max-evals", "200", "--run", run);

        Sandbox.Run("show", run, "--csv", table);

        string[] column = [.. File.ReadAllLines(table).Select(line => line.Split(',')[^1])];
        Assert.Equal("proposer", column[0]);
        Assert.Superset(expected.Split(' ').ToHashSet(), column.ToHashSet());
        Assert.Equal(column[1..], RunFile.ReadEvaluations(run).Select(each => each.Proposer));
        Assert.DoesNotContain("", column);
    }

    [Fact]
    public void Verbose_writes_to_the_error_stream_and_leaves_the_result_alone()
    {
        var run = _box.PathOf("p.brink");
        string[] args = ["solve", "g04", "--seed", "1", "--max-evals", "100", "--json"];

        var verbose = Sandbox.Run([.. args, "--verbose"]);
        var quiet = Sandbox.Run(args);
        Sandbox.Run([.. args, "--run", run]);

        Assert.Equal((quiet.Out, ""), (verbose.Out, quiet.Error));
        Assert.StartsWith("[0] episode 1 (multistart) begins", verbose.Error);
        Assert.StartsWith(verbose.Error, Sandbox.Run("resume", run, "--verbose").Error);
    }
}
