using Brink.Judging;
using Brink.Problems;
using Brink.Results;

namespace Brink.Experiments;

/// <summary>One row's estimate.</summary>
/// <param name="Value">Its mean.</param>
/// <param name="Violation">By how much that misses.</param>
/// <param name="Low">With <paramref name="High"/>, the 95% interval of how far the mean lies past the limit.</param>
/// <param name="High">The interval's upper end.</param>
/// <param name="Holds">Whether the row is confirmed.</param>
internal sealed record RowAssessment(double Value, double Violation, double Low, double High, bool Holds);

/// <summary>
/// What is believed of the experiments at one setting. Run files store it as JSON, so no member may be renamed.
/// </summary>
internal sealed record Assessment : IEstimate
{
    /// <summary>The first experiment at these settings.</summary>
    public required long Id { get; init; }

    public required double[] Variables { get; init; }

    public required double[] Outputs { get; init; }

    public required double Cost { get; init; }

    public required double CostLow { get; init; }

    public required double CostHigh { get; init; }

    public required RowAssessment[] Rows { get; init; }

    public required double Violation { get; init; }

    public required int Replicates { get; init; }

    public required int Failures { get; init; }

    (double Low, double High) IEstimate.CostInterval => (CostLow, CostHigh);

    public double ViolationOf(int row) => Rows[row].Violation;

    public (double Low, double High) ExcessInterval(int row) => (Rows[row].Low, Rows[row].High);

    public bool Holds(int row) => Rows[row].Holds;

    public ReportedPoint ToPoint(ProblemLayout layout, bool isNoisy) =>
        new(Variables, Outputs, Array.ConvertAll(Rows, row => row.Value), (layout.Sign * Cost) + 0.0, Violation)
        {
            Number = Id,
            IsNoisy = isNoisy,
            Estimate = isNoisy ? this : null,
        };

    public FrontEntry ToEntry(bool isNoisy) =>
        new(Variables, Outputs, Array.ConvertAll(Rows, row => row.Value), Id, isNoisy ? this : null);
}
