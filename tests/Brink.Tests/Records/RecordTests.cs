using System.Collections.Concurrent;

namespace Brink.Tests.Records;

public sealed class RecordTests
{
    private static readonly Problem<Design, Analysis> Beam = Problem.OfModel<Design, Analysis>(Analyse)
        .AtMost("stress", (_, analysis) => analysis.Stress, 1);

    private enum Wood { Pine = 5, Oak = 9 }

    [Fact]
    public void The_result_is_a_design_and_its_analysis()
    {
        var result = Beam.Minimize("cost", (_, analysis) => analysis.Cost).Solve(new() { Seed = 1, MaxEvals = 400 });

        Assert.True(result.Feasible);
        Assert.Equal(new Design(result.Design.Depth, 1, Wood.Oak), result.Design);
        Assert.Equal(3, result.Design.Depth, 1e-6);
        Assert.Equal(Analyse(result.Design), result.Analysis);
        Assert.Equal(result.Analysis.Cost, result.Objective);
    }

    [Fact]
    public async Task Records_workers_and_awaiting_leave_the_run_as_it_is_with_names()
    {
        var options = new SolveOptions { Seed = 2, MaxEvals = 150 };
        var named = Problem.Minimize(x => 2 * x["Mass"])
            .Variable("Depth", 1, 10, start: 8).IntegerVariable("Ribs", 1, 4).EnumVariable<Wood>("Wood")
            .Model(["Mass", "Stress"], (x, outputs) =>
            {
                var analysis = Analyse(new(x["Depth"], (int)x["Ribs"], x.Choice<Wood>("Wood")));
                outputs["Mass"] = analysis.Mass;
                outputs["Stress"] = analysis.Stress;
            })
            .AtMost("stress", x => x["Stress"], 1);
        var awaited = Problem.OfAsyncModel((Design design, CancellationToken token) => Task.Run(() => Analyse(design), token))
            .AtMost("stress", (_, analysis) => analysis.Stress, 1);

        var expected = Optimizer.Solve(named, options).History;

        foreach (var problem in new[] { Beam, awaited })
        {
            var result = await problem.Minimize("cost", (_, analysis) => analysis.Cost).SolveAsync(options with { Workers = 3 });
            Assert.Equal(expected, result.Details.History);
        }
    }

    [Fact]
    public void Each_point_of_a_front_has_its_records()
    {
        var result = Beam.Minimize("mass", (_, analysis) => analysis.Mass, worst: 20)
            .Maximize("depth", (design, _) => design.Depth).Solve(new() { Seed = 1, MaxEvals = 300 });

        Assert.True(result.Front.Count > 5);
        Assert.All(result.Front, point =>
        {
            Assert.Equal(Analyse(point.Design), point.Analysis);
            Assert.Equal([point.Analysis.Mass, point.Design.Depth], point.Details.Objectives);
        });
        Assert.Contains(result.Design, result.Front.Select(point => point.Design));
    }

    [Fact]
    public void A_random_model_gets_seeds_and_its_analysis_has_means()
    {
        var problem = Problem.OfModel((Setting setting, int seed) =>
                new { Loss = Math.Pow(setting.X - 1, 2) + new Random(seed).NextDouble(), Count = 7 + (seed % 50 == 0 ? 1 : 0) })
            .Minimize("loss", (_, analysis) => analysis.Loss);

        var result = problem.Solve(new() { Noisy = true, Seed = 1, MaxEvals = 300 });

        Assert.Equal(result.Objective, result.Analysis.Loss, 1e-12);
        Assert.Equal(0.5, result.Analysis.Loss, 0.25);
        Assert.Equal(7, result.Analysis.Count);
        Assert.Equal(result.Design, problem.Solve(new() { Noisy = true, Seed = 1, MaxEvals = 300, Workers = 2 }).Design);
    }

    [Fact]
    public void Every_kind_of_member_goes_to_the_model_and_comes_back()
    {
        var result = Problem.OfModel((Kinds kinds) =>
                new Echo([.. kinds.Loads.Select(load => (float)load)], kinds.Woods[0], kinds.Open))
            .WithVariable(new(nameof(Kinds.Loads)) { Min = 1, Max = 3, Start = 2.5 })
            .WithSize(nameof(Kinds.Loads), 2).WithSize(nameof(Echo.Singles), 2)
            .Minimize("none", (_, _) => 0)
            .With(problem => problem.OutputAtMost(nameof(Echo.Singles), 2))
            .Solve(new() { MaxEvals = 1 });

        Assert.Equivalent(
            new Kinds
            {
                Order = [2, 3, 1],
                Woods = [Wood.Oak, Wood.Oak],
                Finish = "oil",
                Open = true,
                Ohms = 47,
                Loads = [2.5, 2.5],
            },
            result.Design, strict: true);
        Assert.Equal([2L, 3, 1], result.Design.Order);
        Assert.Equivalent(new Echo([2.5f, 2.5f], Wood.Oak, true), result.Analysis, strict: true);
        Assert.Equal(1, result.Details.Violation);
    }

