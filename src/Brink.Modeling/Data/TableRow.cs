using Brink.Modeling.Text;

namespace Brink.Modeling.Data;

/// <summary>One row of a table of points. What it does not give is NaN, and a choice is its label's place.</summary>
internal sealed record TableRow(Location At, double[] Variables, double[] Outputs)
{
    /// <summary>The trial that it answers.</summary>
    public long? Id { get; init; }

    public string? Failure { get; init; }
}
