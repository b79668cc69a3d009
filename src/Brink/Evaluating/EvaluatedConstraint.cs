using Brink.Evaluating;

namespace Brink;

/// <summary>How a constraint stood over a point's repeats.</summary>
public sealed class EvaluatedConstraint
{
    internal EvaluatedConstraint(string name) => Name = name;

    /// <summary>The constraint's name.</summary>
    public string Name { get; }

    /// <summary>Whether it was computed, and broke in no repeat.</summary>
    public bool Satisfied => Violation.Max == 0;

    /// <summary>In how many repeats it broke, in any element.</summary>
    public int Broken { get; private set; }

    /// <summary>Its <see cref="ConstraintResult.Margin"/>, which a verdict lacks.</summary>
    public SampleSummary Margin { get; } = new();

    /// <summary>The element that had the least margin of all; null unless the constraint covers an array.</summary>
    public int? WorstIndex { get; private set; }

    internal SampleSummary Violation { get; } = new();

    /// <summary>One line for people: its name, how often it broke and its margin.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Name}: broken {Broken} times") + (double.IsNaN(Margin.Mean) ? "" : $", margin {Margin}");

    internal void Add(Standing standing)
    {
        var isWorst = standing.Margin < Margin.Min || (double.IsNaN(Margin.Min) && Broken == 0);
        WorstIndex = isWorst ? standing.WorstIndex : WorstIndex;
        Broken += standing.IsBroken ? 1 : 0;
        Margin.Add(standing.Margin);
        Violation.Add(standing.Violation);
    }
}