    [Fact]
    public void Hard_constraints_spare_the_model_and_null_fails_a_point()
    {
        ConcurrentBag<Design> seen = [];
        var result = Problem.OfModel((Design design) =>
            {
                seen.Add(design);
                return design.Ribs == 1 ? null : Analyse(design);
            })
            .Minimize("mass", (_, analysis) => analysis.Mass)
            .HardAtLeast("deep", design => design.Depth, 2).HardAtMost("few", design => design.Ribs, 3)
            .HardRequire("oak", design => design.Wood == Wood.Oak)
            .Solve(new() { Seed = 1, Solver = Solver.Random, MaxEvals = 50 });

        Assert.All(seen, design => Assert.True(design is { Depth: >= 2, Ribs: <= 3, Wood: Wood.Oak }));
        Assert.Equal("the model returned null", result.Details.FirstFailure);
        Assert.Equal(2, result.Design.Ribs);
    }

    [Fact]
    public void A_bare_number_is_an_analysis_and_every_kind_of_constraint_binds()
    {
        var problem = Problem.OfModel((Setting setting) => 2 * setting.X).Maximize("twice", (_, twice) => twice);
        double Best(Problem<Setting, double> limited) => limited.Solve(new() { Seed = 1, MaxEvals = 300 }).Analysis;

        Assert.Equal(1, Best(problem.Between("band", (_, twice) => twice, 0, 1)), 1e-6);
        Assert.Equal(2, Best(problem.AtLeast("floor", (_, twice) => -twice, -2)), 1e-6);
        Assert.Equal(3, Best(problem.EqualTo("level", (_, twice) => twice, 3)), 1e-5);
        Assert.Equal(4, Best(problem.Require("small", (setting, _) => setting.X <= 2)), 1e-2);
    }

    [Fact]
    public void A_failed_run_can_be_read_but_not_the_result_of_another_problem()
    {
        var problem = Problem.OfModel((Design design) => design.Depth == 8 ? Analyse(design) : throw new FormatException())
            .Minimize("mass", (_, analysis) => analysis.Mass);

        var failure = Assert.Throws<RunFailedException>(() => problem.Solve(new() { Seed = 1 }));

        Assert.IsType<FormatException>(failure.InnerException);
        Assert.Equal(8, problem.Read(failure.Result).Design.Depth);
        Assert.Throws<InvalidInputException>(() =>
            problem.WithVariable(new(nameof(Design.Wood)) { Choices = ["Oak", "Pine"] }).Read(failure.Result));
    }

    [Fact]
    public void A_run_in_which_every_point_failed_still_gives_records()
    {
        var result = Problem.OfModel((Design _) => (Analysis)null).Minimize("mass", (_, analysis) => analysis.Mass)
            .Solve(new() { MaxEvals = 3 });

        Assert.False(result.Feasible);
        Assert.True(Enum.IsDefined(result.Design.Wood));
        Assert.Equal(double.NaN, result.Analysis.Mass);
    }

    private static Analysis Analyse(Design design) => new(
        design.Depth * (1 + design.Ribs) * (design.Wood == Wood.Oak ? 1.2 : 1),
        (design.Wood == Wood.Oak ? 9 : 25) / (design.Depth * design.Depth));

    private sealed record Design([Variable(1, 10, Start = 8)] double Depth, [property: Variable(1, 4)] int Ribs, Wood Wood);

    private sealed record Analysis(double Mass, double Stress)
    {
        public double Cost => 2 * Mass;
    }

    private record struct Setting
    {
        [Variable(-3, 3)]
        public double X { get; set; }
    }

    private sealed class Kinds
    {
        [Variable(1, 3, Distinct = true, Start = new[] { 2, 3, 1 }), Size(3)]
        public required long[] Order { get; init; }

        [Variable(Start = Wood.Oak), Size(2)]
        public Wood[] Woods { get; init; }

        [Variable(Choices = ["wax", "oil"], Start = "oil")]
        public string Finish { get; set; }

        [Variable(Start = true)]
        public bool Open { get; init; }

        [Variable(10, 100, Series = ESeries.E6, Start = 47)]
        public double Ohms { get; init; }

        public double[] Loads { get; init; }
    }

    private sealed class Echo(float[] singles, Wood first, bool isOpen)
    {
        public float[] Singles => singles;

        public Wood First => first;

        public bool IsOpen => isOpen;
    }
}
