using System.Diagnostics;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver's evaluations, time and memory as problems grow.</summary>
internal static class LargeProblems
{
    public static IEnumerable<Block> Measure(Bench bench)
    {
        string[] Row(string kind, int size)
        {
            var figures = Probes.Numbers("size", kind, $"{size}");
            return
            [
                kind, Figures.Count(size), bench.AtMost(figures[0] / size, 25), Figures.Number(figures[1], 2),
                Figures.Number(figures[2] / 1e6, 3),
            ];
        }

        yield return new Heading("To within 1e-4 of the optimum, with one constraint for each two variables");
        yield return new Table(["Problem", .. Column.Numerics("Variables", "Evaluations a variable", "Seconds", "Peak MB")],
            [.. from kind in (string[])["pairs", "mixed"] from size in (int[])[100, 1_000, 10_000] select Row(kind, size)]);
    }

    /// <summary>Solves one problem, and gives the evaluations, the seconds and the process's peak of memory.</summary>
    public static string Solve(string kind, int size)
    {
        var half = size / 2;
        var (text, optimum) = kind == "pairs"
            ? ($$"""
                minimize = "sum((1 + ceil(i / 2) / {{size}}) * (x[i] - 2)^2 for i in 1..{{size}})"
                variables = { x = { size = {{size}}, min = -5, max = 5 } }
                constraints = { discs = "x[2 * k - 1]^2 + x[2 * k]^2 <= 2 for k in 1..{{half}}" }
                """, size + ((half + 1) / 2.0))
            : ($$"""
                minimize = "sum((x[i] - 2)^2 + (k[i] - 7.3)^2 for i in 1..{{half}})"
                constraints = { cap = "x[i] + k[i] <= 8 for i in 1..{{half}}" }
                [variables]
                x = { size = {{half}}, min = -5, max = 5 }
                k = { size = {{half}}, min = 0, max = 10, integer = true }
                """, 1.09 * half);
        var result = Optimizer.Solve(ProblemFile.Parse(text).Problem, new() { Seed = 1, Target = optimum * (1 + 1e-4) });
        return FormattableString.Invariant(
            $"{result.Evaluations} {result.Elapsed.TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64}");
    }
}
