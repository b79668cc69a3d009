using System.Globalization;
using System.Text.Json;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver on NIST's regressions, beside SciPy's trf.</summary>
internal static class PublicFits
{
    private const int Budget = 5_000;
    private const double ErrorTolerance = 0.02;
    private const string CertifiedMark = "# Certified standard deviations:";

    public static IEnumerable<Block> Measure(Bench bench)
    {
        if (bench.Data is not { } data)
        {
            yield return new Heading("The fits need --data");
            yield break;
        }

        var peer = File.ReadLines(Path.Combine(data, "peers-fits.csv")).Select(line => line.Split(','))
            .Where(cells => cells[1] == "scipy-trf")
            .ToDictionary(cells => cells[0], cells => double.Parse(cells[2], CultureInfo.InvariantCulture));
        var files = peer.Keys.ToDictionary(name => name, name => ProblemFile.Load(Path.Combine(data, "fits", $"{name}.toml")));
        Run[] Solve(Func<Problem, Problem> form, bool isAimed) =>
        [
            .. files.SelectMany(file => Enumerable.Range(1, bench.Rounds).Select(seed => (file, seed))).AsParallel().Select(job =>
            {
                var (name, file) = job.file;
                var options = isAimed ? new SolveOptions { Target = file.Reference!.Target, MaxEvals = Budget } : new();
                return new Run(name, file, job.seed, Optimizer.Solve(form(file.Problem), options with { Seed = job.seed }));
            }),
        ];

        string[] Row(string title, Func<Problem, Problem> form)
        {
            var aimed = Solve(form, isAimed: true);
            var free = Solve(form, isAimed: false);
            string Within(int mark, int percent) =>
                bench.AtLeast(100.0 * aimed.Count(run => run.IsSolved && run.Result.Evaluations <= mark) / aimed.Length, percent);
            var ratio = Math.Exp(aimed.GroupBy(run => run.Name).Average(runs => Math.Log(
                runs.Sum(run => run.Result.Evaluations) / Math.Max(0.5, runs.Count(run => run.IsSolved)) / peer[runs.Key])));
            var right = free.Where(run => run.Name.EndsWith("-2", StringComparison.Ordinal)).GroupBy(run => run.Seed)
                .Min(runs => runs.Count(HasCertifiedErrors));
            return
            [
                title, Within(100, 77), Within(1_000, 94), Within(Budget, 98), bench.AtMost(ratio, 1),
                $"{free.Count(run => run.IsSolved)}/{free.Length}", bench.AtLeast(right, 24),
            ];
        }

        yield return new Heading("Percent of runs solved within a budget, and the runs with no options");
        yield return new Table(
            ["Given as", .. Column.Numerics("100", "1,000", "5,000", "Over trf", "Solved", "Right errors")],
            [Row("Formulas", problem => problem), Row("A model's outputs", AsModel)]);
    }

    private static Problem AsModel(Problem problem)
    {
        var structure = problem.Layout.Structure!;
        var calculate = structure.NewCalculator();
        var numbers = new double[structure.Members.Length + structure.Formulas.Length];
        var residuals = structure.Squares!.Residuals;
        var fit = Problem.LeastSquares(residuals.Length, (x, values) =>
        {
            calculate(x.AsSpan(), [], onlyHard: false, numbers);
            Array.ConvertAll(residuals, residual => numbers[residual.Member]).CopyTo(values);
        });
        return new(fit.Parts with { Variables = problem.Parts.Variables });
    }

    private static bool HasCertifiedErrors(Run run)
    {
        var line = run.File.Text.Split('\n').First(each => each.StartsWith(CertifiedMark, StringComparison.Ordinal));
        using var certified = JsonDocument.Parse(line[CertifiedMark.Length..]);
        return run.Result.StandardErrors is { } errors && errors.Zip(certified.RootElement.EnumerateArray())
            .All(pair => Math.Abs((pair.First / pair.Second.GetDouble()) - 1) <= ErrorTolerance);
    }

    private sealed record Run(string Name, ProblemFile File, int Seed, Result Result)
    {
        public bool IsSolved => Result.Feasible && Result.Objective <= File.Reference!.Target;
    }
}
