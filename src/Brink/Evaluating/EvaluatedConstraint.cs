using Brink.Evaluating;

namespace Brink;

/// <summary>How a constraint stood over a point's repeats.</summary>
public sealed class EvaluatedConstraint
{
    private readonly bool _isScattered;

    internal EvaluatedConstraint(string name, bool isScattered)
    {
        Name = name;
        _isScattered = isScattered;
    }

    /// <summary>The constraint's name.</summary>
    public string Name { get; }

    /// <summary>
    /// Whether it was computed and broke in no repeat. Without scatter, repeats differ only by a model's noise, and it is enough
    /// that it holds in the mean with 95% confidence.
    /// </summary>
    public bool Satisfied => Violations.Max == 0 || (!_isScattered && Margin.Mean > 0 && Margin.MeanInterval.Low >= 0);

    /// <summary>In how many repeats it broke, in any element.</summary>
    public int Broken { get; private set; }

    /// <summary>Its <see cref="ConstraintResult.Margin"/>, which a verdict lacks.</summary>
    public SampleSummary Margin { get; } = new();

    /// <summary>The element that had the least margin of all; null unless the constraint covers an array.</summary>
    public int? WorstIndex { get; private set; }

    /// <summary>The mean amount by which it was missed, unless it is satisfied; NaN if it was never computed.</summary>
    internal double Violation => Satisfied ? 0 : Violations.Mean;

    private SampleSummary Violations { get; } = new();

    /// <summary>One line for people: its name, how often it broke and its margin.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Name}: broken {Broken} times") + (double.IsNaN(Margin.Mean) ? "" : $", margin {Margin}");

    internal void Add(ConstraintSample sample)
    {
        var isWorst = sample.Margin < Margin.Min || (double.IsNaN(Margin.Min) && Broken == 0);
        WorstIndex = isWorst ? sample.WorstIndex : WorstIndex;
        Broken += sample.IsBroken ? 1 : 0;
        Margin.Add(sample.Margin);
        Violations.Add(sample.Violation);
    }
}
