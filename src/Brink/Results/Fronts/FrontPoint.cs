using Brink.Judging;
using Brink.Problems;
using Brink.Results;

namespace Brink;

/// <summary>A feasible point that no other evaluated point beats in every objective. Under noise its numbers are means.</summary>
public sealed class FrontPoint
{
    private readonly ProblemLayout _layout;
    private readonly Evidence _evidence;

    internal FrontPoint(FrontEntry entry, Evidence evidence)
    {
        _layout = evidence.Layout;
        _evidence = evidence;
        Entry = entry;
        Objectives = _layout.ObjectivesIn(entry.Rows);
    }

    /// <summary>The value of each of <see cref="Problem.Objectives"/>, with its own sign.</summary>
    public IReadOnlyList<double> Objectives { get; }

    /// <summary>The point, from which the model's outputs can be read by name too.</summary>
    public Point Variables => field ??= ReportedPoint.Of(_layout, Entry).NewPoint(_layout);

    /// <summary>The model's outputs at the point, in order and with arrays spread out.</summary>
    public IReadOnlyList<double> Outputs => Entry.Outputs.AsReadOnly();

    /// <summary>How each constraint stands, in the problem's order.</summary>
    public IReadOnlyList<ConstraintResult> Constraints =>
        field ??= ReportedPoint.Of(_layout, Entry).Constraints(_evidence, Surroundings, prices: null);

    internal FrontEntry Entry { get; }

    internal Surroundings Surroundings => field ??= new(_evidence, ReportedPoint.Of(_layout, Entry));

    /// <summary>The objective, or else the variable or output, of a name.</summary>
    public double this[string name] =>
        _layout.Parts.Objectives.FindIndex(objective => objective.Name == name) is >= 0 and var k ? Objectives[k] : Other(name);

    /// <summary>One line for people: its objectives and its variables.</summary>
    public override string ToString() => $"{_layout.Describe(Objectives)} at {Variables}";

    private double Other(string name)
    {
        try
        {
            return Variables[name];
        }
        catch (InvalidInputException exception)
        {
            var objectives = string.Join(", ", _layout.Parts.Objectives.Select(objective => objective.Name));
            throw new InvalidInputException($"{exception.Message} The objectives are {objectives}.");
        }
    }
}
