using Brink.Modeling.Assignments;
using Brink.Modeling.Data;
using Brink.Modeling.Text;
using Brink.Problems;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Cli.Evaluations;

/// <summary>The points that evaluate is asked for. Until they are complete, a value that is not given is NaN.</summary>
internal sealed class GivenPoints(Problem problem)
{
    private const int MostNamed = 5;

    /// <summary>Null unless the points come from a table.</summary>
    public IReadOnlyList<TableRow>? Rows { get; private set; }

    public List<double[]> Points { get; private set; } = [[.. problem.Variables.Select(_ => double.NaN)]];

    private IReadOnlyDictionary<string, string> SetValues => problem.Parts.Origin!.AssignedValues;

    public void ReadTable(string path)
    {
        Rows = PointsTable.ReadPoints(path, problem);
        Points = Rows.Count > 0 ? [.. Rows.Select(row => row.Variables)]
            : throw new InvalidInputException($"'{path}' has headings, but no rows to evaluate.");
    }

    /// <summary>Takes the point that a run reports, matching variables by name and choices by label.</summary>
    public void ReadBest(string path, Action<string> warn)
    {
        using var run = StoredRun.Read(path);
        var result = StoredResult.Of(run);
        var places = run.Problem.Variables.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        if (!double.IsFinite(result.Violation) || !problem.Variables.Any(variable => places.ContainsKey(variable.Name)))
        {
            throw new InvalidInputException(double.IsFinite(result.Violation)
                ? $"'{path}' is a run of another problem: it has none of this one's variables."
                : $"'{path}' has no point with a valid answer yet.");
        }

        Points = [[.. problem.Variables.Select(variable =>
            places.TryGetValue(variable.Name, out var place) ? ValueIn(result.Variables, place, variable, path) : double.NaN)]];
        var given = Assignment.ParseAll(problem.Parts.Origin!.Assignments);
        foreach (var lost in Assignment.ParseAll(run.Latest.Set ?? [])
            .Where(each => each.SlotIn(run.Problem.Layout.Names) is null
                && !Array.Exists(given, other => other.IsFor(each.Root))))
        {
            warn($"'{path}' was solved with --set {ShellWord.Of(lost.Text)}, which is not given here.");
        }
    }

    /// <summary>Puts what --set and --at give into every point, and the start wherever a value is missing.</summary>
    public void Complete(IEnumerable<string> at)
    {
        var axes = problem.Layout.Space.Axes;
        foreach (var (place, axis) in axes.Index().Where(each => SetValues.ContainsKey(each.Item.Variable.Name)))
        {
            Points.ForEach(point => point[place] = axis.ValueAt(axis.Lower));
        }

        foreach (var assignment in Assignment.ParseAll(at))
        {
            var slot = assignment.Locate("--at", () => VariableFor(assignment, problem, "Change it with --set."));
            var values = assignment.Locate("--at", () => assignment.ValuesFor(slot, problem.Variables));
            Points.ForEach(point => values.CopyTo(point, slot.Start));
        }

        Points = Points.ConvertAll(point => point.Select((value, i) => double.IsNaN(value) ? StartOf(axes[i]) : value).ToArray());
        var missing = axes.Where((_, i) => double.IsNaN(Points[0][i])).Select(axis => axis.Variable.Name).ToList();
        if (missing is [var first, ..])
        {
            var names = string.Join(", ", missing.Take(MostNamed)) + (missing.Count > MostNamed ? ", ..." : "");
            throw new InvalidInputException(
                $"There is no value and no start for {names}. Give one, as in --at {ShellWord.Of(first + "=VALUE")}.");
        }
    }

    /// <summary>The variable that an option names. The advice is for a name of [let], which looks like one.</summary>
    public static Slot VariableFor(Assignment assignment, Problem problem, string adviceOnDefinitions) =>
        assignment.SlotIn(problem.Layout.Names) ?? throw new InvalidInputException(
            problem.Parts.Origin!.Definitions.Any(assignment.IsFor)
                ? $"{Location.Quote(assignment.Root)} is defined in [let], and is no variable. {adviceOnDefinitions}"
                : $"There is no variable {Location.Quote(assignment.Root)}."
                    + Spelling.Hint(assignment.Root, problem.Layout.Names.Variables.Select(slot => slot.Name)));

    private static double StartOf(Axis axis) => axis.IsFixed ? axis.ValueAt(axis.Lower)
        : axis.Variable.Start is { } start ? axis.Allowed(start) : double.NaN;

    private static double ValueIn(Point best, int place, Variable own, string path) => (best.LabelAt(place), own.Choices) switch
    {
        (null, null) => best[place],
        ({ } label, { } labels) when labels.Contains(label) => labels.ToList().IndexOf(label) + 1,
        var (label, _) => throw new InvalidInputException(
            $"In '{path}', {own.Name} is {(label is null ? "a number" : Location.Quote(label))}, which it cannot be here."),
    };
}
