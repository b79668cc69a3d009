using Brink.Evaluating;
using Brink.Problems;
using static System.FormattableString;

namespace Brink;

/// <summary>What <see cref="Problem.Evaluate"/> found at one point, over all its repeats.</summary>
public sealed class EvaluatedPoint
{
    // The normal distribution's 97.5% point.
    private const double Z = 1.959963984540054;

    private readonly ProblemLayout _layout;
    private readonly double[] _variables;
    private readonly string[] _warnings;

    internal EvaluatedPoint(ProblemLayout layout, double[] variables, long seed, Tolerances tolerances)
    {
        _layout = layout;
        _variables = tolerances.AsWritten(variables);
        Seed = seed;
        string[] faults = [.. FaultsOf(layout.Space, variables).Select(fault => $"{fault} So the point counts as not feasible.")];
        IsAllowed = faults.Length == 0;
        _warnings = [.. faults, .. tolerances.WarningsAt(variables)];
        Objectives = [.. Enumerable.Range(0, Math.Max(1, layout.ObjectiveRows)).Select(_ => new SampleSummary())];
        Outputs = [.. Enumerable.Range(0, layout.Names.OutputCount).Select(_ => new SampleSummary())];
        Constraints =
            [.. layout.Parts.Constraints.Select(constraint => new EvaluatedConstraint(constraint.Name, tolerances.Scatters))];
    }

    /// <summary>Whether the variables allow it, every repeat was answered and every constraint is satisfied.</summary>
    public bool Feasible => IsAllowed && Repeats > 0 && Failed + Rejected == 0 && Constraints.All(each => each.Satisfied);

    /// <summary>The point before any scatter, from which the means of the outputs can be read by name too.</summary>
    public Point Variables
    {
        get
        {
            var point = new Point(_layout.Names);
            _variables.CopyTo(point.Variables, 0);
            Outputs.Select(output => output.Mean).ToArray().CopyTo(point.Outputs.Values, 0);
            return point;
        }
    }

    /// <summary>The mean of the objective, or of the first of several.</summary>
    public double Objective => Objectives[0].Mean;

    /// <summary>The one objective, or each of <see cref="Problem.Objectives"/>, with its own sign.</summary>
    public IReadOnlyList<SampleSummary> Objectives { get; }

    /// <summary>The model's outputs, in order and with arrays spread out.</summary>
    public IReadOnlyList<SampleSummary> Outputs { get; }

    /// <summary>Each constraint, in the problem's order.</summary>
    public IReadOnlyList<EvaluatedConstraint> Constraints { get; }

    /// <summary>How many repeats there were, the failed and the rejected ones included.</summary>
    public int Repeats { get; private set; }

    /// <summary>How many met every constraint.</summary>
    public int Passed { get; private set; }

    /// <summary>How many had no valid answer.</summary>
    public int Failed { get; private set; }

    /// <summary>How many broke a hard constraint, and so were kept from the model.</summary>
    public int Rejected { get; private set; }

    /// <summary>The share of the repeats that passed.</summary>
    public double PassRate => (double)Passed / Repeats;

    /// <summary>Where the pass rate of endless repeats lies, with 95% confidence: Wilson's score interval.</summary>
    public Interval PassRateInterval
    {
        get
        {
            var middle = (Passed + (Z * Z / 2)) / (Repeats + (Z * Z));
            var reach = Z * Math.Sqrt((PassRate * (Repeats - Passed)) + (Z * Z / 4)) / (Repeats + (Z * Z));
            return Repeats == 0 ? Interval.Unknown
                : new(Passed == 0 ? 0 : middle - reach, Passed == Repeats ? 1 : middle + reach);
        }
    }

    /// <summary>Why the first failed repeat failed.</summary>
    public string? FirstFailure { get; private set; }

    /// <summary>What to know before trusting the figures, such as a value outside its bounds.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. _warnings,
        .. from each in _layout.Parts.Objectives.Zip(Objectives)
           where each.First.Sign * each.Second.Mean > each.First.WorstCost
           select Invariant($"'{each.First.Name}' is beyond its worst value of {each.First.Worst}, and so of no interest."),
    ];

    /// <summary>The seed that repeats these results.</summary>
    public long Seed { get; }

    /// <summary>Whether the variables may have these values.</summary>
    internal bool IsAllowed { get; }

    /// <summary>One line for people: how it fared, its objective and its variables.</summary>
    public override string ToString() =>
        (Repeats > 1 ? Invariant($"{Passed} of {Repeats} passed") : Feasible ? "feasible" : "NOT FEASIBLE")
        + $": {string.Join(", ", Objectives)} at {Variables}";

    internal void Add(Sample sample)
    {
        Repeats++;
        Passed += sample.HasPassed ? 1 : 0;
        Failed += sample.Fate == Fate.Failed ? 1 : 0;
        Rejected += sample.Fate == Fate.Rejected ? 1 : 0;
        FirstFailure ??= sample.Failure;
        AddFinite(Objectives, sample.Objectives);
        AddFinite(Outputs, sample.Outputs);
        for (var i = 0; i < Constraints.Count; i++)
        {
            Constraints[i].Add(sample.Constraints[i]);
        }
    }

    private static void AddFinite(IReadOnlyList<SampleSummary> summaries, double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            summaries[i].Add(double.IsFinite(values[i]) ? values[i] : double.NaN);
        }
    }

    private static IEnumerable<string> FaultsOf(SearchSpace space, double[] variables)
    {
        var faults = space.Axes.Select((axis, place) => axis.FaultOf(variables[place])).OfType<string>().ToList();
        return faults.Count > 0 ? faults : space.DistinctGroups.Where(group => !group.IsMetAt(space, variables))
            .Select(group => $"The elements of {group.Axes[0].Variable.ArrayName} must differ, and do not.");
    }
}
