using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Cli.Paper;

/// <summary>The paper's Figures 1 and 4, which it only sketches, from samples.</summary>
internal static class MutationFigures
{
    private const int Children = 500;
    private const int Steps = 60_000;
    private const double Reach = 5;
    private const double BinWidth = 0.2;

    public static IEnumerable<Block> Of(ulong seed) =>
    [
        new Heading("Figure 1: where the children of one parent fall"),
        new Paragraph($"{Figures.Count(Children)} children from each operator, around a parent at the origin (the large dot). "
            + "An operator changes its own parameters first, so these are the children whose parameters stayed within a tenth "
            + "of the parent's. The step size is 1 in (a), and 1.4 by 0.6 in the others."),
        new Charts(
        [
            Cloud("(a) One step size", Mutation.OneStep, [1], seed),
            Cloud("(b) n step sizes", Mutation.NStep, [1.4f, 0.6f], seed),
            Cloud("(c) Correlated, 40°", Mutation.Correlated, [1.4f, 0.6f, float.DegreesToRadians(40)], seed),
            Cloud("(d) Directed, c = 1, 2", Mutation.Directed, [1.4f, 0.6f, 1, 2], seed),
            Cloud("(e) Biased, ξ = 0.9", Mutation.Biased, [1.4f, 0.6f, 0.9f, 0.9f], seed),
        ]),
        new Heading("Figure 4: the density of a step"),
        new Paragraph(
            "Directed mutation keeps its peak at the parent and stretches one side. Biased mutation moves the whole bell."),
        new Charts(
        [
            new($"Histograms of {Figures.Count(Steps)} steps each, with σ = 1", new("Step"), new("Density"),
            [
                Density("Standard", 1, Mutation.NStep, [1], seed),
                Density("Directed, c = 1", 2, Mutation.Directed, [1, 1], seed),
                Density("Biased, ξ = 0.8", 0, Mutation.Biased, [1, 0.8f], seed),
            ])
            { Shape = ChartShape.Wide },
        ]),
    ];

    private static Chart Cloud(string title, Mutation mutation, float[] parent, ulong seed)
    {
        var steps = MutationSamples.Draw(mutation, dimensions: 2, parent, Children, seed)
            .Select(step => (X: step[0], Y: step[1]));
        return new(title, new("x1") { Range = (-Reach, Reach) }, new("x2") { Range = (-Reach, Reach) },
        [
            new(null, 0,
                [.. steps.Where(step => Math.Max(Math.Abs(step.X), Math.Abs(step.Y)) <= Reach)]) { Style = CurveStyle.Dots },
            new(null, 1, [(0, 0)]) { Style = CurveStyle.Marks },
        ])
        { Shape = ChartShape.Square };
    }

    private static Curve Density(string label, int ink, Mutation mutation, float[] parent, ulong seed)
    {
        var counts = MutationSamples.Draw(mutation, dimensions: 1, parent, Steps, seed)
            .CountBy(step => Math.Round(step[0] / BinWidth)).ToDictionary();
        var bins = (int)(Reach / BinWidth);
        return new(label, ink, [.. Enumerable.Range(-bins, (2 * bins) + 1)
            .Select(bin => (bin * BinWidth, counts.GetValueOrDefault(bin) / (Steps * BinWidth)))]);
    }
}
