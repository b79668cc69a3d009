using Brink.Problems;
using static Brink.Experiments.ExperimentParameters.Modelling;

namespace Brink.Experiments;

/// <summary>
/// Gives the models ranges that hold the experiments, however far the bounds have closed in on them since. A stray value, which
/// is most likely a slip, stretches nothing.
/// </summary>
internal static class Widening
{
    public static Problem Of(Problem problem, IReadOnlyList<Measurement> measurements)
    {
        var space = problem.Layout.Space;
        Variable[] widened = [.. problem.Variables.Select((variable, place) =>
            variable.Distinct || (space.Equalities is not null && space.IsTied(place)) ? variable
            : Of(space.Axes[place], [.. measurements.Select(each => each.Point.Variables[place]).Order()]) ?? variable)];
        return widened.SequenceEqual(problem.Variables) ? problem : new(problem.Parts with { Variables = [.. widened] });
    }

    // Null where the range holds them already.
    private static Variable? Of(Axis axis, double[] sorted)
    {
        var variable = axis.Variable;
        if (variable.Choices is { } labels)
        {
            return axis.IsFixed && !Array.TrueForAll(sorted, axis.Allows) ? variable with { Min = 1, Max = labels.Count } : null;
        }

        var (least, most) = RangeOf(variable.Min, variable.Max,
            variable.Scale == Scale.Log ? Array.FindAll(sorted, value => value > 0) : sorted);
        if (least == variable.Min && most == variable.Max)
        {
            return null;
        }

        if (axis.IsFixed)
        {
            return new(variable.Name)
            {
                Min = least,
                Max = most,
                ArrayName = variable.ArrayName,
                MatrixShape = variable.MatrixShape,
            };
        }

        // A grid starts at its lower bound.
        return variable.Increment is { } step && least < variable.Min
            ? variable with { Min = variable.Min - (step * Math.Floor((variable.Min - least) / step)), Max = most, Start = null }
            : variable with { Min = least, Max = most };
    }

    private static (double Least, double Most) RangeOf(double min, double max, double[] sorted)
    {
        var stray = (int)Math.Ceiling(StrayShare * sorted.Length);
        double[] usual = [min, max, .. sorted.Skip(stray).SkipLast(stray)];
        var width = usual.Max() - usual.Min();
        double[] held =
            [.. usual, .. sorted.Where(value => width == 0 || (value >= usual.Min() - width && value <= usual.Max() + width))];
        return (held.Min(), held.Max());
    }
}
