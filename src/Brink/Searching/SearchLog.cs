using System.Globalization;

namespace Brink.Searching;

/// <summary>
/// A solver's account of its decisions, for people. The run passes the lines on, since a solver calls no user's code.
/// </summary>
internal sealed class SearchLog(Budget budget, double sign)
{
    private readonly Queue<string> _lines = new();

    /// <summary>Adds a line, headed by the number of evaluations so far.</summary>
    public void Add(FormattableString text) =>
        _lines.Enqueue(FormattableString.Invariant($"[{budget.Evaluations}] ") + text.ToString(CultureInfo.InvariantCulture));

    /// <summary>A point's standing in the user's terms.</summary>
    public string Describe(Evaluation? point) => point?.Fitness.Tier switch
    {
        Tier.Measured when point.IsFeasible => FormattableString.Invariant($"objective {point.Cost * sign:G10}"),
        Tier.Measured => FormattableString.Invariant($"violation {point.Violation:G4}"),
        Tier.Refused => "a false verdict",
        Tier.Forbidden => "a broken hard constraint",
        _ => "no answer",
    };

    public void Flush(Action<string> write)
    {
        while (_lines.TryDequeue(out var line))
        {
            write(line);
        }
    }
}
