namespace Brink.Tests.Running;

public class ModelFormTests
{
    private static readonly Problem Shape =
        Problem.Minimize("cost").Variable("x", -2, 2).IntegerVariable("n", 1, 9).OutputAtLeast("strength", 8);

    private static readonly Problem Blocking = Shape.Model(["cost", "strength"], Compute);

    public static TheoryData<string, int?, double?> Settings => new()
    {
        { "auto", null, null },
        { "auto", 8, null },
        { "auto", 8, 0.5 },
        { "bmo", null, 0.5 },
        { "bmo", 8, null },
    };

    [Theory]
    [MemberData(nameof(Settings))]
    public async Task Every_form_of_model_and_any_number_of_workers_takes_the_same_path(string solver, int? batch, double? target)
    {
        var options =
            new SolveOptions { Solver = Solver.Parse(solver), Seed = 5, MaxEvals = 600, Batch = batch, Target = target };
        var separate = Problem.Minimize(x => Cost(x[0], x[1])).Variable("x", -2, 2).IntegerVariable("n", 1, 9)
            .AtLeast("strength", x => x[0] * x[1], 8);
        var awaited = Shape.AsyncModel(["cost", "strength"], async (x, outputs, _) =>
        {
            await Task.Yield();
            Compute(x, outputs);
        });

        var expected = Optimizer.Solve(Blocking, options);

        Assert.All(
            [
                Optimizer.Solve(separate, options),
                Optimizer.Solve(separate, options with { Workers = 4 }),
                await Optimizer.SolveAsync(awaited, options with { Workers = 7 }),
                AskAndTellBackwards(options),
            ],
            result =>
            {
                Assert.Equal(expected.History, result.History);
                Assert.Equal((expected.Evaluations, expected.Rejected, expected.Status),
                    (result.Evaluations, result.Rejected, result.Status));
            });
    }

    [Fact]
    public void A_batch_model_is_given_exactly_the_points_that_count()
    {
        var given = 0;
        var problem = Shape.BatchModel(["cost", "strength"], points =>
        {
            given += points.Count;
            for (var k = 0; k < points.Count; k++)
            {
                points.Output("cost")[k] = Cost(points["x"][k], points[1][k]);
                points.Output("strength")[k] = points["x"][k] * points[1][k];
            }
        });
        var options = new SolveOptions { Solver = Solver.Bmo, Seed = 5, Target = 0.42 };

        var result = Optimizer.Solve(problem, options);

        Assert.Equal(given, result.Evaluations);
        Assert.Equal(Optimizer.Solve(Blocking, options).History, result.History);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void An_exception_in_the_model_keeps_the_best_point(int workers)
    {
        var (calls, least) = (0, double.PositiveInfinity);
        var guard = new Lock();
        var problem = Problem.Minimize(x =>
        {
            lock (guard)
            {
                least = ++calls == 30 ? throw new IOException("disk") : Math.Min(least, x[0]);
                return x[0];
            }
        }).Variable("x", 0, 1);

        var failure = Assert.Throws<RunFailedException>(
            () => Optimizer.Solve(problem, new() { Solver = Solver.Random, Workers = workers }));

        Assert.IsType<IOException>(failure.InnerException);
        Assert.Equal((Status.Failed, calls - 1, least),
            (failure.Result.Status, failure.Result.Evaluations, failure.Result.Objective));
    }

    [Fact]
    public async Task Cancelling_keeps_what_was_finished_and_fails_nothing()
    {
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        var problem = Shape.AsyncModel(["cost", "strength"], async (x, outputs, token) =>
        {
            if (++calls == 20)
            {
                await cancellation.CancelAsync();
                await Task.Delay(Timeout.Infinite, token);
            }

            Compute(x, outputs);
        });

        var result = await Optimizer.SolveAsync(problem, new() { Solver = Solver.Random, Seed = 1 }, cancellation.Token);

        Assert.True(result is { Status: Status.Cancelled, Evaluations: 19, Failed: 0, Feasible: true });
    }

    [Fact]
    public void A_time_limit_interrupts_a_model_that_hangs()
    {
        var problem = Shape.AsyncModel(["cost", "strength"], (_, _, token) => Task.Delay(Timeout.Infinite, token));

        var result = Optimizer.Solve(problem, new() { MaxTime = TimeSpan.FromMilliseconds(50) });

        Assert.True(result is { Status: Status.Budget, Evaluations: 0, Feasible: false });
    }

    [Fact]
    public void Workers_evaluate_side_by_side()
    {
        using var meeting = new Barrier(8);
        var problem =
            Problem.Minimize(x => meeting.SignalAndWait(TimeSpan.FromSeconds(30)) ? x[0] : double.NaN).Variable("x", 0, 1);

        Assert.Equal(0, Optimizer.Solve(problem, new() { Solver = Solver.Random, Workers = 8, MaxEvals = 16 }).Failed);
    }

    [Fact]
    public void The_last_progress_report_matches_the_result()
    {
        var progress = new LastReport();

        var result = Optimizer.Solve(Blocking, new() { Seed = 1, MaxEvals = 50, Progress = progress });

        Assert.Equal((50, 50, result.Objective), (progress.Value.Evaluations, progress.Value.MaxEvals, progress.Value.Objective));
    }

    [Fact]
    public void An_output_that_was_never_set_is_named_as_the_reason()
    {
        var result =
            Optimizer.Solve(Shape.Model(["cost", "strength"], (_, outputs) => outputs["cost"] = 1), new() { MaxEvals = 3 });

        Assert.Equal((3, "output 'strength' is missing or not a finite number"), (result.Failed, result.FirstFailure));
    }

    [Fact]
    public void Ask_and_tell_reports_every_trial_and_the_end()
    {
        var last = new LastReport();
        var options = new SolveOptions { Seed = 1, MaxEvals = 30, Batch = 4, Progress = last };
        var run = Optimizer.Start(Shape.WithOutputs("cost", "strength"), options);
        List<long> counts = [];
        while (!run.IsFinished)
        {
            foreach (var trial in run.Ask().Reverse())
            {
                Compute(trial.Point, trial.Outputs);
                run.Tell(trial);
                counts.Add(last.Value.Evaluations);
            }
        }

        Assert.Equal(Enumerable.Range(1, 30).Select(count => (long)count), counts);
        Assert.Equal((30, run.Result.Objective), (last.Value.MaxEvals, last.Value.Objective));
    }

    private static double Cost(double x, double n) => ((n - 3.6) * (n - 3.6)) + ((x - 1.5) * (x - 1.5));

    private static void Compute(Point x, Outputs outputs) =>
        (outputs["cost"], outputs["strength"]) = (Cost(x[0], x[1]), x[0] * x[1]);

    private static Result AskAndTellBackwards(SolveOptions options)
    {
        var run = Optimizer.Start(Shape.WithOutputs("cost", "strength"), options);
        while (!run.IsFinished)
        {
            foreach (var trial in run.Ask().Reverse())
            {
                Compute(trial.Point, trial.Outputs);
                run.Tell(trial);
            }
        }

        return run.Result;
    }

    private sealed class LastReport : IProgress<RunProgress>
    {
        public RunProgress Value { get; private set; }

        public void Report(RunProgress value) => Value = value;
    }
}
