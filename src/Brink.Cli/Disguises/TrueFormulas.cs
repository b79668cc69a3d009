using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>Computes an undisguised problem at single points, outside any run. Any thread may use it.</summary>
internal sealed class TrueFormulas(ProblemLayout layout)
{
    /// <summary>The objective and then the rows, of which the hard ones are left at 0.</summary>
    public double[] At(IReadOnlyList<double> variables)
    {
        var batch = new Batch(layout, 1) { Count = 1 };
        batch.Write(batch.Values, 0, [.. variables]);
        layout.Parts.Formulas!().Score(batch);
        return [batch.Objective[0], .. batch.Lane(batch.Rows, 0)];
    }

    /// <summary>For a point that has passed the hard constraints. A missing number makes the violation infinite.</summary>
    public (double Objective, double Violation) Judge(Point point)
    {
        var values = At(point);
        var violation = layout.Rows.Select((row, j) => row.Violation(values[j + 1])).Sum();
        return (values[0], double.IsFinite(values[0]) && !double.IsNaN(violation) ? violation : double.PositiveInfinity);
    }
}
