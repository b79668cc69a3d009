using Brink.Problems;

namespace Brink.Runs.Reports;

/// <summary>Names the columns of a table of points, so that no two share a title. Variables and outputs keep theirs.</summary>
internal sealed class PointColumns
{
    private readonly ProblemLayout _layout;
    private readonly HashSet<string> _taken;

    public PointColumns(ProblemLayout layout)
    {
        _layout = layout;
        Names = [.. layout.Names.Variables.Concat(layout.Names.Outputs).SelectMany(slot => slot.Elements).Select(e => e.Name)];
        _taken = [.. Names];
    }

    /// <summary>The variables and then the outputs, with arrays spread out.</summary>
    public string[] Names { get; }

    /// <summary>The title itself, unless it is taken. A model's output is often named objective, for one.</summary>
    public string Free(string title) => _taken.Add(title) ? title : Free(title + "_");

    /// <summary>The cells under <see cref="Names"/>.</summary>
    public IEnumerable<object?> Cells(double[] variables, double[] outputs) =>
        variables.Concat(outputs).Select((value, place) => _layout.Names.LabelOf(place, value) ?? (object)value);

    /// <summary>
    /// Gives each of several objectives a column. One that is the variable or output of its name has that one's, and one that
    /// only shares the name has "NAME objective".
    /// </summary>
    /// <param name="points">The table's points that have objectives. They are read only where a name is shared.</param>
    /// <returns>The title of each, and the place in <see cref="Names"/> that it repeats, if any.</returns>
    public (string Title, int? Repeats)[] ForObjectives(IEnumerable<(double[] Values, double[] Objectives)> points) =>
    [
        .. _layout.Parts.Objectives.Select((objective, k) => Array.IndexOf(Names, objective.Name) switch
        {
            < 0 => (Free(objective.Name), null),
            var place when points.All(point => point.Values[place] == point.Objectives[k]) => (objective.Name, place),
            _ => (Free(objective.Name + " objective"), (int?)null),
        }),
    ];
}
