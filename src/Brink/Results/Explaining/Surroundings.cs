using Brink.Judging;
using Brink.Problems;
using static Brink.Results.ExplainingParameters.Nearness;

namespace Brink.Results;

/// <summary>
/// Tells from the points around a reported one what holds it in place. Nearness is judged by the sizes at the point, because a
/// range or a constraint may be vast elsewhere.
/// </summary>
internal sealed class Surroundings(Evidence evidence, ReportedPoint point)
{
    private readonly ProblemLayout _layout = evidence.Layout;
    private readonly double[] _x = point.Variables;

    private double Cost => _layout.Sign * point.Objective;

    private int LikeCount => LikePoints + (2 * _x.Length);

    /// <summary>The points whose objectives are most like the reported one's, most alike first.</summary>
    private KeptPoint[] Alike => field ??=
        [.. evidence.Answered.OrderBy(other => double.MinNumber(Unlikeness(other), double.PositiveInfinity))];

    /// <summary>All points, nearest first.</summary>
    private Sighting[] Nearest => field ??=
        [.. evidence.Answered.Select(other => new Sighting(other, DistanceTo(other.Variables))).OrderBy(each => each.Distance)];

    private double[] Sizes => field ??= [.. _x.Select((_, i) => SizeOf(i))];

    private (DiscreteStep Step, KeptPoint Point)[] Steps => field ??=
    [
        .. from other in evidence.Answered.Concat(evidence.Neighbours)
           let step = DiscreteStep.Between(_layout, _x, other.Variables)
           where step is not null
           select (step, other),
    ];

    /// <summary>−1 for a variable on its lower bound, 1 for one on its upper bound, and else 0.</summary>
    public int BoundOf(int variable)
    {
        var axis = _layout.Space.Axes[variable];
        if (axis.IsFixed || axis.IsUnordered)
        {
            return 0;
        }

        var coordinate = axis.Nearest(_x[variable]);
        return IsOn(axis.Lower) ? -1 : IsOn(axis.Upper) ? 1 : 0;

        bool IsOn(double bound) => coordinate == bound || (!axis.IsDiscrete && double.IsFinite(bound)
            && Math.Abs(_x[variable] - axis.ValueAt(bound)) is var gap
            && gap <= BoundShare * Math.Max(1, Math.Abs(_x[variable])) && gap <= BoundShare * SizeOf(variable));
    }

    /// <summary>Whether a point with another value of the variable was feasible and as good, so that no bound holds it.</summary>
    public bool IsIdle(int variable)
    {
        var move = IdleMove * Math.Min(WidthOf(variable), Math.Max(1, Math.Abs(_x[variable])));
        return Array.Exists(evidence.Answered, other =>
            other.Violation == 0 && other.Cost <= Cost && Math.Abs(other.Variables[variable] - _x[variable]) > move);
    }

    /// <summary>Whether the model failed at a point that can hardly be told from this one.</summary>
    public bool TouchesFailure() => Array.Exists(evidence.Failed, other => DistanceTo(other.Variables) <= FailureDistance);

    /// <summary>Whether the margin of an inequality's row, which holds, is used up.</summary>
    public bool IsOnEdge(int row, double margin)
    {
        var limit = Math.Abs(_layout.Labels[row].Limit);
        return margin == 0 || (margin <= ActiveShare * evidence.Scales.Of(row)
            && (margin <= SurelyActiveShare * limit || !(margin > ActiveShare * Math.Max(limit, SlopeOf(row)))));
    }

    /// <summary>Whether the row forbids a discrete variable's next value, which would be better.</summary>
    public bool BlocksStep(int row)
    {
        if (point.IsNoisy || point.Violation != 0 || _layout.ObjectiveRows > 0
            || !Array.Exists(_layout.Space.Axes, axis => axis.IsDiscrete))
        {
            return false;
        }

        foreach (var (step, other) in Steps)
        {
            if (other.Cost < Cost ? other.Rows[row] > 0 : other.Cost > Cost && BlocksOpposite(row, step, other))
            {
                return true;
            }
        }

        return false;
    }

    // A step that a hard constraint forbids is never evaluated, so it is judged from the opposite step, in a straight line.
    private bool BlocksOpposite(int row, DiscreteStep step, KeptPoint behind)
    {
        var i = step.Variable;
        var axis = _layout.Space.Axes[i];
        var ahead = axis.Nearest(_x[i]) - step.Direction;
        var opposite = step with { Direction = -step.Direction };
        return ahead >= axis.Lower && ahead <= axis.Upper && !Array.Exists(Steps, each => each.Step == opposite)
            && point.Rows[row] + ((point.Rows[row] - behind.Rows[row]) * (axis.ValueAt(ahead) - _x[i])
                / (_x[i] - behind.Variables[i])) > 0;
    }

    // How much the row changes as the variables change by their own sizes: the steepest secant to the nearest points that show
    // a change. NaN if none does.
    private double SlopeOf(int row)
    {
        var slope = double.NaN;
        var count = 0;
        foreach (var (other, distance) in Nearest)
        {
            if (Math.Abs(other.Rows[row] - point.Rows[row]) / distance is > 0 and var secant && double.IsFinite(secant))
            {
                slope = double.MaxNumber(slope, secant);
                if (++count == LikeCount)
                {
                    break;
                }
            }
        }

        return slope;
    }

    // A value is its own measure, unless the search cannot tell it from 0.
    private double SizeOf(int variable)
    {
        var size = Math.Abs(_x[variable]);
        var width = WidthOf(variable);
        var unit = Math.Min(width, 1);
        var isZero = size == 0 || (size < ZeroInSpreads * ZeroSpread * unit && !_layout.Space.Axes[variable].IsDiscrete
            && SpreadOf(variable) is var spread && spread <= ZeroSpread * unit && size <= ZeroInSpreads * spread);
        return isZero ? unit : Math.Min(width, size);
    }

    private double WidthOf(int variable) =>
        _layout.Space.Axes[variable] is { IsFixed: false, Variable: var free } ? free.Max - free.Min : 1;

    // The median change of the variable among the like points in which it differs, or any small one that the cost does not feel.
    private double SpreadOf(int variable)
    {
        double ChangeAt(KeptPoint other) => Math.Abs(other.Variables[variable] - _x[variable]);
        double[] changes = [.. Alike.Take(LikeCount).Select(ChangeAt).Where(change => change > 0).Order()];
        return Alike.TakeWhile(other => Unlikeness(other) <= SameCost * Math.Abs(Cost)).Select(ChangeAt)
            .Where(change => change <= ZeroInSpreads * Math.Abs(_x[variable]))
            .Aggregate(changes is [] ? double.NaN : changes[changes.Length / 2], double.MaxNumber);
    }

    private double DistanceTo(double[] variables)
    {
        var distance = 0.0;
        for (var i = 0; i < _x.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(variables[i] - _x[i]) / Sizes[i]);
        }

        return distance;
    }

    private double Unlikeness(KeptPoint other)
    {
        var sum = Math.Abs(other.Cost - Cost);
        for (var k = 1; k < _layout.ObjectiveRows; k++)
        {
            sum += Math.Abs(other.Rows[k] - point.Rows[k]);
        }

        return sum;
    }

    private sealed record Sighting(KeptPoint Point, double Distance);
}
