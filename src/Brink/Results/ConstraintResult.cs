using Brink.Judging;
using Brink.Problems;

namespace Brink;

/// <summary>How a constraint stands at the result's point. Amounts are NaN where the constraint could not be evaluated.</summary>
public sealed class ConstraintResult
{
    private const double ActiveShare = 1e-4;

    internal ConstraintResult(ProblemLayout layout, int index, double[] values, RowScales scales, double[]? prices)
    {
        var constraint = layout.Parts.Constraints[index];
        (Name, Kind) = (constraint.Name, constraint.Kind);
        var (first, count) = layout.RowsOf[index].GetOffsetAndLength(values.Length);
        var (worst, worstExcess, price) = (-1, double.NegativeInfinity, 0.0);
        for (var j = first; j < first + count; j++)
        {
            var excess = layout.Rows[j].Excess(values[j]);
            Violation += Math.Max(0, excess);
            Active |= Kind == ConstraintKind.Equality ? excess <= 0
                : Kind == ConstraintKind.Inequality && excess <= 0 && -excess <= ActiveShare * scales.Of(j);
            price += prices?[j] ?? double.NaN;
            if (worst < 0 || excess > worstExcess || (double.IsNaN(excess) && !double.IsNaN(worstExcess)))
            {
                (worst, worstExcess) = (j, excess);
            }
        }

        Active &= Satisfied;
        Margin = Kind == ConstraintKind.PassFail ? double.NaN : 0 - worstExcess;
        RelativeMargin = worst < 0 ? double.NaN : Margin == 0 ? 0
            : Margin / (Kind == ConstraintKind.Equality ? layout.Rows[worst].Tolerance : scales.Of(worst));
        WorstIndex = worst < 0 ? null : layout.Labels[worst].Index;

        // No point off a hard equality is evaluated, so nothing shows what moving it would gain.
        var isHeld = constraint is { Kind: ConstraintKind.Equality, Hard: true };
        ShadowPrice = Active && !isHeld && double.IsFinite(price) ? price : null;
    }

    /// <summary>The constraint's name.</summary>
    public string Name { get; }

    /// <summary>What sort of constraint it is.</summary>
    public ConstraintKind Kind { get; }

    /// <summary>Whether it holds, in every element if it covers an array.</summary>
    public bool Satisfied => Violation == 0;

    /// <summary>By how much it is missed, summed over its elements. A false verdict counts 1.</summary>
    public double Violation { get; }

    /// <summary>
    /// The room left before its worst element breaks, negative once it has. For an equality this is the unused tolerance,
    /// and for a verdict it is NaN.
    /// </summary>
    public double Margin { get; }

    /// <summary>
    /// Whether the point lies on its edge: an equality that holds, or an inequality whose margin is within 1e-4 of its
    /// usual size.
    /// </summary>
    public bool Active { get; }

    /// <summary>The index of the element with the least margin; null unless the constraint covers an array.</summary>
    public int? WorstIndex { get; }

    /// <summary>
    /// The estimated improvement of the objective for each unit by which an active inequality is loosened, or by which an
    /// equality's right-hand side is raised. Null where the solver has no sound estimate.
    /// </summary>
    public double? ShadowPrice { get; }

    /// <summary>
    /// The margin as a share of the constraint's usual size or of its tolerance, by which margins in any units compare.
    /// </summary>
    internal double RelativeMargin { get; }

    /// <summary>The word for how it stands, in capitals where that is bad.</summary>
    internal string State => this switch
    {
        { Violation: double.NaN } => "unknown",
        { Kind: ConstraintKind.PassFail } => Satisfied ? "passed" : "FAILED",
        { Satisfied: false } => "BROKEN",
        { Active: true } => "active",
        _ => "ok",
    };

    /// <summary>One line for people: its name, how it stands and its margin.</summary>
    public override string ToString() =>
        $"{Name}: {State}" + (double.IsNaN(Margin) ? "" : FormattableString.Invariant($", margin {Margin:G4}"));
}
