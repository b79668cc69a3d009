using System.Diagnostics;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The time and memory of keeping and of searching a front, where no point dominates another.</summary>
internal static class FrontCost
{
    private static readonly int[] Budgets = [100_000, 1_000_000];

    private static readonly (string Solver, int Objectives)[] Cases =
        [("random", 1), ("random", 2), ("random", 5), ("auto", 2), ("auto", 5)];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        yield return new Heading("Every point on the front, in a process of its own");
        yield return new Table(
            ["Solver", .. Column.Numerics(["Objectives", "Budget", "Evaluations", "Front", "Seconds", "µs each", "Peak MB"])],
        [
            .. from each in Cases
               from budget in Budgets
               let run = Bench.Least<double[]>(numbers => numbers[2], bench.Rounds,
                   () => Probes.Numbers("front", each.Solver, $"{each.Objectives}", $"{budget}"))[0]
               select (string[])
               [
                   each.Solver, $"{each.Objectives}", Figures.Count(budget), Figures.Count((long)run[0]),
                   Figures.Count((long)run[1]), Figures.Fixed(run[2], 2), Figures.Fixed(1e6 * run[2] / run[0], 1),
                   Figures.Fixed(run[3] / 1e6, 0),
               ],
        ]);
    }

    /// <summary>Gives the evaluations, the front's size, the seconds and the peak of memory.</summary>
    /// <param name="solver">Its name.</param>
    /// <param name="sizes">The number of objectives, and the budget.</param>
    public static string Solve(string solver, int[] sizes)
    {
        var problem = Sphere(sizes[0]);
        var options = new SolveOptions { Solver = solver == "auto" ? null : Solver.Random, Seed = 1, MaxEvals = sizes[1] };
        var points = 0;
        var work = Work.Of(() =>
        {
            var result = Optimizer.Solve(problem, options);
            points = result.Front.Count;
            return result.Evaluations;
        });
        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        return FormattableString.Invariant($"{work.Points} {points} {work.Seconds} {peak}");
    }

    // The objectives are the coordinates of a point on the unit sphere.
    private static Problem Sphere(int objectives)
    {
        var size = Math.Max(2, objectives);
        string Goal(int k) => $"minimize = 'x[{k}] / sqrt(sum(x[i]^2 for i in 1..{size}))'";
        var goals = objectives == 1 ? Goal(1)
            : "[objectives]\n" + string.Join('\n', Enumerable.Range(1, objectives).Select(k => $"f{k} = {{ {Goal(k)} }}"));
        return ProblemFile.Parse($"{goals}\n[variables]\nx = {{ size = {size}, min = 0.01, max = 1 }}").Problem;
    }
}
