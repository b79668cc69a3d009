using Brink.Modeling.Data;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>Where a result was last read.</summary>
/// <param name="Table">A digest of the table's rows.</param>
/// <param name="Name">The file's name; null for results from C#.</param>
/// <param name="Row">The row's place among them.</param>
internal sealed record EntrySource(string Table, string? Name, int Row);

/// <summary>One trial, with its values in the order of today's problem.</summary>
/// <param name="Id">From 1, in the order in which trials were asked for or told.</param>
/// <param name="Variables">The settings. A choice is its label's place, or 0 if the problem no longer has the label.</param>
/// <param name="Outputs">NaN for those not yet told.</param>
internal sealed record Entry(long Id, double[] Variables, double[] Outputs)
{
    /// <summary>The settings that were suggested; null for a point of the user's own.</summary>
    public double[]? Asked { get; init; }

    public string? Failure { get; init; }

    public EntrySource? Source { get; init; }

    public bool IsWithdrawn => CellWords.IsWithdrawal(Failure);

    public bool HasResult => !IsWithdrawn && (Failure is not null || !Array.TrueForAll(Outputs, double.IsNaN));

    public KnownPoint ToKnownPoint() => new(Variables, Outputs) { Failure = Failure };
}
