using Brink.Modeling.Data;
using Brink.Modeling.Text;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>What the user tells of one experiment: a table's row, or a point from C#. What it does not give is NaN.</summary>
internal sealed record Reading(long? Id, double[] Variables, double[] Outputs, string? Failure, Location? At = null)
{
    // A spreadsheet keeps 15 digits, and may save as few as 9.
    private const double Rounding = 1e-8;

    public bool IsEmpty => Failure is null && Array.TrueForAll(Outputs, double.IsNaN);

    public static Reading Of(TableRow row) => new(row.Id, row.Variables, row.Outputs, row.Failure, row.At);

    public static bool AreSame(double a, double b) => Math.Abs(a - b) <= Rounding * Math.Min(Math.Abs(a), Math.Abs(b));

    /// <summary>How many values both have, and differ in.</summary>
    public static int Conflicts(double[] one, double[] other)
    {
        var count = 0;
        for (var i = 0; i < one.Length; i++)
        {
            count += double.IsNaN(one[i]) || double.IsNaN(other[i]) || AreSame(one[i], other[i]) ? 0 : 1;
        }

        return count;
    }

    /// <summary>How many outputs both have.</summary>
    public int Overlap(Entry entry) => Outputs.Zip(entry.Outputs).Count(pair => !double.IsNaN(pair.First + pair.Second));

    /// <summary>Whether it gives another result than the stored one, and does not just add to it.</summary>
    public bool Contradicts(Entry entry) => Conflicts(Outputs, entry.Outputs) > 0
        || (!IsEmpty && (entry.HasResult || entry.IsWithdrawn) && Failure is null != entry.Failure is null);

    /// <summary>Whether all that it says of the result is stored already.</summary>
    public bool IsToldIn(Entry entry) => !IsEmpty && !Contradicts(entry) && Failure is null == entry.Failure is null
        && Overlap(entry) == Outputs.Count(value => !double.IsNaN(value));

    public InvalidInputException Error(string cause) => At?.Error(cause) ?? new InvalidInputException(cause);
}
