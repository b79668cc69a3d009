using Brink.Numerics;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>What a batch gains the default solver, in rounds: a worker evaluates one point in each.</summary>
public class BatchTests
{
    private static readonly int[] Seeds = [1, 2, 3];
    private static readonly string[] Names = ["g04", "g07", "g09", "g10", "g14", "g19", "rc15", "rc17", "rc19"];

    [Theory]
    [InlineData(8, 3.8)]
    [InlineData(32, 6)]
    public void Workers_reach_the_target_sooner(int batch, double speedup)
    {
        var logarithms = from file in Names.Select(BuiltInProblems.Load)
                         from seed in Seeds
                         select Math.Log((double)Rounds(file, seed, batch: null) / Rounds(file, seed, batch));

        Assert.InRange(Math.Exp(logarithms.Average()), speedup, batch);
    }

    [Fact]
    public void The_first_round_holds_the_start_and_its_differences()
    {
        var trials = Optimizer.Start(BuiltInProblems.Load("g04").Problem, new() { Seed = 1, Batch = 8 }).Ask();

        var moved = trials.Select(trial => trial.Point.Zip(trials[0].Point).Count(pair => pair.First != pair.Second));

        Assert.Equal([0, 1, 1, 1, 1, 1, 5, 5], moved);
    }

    [Fact]
    public void Descents_that_run_side_by_side_all_learn_of_ripple()
    {
        var file = ProblemFile.Parse("""
            minimize = "sum(i * (x[i] + 4e-5 * sin(1e9 * x[i]) - 1)^2 for i in 1..5)"
            variables.x = { size = 5, min = -2, max = 2 }
            constraints.ball = "sum((x[i] + 4e-5 * sin(1e9 * x[i]))^2 for i in 1..5) <= 1"
            reference = { objective = 4.0926, target = 4.097 }
            """);

        Assert.All(Enumerable.Range(1, 10), seed => Assert.InRange(Rounds(file, seed, batch: 32), 1, 40));
    }

    [Fact]
    public void Three_points_a_worker_keep_them_busy_where_times_vary()
    {
        const int Workers = 16;
        var problem = BlackBox(BuiltInProblems.Load("g09"));
        var run = Optimizer.Start(problem, new() { Seed = 1, Batch = 3 * Workers, MaxEvals = 1_000 });
        var random = new RandomSource(1);
        var running = new PriorityQueue<Trial, double>();
        var waiting = new Queue<Trial>();
        var now = 0.0;
        var work = 0.0;
        while (!run.IsFinished)
        {
            run.Ask().ToList().ForEach(waiting.Enqueue);
            while (running.Count < Workers && waiting.TryDequeue(out var next))
            {
                var seconds = 1 + (3 * random.Uniform());
                work += seconds;
                running.Enqueue(next, now + seconds);
            }

            Assert.True(running.TryDequeue(out var done, out now));
            run.Tell(done);
        }

        Assert.InRange(work / Workers / now, 0.9, 1);
    }

    private static Problem BlackBox(ProblemFile file) => new(file.Problem.Parts with { Structure = null });

    private static int Rounds(ProblemFile file, int seed, int? batch)
    {
        var run = Optimizer.Start(
            BlackBox(file), new() { Seed = seed, Batch = batch, Target = file.Reference.Target, MaxEvals = 10_000 });
        var rounds = 0;
        for (; run.Ask() is { Count: > 0 } trials; rounds++)
        {
            trials.ToList().ForEach(run.Tell);
        }

        Assert.Equal(Status.Target, run.Result.Status);
        return batch is null ? (int)run.Result.Evaluations : rounds;
    }
}
