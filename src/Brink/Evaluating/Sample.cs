using Brink.Problems;

namespace Brink.Evaluating;

/// <summary>One repeat of one given point.</summary>
/// <param name="Point">The given point's position, from 0.</param>
/// <param name="Repeat">From 1.</param>
/// <param name="Variables">As the model sees them.</param>
internal sealed record Sample(int Point, int Repeat, double[] Variables)
{
    /// <summary>Evaluated, failed, or rejected by a hard constraint.</summary>
    public Fate Fate { get; init; }

    public double[] Outputs { get; init; } = [];

    /// <summary>One or several, with their own signs; NaN unless it was evaluated.</summary>
    public double[] Objectives { get; init; } = [];

    /// <summary>How each constraint stands.</summary>
    public ConstraintSample[] Constraints { get; init; } = [];

    public string? Failure { get; init; }

    /// <summary>What the model was given to seed itself with; 0 if it was not called.</summary>
    public int Seed { get; init; }

    public bool HasPassed => Fate == Fate.Evaluated && !Array.Exists(Constraints, constraint => constraint.IsBroken);
}

/// <summary>A constraint in one repeat, in the terms of <see cref="ConstraintResult"/>. What is not known is NaN.</summary>
internal readonly record struct ConstraintSample(double Margin, double Violation, int? WorstIndex)
{
    public bool IsBroken => Violation > 0;

    public static ConstraintSample Of(ProblemLayout layout, int constraint, double[] rows)
    {
        var (first, count) = layout.RowsOf[constraint].GetOffsetAndLength(rows.Length);
        var sample = new ConstraintSample(double.PositiveInfinity, 0, null);
        for (var j = first; j < first + count; j++)
        {
            var margin = 0 - layout.Rows[j].Excess(rows[j]);
            sample = new(Math.Min(margin, sample.Margin), sample.Violation + layout.Rows[j].Violation(rows[j]),
                margin < sample.Margin ? layout.Labels[j].Index : sample.WorstIndex);
        }

        return layout.Parts.Constraints[constraint].Kind == ConstraintKind.PassFail ? sample with { Margin = double.NaN }
            : sample;
    }
}
