using Brink.Testing;

namespace Brink.Cluster.Tests;

public sealed class FrontAndSetTests(Server server)
{
    [Fact]
    public async Task A_front_waits_for_a_worker_with_the_same_numbers_and_equals_the_local_one()
    {
        await server.ConnectAsync();
        using var site = new Site(server);
        site.Release();
        site.Folder.Write("p.toml", File.ReadAllText(site.Folder["p.toml"]).Replace("minimize = \"f\"", """
            [objectives]
            f = { minimize = "f" }
            cost = { minimize = "price * g" }
            [let]
            price = 1
            """));
        var solver =
            site.Start("solve", "p.toml", "--set", "price=2", "--seed", "4", "--batch", "8", "--max-evals", "32", "--json");
        await Eventually.Holds(() => solver.Errors.Contains("worker p.toml --set price=2", StringComparison.Ordinal));
        site.Start("worker", "p.toml", "--set", "price=2.0", "--workers", "4");

        var front = (await solver.ResultAsync()).GetProperty("front").EnumerateArray();

        var problem = ProblemFile.Load(site.Folder["p.toml"], ["price=2"]).Problem;
        var local = Optimizer.Solve(problem, new() { Seed = 4, Batch = 8, MaxEvals = 32 });
        Assert.NotEmpty(local.Front);
        Assert.Equal(local.Front.Select(point => point["cost"]),
            front.Select(point => point.GetProperty("objectives").GetProperty("cost").GetDouble()));
        Assert.NotEqual(ProblemQueue.Of(problem, null), ProblemQueue.Of(ProblemFile.Load(site.Folder["p.toml"]).Problem, null));
    }
}
