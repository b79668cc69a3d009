using Brink.Judging;
using Brink.Results;

namespace Brink;

/// <summary>How a constraint stands at the result's point. Amounts are NaN where the constraint could not be evaluated.</summary>
public sealed class ConstraintResult
{
    // A search keeps about one width of a margin's interval between that and the limit.
    private const double ActiveWidths = 2;

    private readonly Surroundings _surroundings;
    private readonly double[] _values;
    private readonly IEnumerable<int> _rows;
    private readonly double _price;
    private Hold _hold;

    internal ConstraintResult(
        Evidence evidence, Surroundings surroundings, int index, double[] values, double[]? prices, ReportedPoint point)
    {
        var layout = evidence.Layout;
        var estimate = point.Estimate;
        var constraint = layout.Parts.Constraints[index];
        (Name, Kind) = (constraint.Name, constraint.Kind);
        var (first, count) = layout.RowsOf[index].GetOffsetAndLength(values.Length);
        var (worst, worstExcess, price) = (-1, double.NegativeInfinity, 0.0);
        for (var j = first; j < first + count; j++)
        {
            var excess = layout.Rows[j].Excess(values[j]);
            Violation += (constraint.Hard ? null : estimate?.ViolationOf(j)) ?? Math.Max(0, excess);
            price += prices?[j] ?? double.NaN;
            if (worst < 0 || excess > worstExcess || (double.IsNaN(excess) && !double.IsNaN(worstExcess)))
            {
                (worst, worstExcess) = (j, excess);
            }
        }

        var rows = Enumerable.Range(first, count);
        Satisfied = Violation == 0 && (!point.IsNoisy || constraint.Hard || (estimate is not null && rows.All(estimate.Holds)));
        Margin = Kind == ConstraintKind.PassFail ? double.NaN : 0 - worstExcess;
        RelativeMargin = worst < 0 ? double.NaN : Margin == 0 ? 0
            : Margin / (Kind == ConstraintKind.Equality ? layout.Rows[worst].Tolerance : evidence.Scales.Of(worst));
        WorstRow = worst - first;
        WorstIndex = worst < 0 ? null : layout.Labels[worst].Index;

        if (point.IsNoisy && Kind == ConstraintKind.PassFail && !constraint.Hard)
        {
            PassRate = estimate is null ? double.NaN : 1 - (worst < 0 ? 0 : values[worst]);
        }
        else if (point.IsNoisy && Kind != ConstraintKind.PassFail)
        {
            MarginInterval = constraint.Hard ? new(Margin, Margin) : MarginIntervalOf(estimate, rows);
        }

        // No point off a hard equality is evaluated, so nothing shows what moving it would gain.
        var isHeld = constraint is { Kind: ConstraintKind.Equality, Hard: true };
        _price = isHeld ? double.NaN : price;
        _surroundings = surroundings;
        _values = values;
        _rows = rows;
    }

    private enum Hold
    {
        Unknown,
        None,
        Edge,
        Step,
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
    /// Whether it holds the point in place: an equality that holds; an inequality whose margin is within 1e-4 of its size at
    /// the point, or under noise within a few widths of its interval; or one that forbids a discrete variable's next value,
    /// which would be better.
    /// </summary>
    public bool Active => Holding != Hold.None;

    /// <summary>The index of the element with the least margin; null unless the constraint covers an array.</summary>
    public int? WorstIndex { get; }

    /// <summary>
    /// The estimated improvement of the objective for each unit by which an active inequality is loosened, or by which an
    /// equality's constant side is raised; where neither side is constant, that is the right one. Null where the solver has no
    /// sound estimate.
    /// </summary>
    public double? ShadowPrice => double.IsFinite(_price) && Holding == Hold.Edge ? _price : null;

    /// <summary>Whether it is active by forbidding a discrete step, and has room otherwise.</summary>
    internal bool BlocksStep => Holding == Hold.Step;

    /// <summary>
    /// The margin as a share of the constraint's usual size or of its tolerance, by which margins in any units compare.
    /// </summary>
    internal double RelativeMargin { get; }

    /// <summary>The place among its rows of the one with the least margin.</summary>
    internal int WorstRow { get; }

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

    // It may take a look at many points, so it is worked out only when it is read.
    private Hold Holding => _hold != Hold.Unknown ? _hold
        : _hold = !Satisfied || Kind == ConstraintKind.PassFail || !_rows.Any() ? Hold.None
        : Kind == ConstraintKind.Equality || (MarginInterval is var (low, high) && low < ActiveWidths * (high - low))
            || _rows.Any(j => _surroundings.IsOnEdge(j, -_values[j])) ? Hold.Edge
        : _rows.Any(_surroundings.BlocksStep) ? Hold.Step
        : Hold.None;

    /// <summary>One line for people: its name, how it stands and its margin.</summary>
    public override string ToString() =>
        $"{Name}: {State}" + (double.IsNaN(Margin) ? "" : FormattableString.Invariant($", margin {Margin:G4}"));

    // Each end is the least among the elements.
    private static Interval MarginIntervalOf(IEstimate? estimate, IEnumerable<int> rows) => estimate is null ? Interval.Unknown
        : rows.Select(estimate.ExcessInterval).Aggregate(new Interval(double.NegativeInfinity, double.NegativeInfinity),
            (most, excess) => new(Math.Max(most.Low, excess.Low), Math.Max(most.High, excess.High))).Negated;
}
