using Brink.Judging;
using Brink.Problems;

namespace Brink.Results;

/// <summary>The numbers of the point that a result describes: the incumbent, or a point of the front.</summary>
internal sealed record ReportedPoint(double[] Variables, double[] Outputs, double[] Rows, double Objective, double Violation)
{
    /// <summary>The evaluation that found it; 0 if none did.</summary>
    public long Number { get; init; }

    public bool IsNoisy { get; init; }

    /// <summary>Its replicates; null without noise, and for a single draw.</summary>
    public IEstimate? Estimate { get; init; }

    public static ReportedPoint Of(Incumbent best, Confirmation? noise) =>
        new([.. best.Point.Variables], [.. best.Point.Outputs.Values], [.. best.Rows], best.Objective, best.Violation)
        {
            Number = best.Number,
            IsNoisy = noise is not null,
            Estimate = noise?.Reported,
        };

    public static ReportedPoint Of(ProblemLayout layout, FrontEntry entry) =>
        new(entry.Variables, entry.Outputs, entry.Rows, layout.ObjectivesIn(entry.Rows)[0], Violation: 0)
        {
            Number = entry.Number,
            IsNoisy = entry.Estimate is not null,
            Estimate = entry.Estimate,
        };

    public Point NewPoint(ProblemLayout layout)
    {
        var point = new Point(layout.Names);
        Variables.CopyTo(point.Variables, 0);
        Outputs.CopyTo(point.Outputs.Values, 0);
        return point;
    }

    public ConstraintResult[] Constraints(Evidence evidence, Surroundings surroundings, double[]? prices)
    {
        var layout = evidence.Layout;
        double[] rows = [.. Rows];
        layout.Space.Equalities?.WriteMisses(Variables, rows);
        return Arrays.Of(layout.RowsOf.Length, i => new ConstraintResult(evidence, surroundings, i, rows, prices, this));
    }
}
