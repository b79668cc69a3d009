#pragma warning disable BRINK001

namespace Brink.Tests.Running;

/// <summary>A plant that has numbers only near its start, and is never pure enough.</summary>
public class MissingNumbersTests
{
    public static TheoryData<string, bool> Runs =>
        [.. Solver.All.SelectMany(solver => new[] { (solver.Name, true), (solver.Name, false) })];

    [Theory]
    [MemberData(nameof(Runs))]
    public void The_point_reported_has_numbers_whatever_its_verdict(string solver, bool isStable)
    {
        var result = Optimizer.Solve(Plant(isStable), new() { Solver = Solver.Parse(solver), Seed = 1, MaxEvals = 400 });

        Assert.False(result.Feasible);
        Assert.InRange(result["purity"], 90, 125);
    }

    [Fact]
    public void A_custom_solver_can_rank_answers_as_the_run_does()
    {
        var probe = new Probe();

        Optimizer.Solve(Plant(isStable: false), new() { Solver = Solver.Custom("probe", _ => probe), Generations = 1 });

        var (start, far) = (probe.Heard[0], probe.Heard[1]);
        Assert.True(far.Violation < start.Violation);
        Assert.Equal((true, false), (start.IsBetterThan(far), far.IsBetterThan(start)));
    }

    private static Problem Plant(bool isStable) => Problem.Minimize("cost")
        .VariableArray(new("x") { Min = 0, Max = 1, Start = 0.25 }, 3)
        .Model(["stable", "cost", "purity"], (x, outputs) =>
        {
            var isNear = x.All(value => Math.Abs(value - 0.25) < 0.1);
            outputs["stable"] = isNear && isStable ? 1 : 0;
            outputs["cost"] = isNear ? x.Sum() : double.NaN;
            outputs["purity"] = isNear ? 90 + (40 * x[0]) : double.NaN;
        })
        .RequireOutput("stable").OutputAtLeast("purity", 125);

    private sealed class Probe : ICustomSolver
    {
        public List<SearchAnswer> Heard { get; } = [];

        public IReadOnlyList<double[]> Ask() => [[1, 1, 1]];

        public void Tell(IReadOnlyList<SearchAnswer> answers) => Heard.AddRange(answers);
    }
}
