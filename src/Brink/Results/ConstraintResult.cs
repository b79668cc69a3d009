using Brink.Judging;
using Brink.Problems;
using Brink.Results;

namespace Brink;

/// <summary>How a constraint stands at the result's point. Amounts are NaN where the constraint could not be evaluated.</summary>
public sealed class ConstraintResult
{
    private const double ActiveShare = 1e-4;

    // A search keeps about one width of a margin's interval between that and the limit.
    private const double ActiveWidths = 2;

    internal ConstraintResult(
        ProblemLayout layout, int index, double[] values, RowScales scales, double[]? prices, ReportedPoint point)
    {
        var estimate = point.Estimate;
        var constraint = layout.Parts.Constraints[index];
        (Name, Kind) = (constraint.Name, constraint.Kind);
        var (first, count) = layout.RowsOf[index].GetOffsetAndLength(values.Length);
        var (worst, worstExcess, price) = (-1, double.NegativeInfinity, 0.0);
        for (var j = first; j < first + count; j++)
        {
            var excess = layout.Rows[j].Excess(values[j]);
            Violation += (constraint.Hard ? null : estimate?.ViolationOf(j)) ?? Math.Max(0, excess);
            Active |= Kind == ConstraintKind.Equality ? excess <= 0
                : Kind == ConstraintKind.Inequality && excess <= 0 && -excess <= ActiveShare * scales.Of(j);
            price += prices?[j] ?? double.NaN;
            if (worst < 0 || excess > worstExcess || (double.IsNaN(excess) && !double.IsNaN(worstExcess)))
            {
                (worst, worstExcess) = (j, excess);
            }
        }

        var rows = Enumerable.Range(first, count);
        Satisfied = Violation == 0 && (!point.IsNoisy || constraint.Hard || (estimate is not null && rows.All(estimate.Holds)));
        Active &= Satisfied;
        Margin = Kind == ConstraintKind.PassFail ? double.NaN : 0 - worstExcess;
        RelativeMargin = worst < 0 ? double.NaN : Margin == 0 ? 0
            : Margin / (Kind == ConstraintKind.Equality ? layout.Rows[worst].Tolerance : scales.Of(worst));
        WorstIndex = worst < 0 ? null : layout.Labels[worst].Index;

        if (point.IsNoisy && Kind == ConstraintKind.PassFail && !constraint.Hard)
        {
            PassRate = estimate is null ? double.NaN : 1 - (worst < 0 ? 0 : values[worst]);
        }
        else if (point.IsNoisy && Kind != ConstraintKind.PassFail)
        {
            MarginInterval = constraint.Hard ? new(Margin, Margin) : MarginIntervalOf(estimate, rows);
            Active |= Satisfied && MarginInterval is var (low, high) && low < ActiveWidths * (high - low);
        }

        // No point off a hard equality is evaluated, so nothing shows what moving it would gain.
        var isHeld = constraint is { Kind: ConstraintKind.Equality, Hard: true };
        ShadowPrice = Active && !isHeld && double.IsFinite(price) ? price : null;
    }

    /// <summary>The constraint's name.</summary>
    public string Name { get; }

    /// <summary>What sort of constraint it is.</summary>
    public ConstraintKind Kind { get; }

    /// <summary>Whether it holds, in every element if it covers an array. Under noise, whether that is confirmed.</summary>
    public bool Satisfied { get; }

    /// <summary>By how much it is missed, summed over its elements. A false verdict counts 1.</summary>
    public double Violation { get; }

    /// <summary>
    /// The room left before its worst element breaks, negative once it has. For an equality this is the unused tolerance,
    /// and for a verdict it is NaN.
    /// </summary>
    public double Margin { get; }

    /// <summary>Where the mean of the margin lies; null for a verdict, and unless the run was noisy.</summary>
    public Interval? MarginInterval { get; }

    /// <summary>For a verdict in a noisy run, the share of the replicates in which its worst element was true.</summary>
    public double? PassRate { get; }

    /// <summary>
    /// Whether the point lies on its edge: an equality that holds, or an inequality whose margin is within 1e-4 of its
    /// usual size, or under noise within a few widths of its interval.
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
        { Satisfied: false, Violation: 0 } => "UNCONFIRMED",
        { Kind: ConstraintKind.PassFail } => Satisfied ? "passed" : "FAILED",
        { Satisfied: false } => "BROKEN",
        { Active: true } => "active",
        _ => "ok",
    };

    /// <summary>One line for people: its name, how it stands and its margin.</summary>
    public override string ToString() =>
        $"{Name}: {State}" + (double.IsNaN(Margin) ? "" : FormattableString.Invariant($", margin {Margin:G4}"));

    // Each end is the least among the elements.
    private static Interval MarginIntervalOf(IEstimate? estimate, IEnumerable<int> rows) => estimate is null ? Interval.Unknown
        : rows.Select(estimate.ExcessInterval).Aggregate(new Interval(double.NegativeInfinity, double.NegativeInfinity),
            (most, excess) => new(Math.Max(most.Low, excess.Low), Math.Max(most.High, excess.High))).Negated;
}
