using System.Collections.Concurrent;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Tests.Running;

public sealed class SeedTests
{
    private static readonly SolveOptions Options = new() { Solver = Solver.Random, Seed = 3, MaxEvals = 100 };

    private static readonly Problem Half =
        Problem.Minimize("f").Variable("x", 0, 1).AtMost("half", point => point[0], 0.5, hard: true);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, int.MaxValue - 1000L)]
    [InlineData(long.MaxValue, 1L << 40)]
    public void Seeds_are_positive_and_never_collide(long runSeed, long offset)
    {
        var source = new ModelSeeds(runSeed, offset);
        var seeds = Enumerable.Range(1, 500_000).Select(number => source.Of(number)).ToHashSet();
        Assert.Equal(500_000, seeds.Count);
        Assert.True(seeds.Min() >= 1);
    }

    [Fact]
    public void Every_bit_changes_half_the_time_between_neighbouring_evaluations_and_runs()
    {
        const int Count = 10_000;
        var (one, two) = (new ModelSeeds(1), new ModelSeeds(2));
        Assert.All(Enumerable.Range(0, 31), bit =>
        {
            int Changes(Func<int, int> other) => Enumerable.Range(1, Count).Sum(n => ((one.Of(n) ^ other(n)) >> bit) & 1);
            Assert.InRange(Changes(n => one.Of(n + 1)), 0.48 * Count, 0.52 * Count);
            Assert.InRange(Changes(n => two.Of(n)), 0.48 * Count, 0.52 * Count);
        });
    }

    [Theory]
    [InlineData("blocking", 1)]
    [InlineData("blocking", 4)]
    [InlineData("async", 4)]
    [InlineData("batch", 1)]
    public void Every_form_of_model_gets_the_seeds_that_trials_have(string form, int workers)
    {
        ConcurrentDictionary<int, double> seen = [];
        void Compute(Point point, Outputs outputs) => outputs["f"] = seen[point.Seed] = point[0];
        var problem = form switch
        {
            "blocking" => Half.Model(["f"], Compute),
            "async" => Half.AsyncModel(["f"], (point, outputs, stop) => Task.Run(() => Compute(point, outputs), stop)),
            _ => Half.BatchModel(["f"], points =>
            {
                for (var k = 0; k < points.Count; k++)
                {
                    points.Output("f")[k] = seen[points.Seeds[k]] = points[0][k];
                }
            }),
        };
        Optimizer.Solve(problem, Options with { Workers = workers });

        var run = Optimizer.Start(Half.WithOutputs("f"), Options);
        List<Trial> trials = [];
        while (!run.IsFinished)
        {
            foreach (var trial in run.Ask())
            {
                trials.Add(trial);
                trial.Outputs["f"] = trial.Point[0];
                run.Tell(trial);
            }
        }

        Assert.Equal(100, seen.Count);
        Assert.Equal(trials.Select(trial => (trial.Point.Seed, trial.Point[0])).Order(),
            seen.Select(pair => (pair.Key, pair.Value)).Order());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Shared_seeds_survive_slices_and_rejected_points(int? batch)
    {
        // Points above 0.5 are rejected: the first of one group, and the whole of another.
        double[] shared = [0.01, 0.02, 0.03, 0.9, 0.11, 0.12, 0.91, 0.92, 0.93, 0.21, 0.94, 0.22, 0.31];
        double[] apart = [.. Enumerable.Range(0, shared.Length).Select(i => 0.4 + (0.001 * i))];
        async Work Search(ScaledProblem scaled)
        {
            await scaled.EvaluateAt([.. shared.Select(x => new[] { x })], "shared", sharing: 3);
            await scaled.EvaluateAt([.. apart.Select(x => new[] { x })], "apart");
        }

        List<(int Seed, double X)> seen = [];
        var problem = Half.Model(["f"], (point, outputs) =>
        {
            seen.Add((point.Seed, point[0]));
            outputs["f"] = point[0];
        });
        var solver = new Solver("script", "", context => new Script(new(context), Search)) { ReadsArchive = true };
        Optimizer.Solve(problem, new() { Solver = solver, Seed = 1, Batch = batch });

        double[][] expected = [[0.01, 0.02, 0.03], [0.11, 0.12], [0.21, 0.22], [0.31], .. apart.Select(x => new[] { x })];
        Assert.Equal(expected, seen.GroupBy(each => each.Seed, each => each.X).Select(group => group.ToArray()));
        Assert.DoesNotContain(seen, each => each.Seed == 0);
    }

    private sealed class Script(ScaledProblem problem, Func<ScaledProblem, Work> search) : ISolver
    {
        private readonly Work _work = search(problem);

        public Status? Stop => _work.IsCompleted ? Status.Converged : null;

        public void Learn(Batch batch)
        {
        }

        public Batch Ask() => problem.Requests.HasNext ? problem.Requests.Next() : null;

        public void Tell(Batch batch) => problem.Requests.Answer();
    }
}
