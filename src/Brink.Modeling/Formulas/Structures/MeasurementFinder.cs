using Brink.Problems;

namespace Brink.Modeling.Formulas.Structures;

/// <summary>Tells a fit's measurements from its model, and picks a column to plot them against. Only reports use this.</summary>
internal static class MeasurementFinder
{
    /// <param name="squares">The fit.</param>
    /// <param name="graph">The formulas.</param>
    /// <param name="nodes">Each member's node.</param>
    /// <param name="columns">The data, with the likelier columns first.</param>
    public static SumOfSquares Describe(
        SumOfSquares squares, Graph graph, int[] nodes, IEnumerable<(string Name, double[] Values)> columns)
    {
        var found = Array.ConvertAll(squares.Residuals, residual => MeasurementIn(graph, nodes[residual.Member]));
        (double Measured, double Factor)[]? measurements = found.Contains(null) ? null : found.Map(each => each!.Value);
        bool Suits(double[] values) => values.Length == found.Length && values.Distinct().Skip(1).Any()
            && !values.SequenceEqual(measurements?.Select(each => each.Measured) ?? [])
            && !values.SequenceEqual(values.Select((_, k) => k + 1.0));
        bool IsSorted(double[] values) => values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending());
        var suited = columns.Where(column => Suits(column.Values)).OrderBy(column => !IsSorted(column.Values)).ToList();
        return squares with { Measurements = measurements, Abscissa = suited is [var first, ..] ? first : null };
    }

    private static (double Measured, double Factor)? MeasurementIn(Graph graph, int node)
    {
        for (var factor = 1.0; factor != 0;)
        {
            var (op, a, b, _) = graph[node];
            if (op is not (Op.Subtract or Op.Multiply or Op.Divide))
            {
                return null;
            }

            switch (op, graph.ConstantOf(a), graph.ConstantOf(b))
            {
                case (Op.Subtract, _, { } measured):
                    return (measured, factor);
                case (Op.Subtract, { } measured, _):
                    return (measured, -factor);
                case (_, _, { } right):
                    node = a;
                    factor *= op == Op.Divide ? 1 / right : right;
                    break;
                case (Op.Multiply, { } left, _):
                    node = b;
                    factor *= left;
                    break;
                default:
                    return null;
            }
        }

        return null;
    }
}
