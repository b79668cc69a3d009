using System.Globalization;
using System.Text.Json;
using Brink.Numerics;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Bench;

/// <summary>The evaluations that CMA-ES needs, beside those of its authors' own implementation.</summary>
internal static class CmaBesidePycma
{
    private const int Size = 10;
    private const int Seeds = 51;
    private const double Target = 1e-9;

    private static readonly double[][] Axes = RotatedAxes();

    public static IEnumerable<Block> Measure(Bench bench) => !Pycma.IsInstalled(bench)
        ? [new Paragraph(Pycma.HowToInstall)]
        :
        [
            new Heading($"Median evaluations to 1e-9, with {Size} variables and {Seeds} seeds"),
            new Table(["Function", .. Column.Numerics("Brink", "pycma", "Brink / pycma")],
            [
                Evaluations(bench, "sphere", x => Spans.Dot(x.AsSpan(), x.AsSpan()), start: 3, step: 2),
                Evaluations(bench, "ellipsoid", Ellipsoid, start: 3, step: 2),
                Evaluations(bench, "rosenbrock", Rosenbrock, start: 0, step: 0.5),
            ]),
        ];

    private static string[] Evaluations(Bench bench, string name, Func<Point, double> function, double start, double step)
    {
        var problem = Problem.Minimize(function).VariableArray(new("x") { Start = start, InitialStep = step }, Size);
        var ours = Median(Enumerable.Range(1, Seeds)
            .Select(seed => Optimizer.Solve(problem, new() { Solver = Solver.Cma, Seed = seed, Target = Target }))
            .Select(result => result.Status == Status.Target ? result.Evaluations : double.PositiveInfinity));
        var theirs = Median(Pycma.Run(bench, "evaluations", name, start, step, Target, Seeds, JsonSerializer.Serialize(Axes))
            .Split(' ').Select(count => double.Parse(count, CultureInfo.InvariantCulture)));
        return [name, Figures.Count(ours), Figures.Count(theirs), bench.AtMost(ours / theirs, 1.2)];
    }

    private static double Median(IEnumerable<double> counts) => Sample.Quantile([.. counts.Order()], 0.5);

    private static double Ellipsoid(Point x) => Axes.Sum(axis => Math.Pow(Spans.Dot(axis, x.AsSpan()), 2));

    private static double Rosenbrock(Point x) =>
        Enumerable.Range(0, Size - 1).Sum(i => (100 * Math.Pow(x[i + 1] - (x[i] * x[i]), 2)) + Math.Pow(1 - x[i], 2));

    // Orthogonal by Gram and Schmidt, with lengths from 1 to 1,000, so the condition number is a million.
    private static double[][] RotatedAxes()
    {
        var (random, axes) = (new RandomSource(1), new List<double[]>());
        while (axes.Count < Size)
        {
            double[] axis = [.. Enumerable.Range(0, Size).Select(_ => random.Normal())];
            axes.ForEach(other => Spans.AddScaled(axis, -Spans.Dot(axis, other) / Spans.Dot(other, other), other));
            Spans.Scale(axis, Math.Pow(1000, axes.Count / (Size - 1.0)) / Spans.Norm(axis));
            axes.Add(axis);
        }

        return [.. axes];
    }
}
