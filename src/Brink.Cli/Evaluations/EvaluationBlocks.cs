using Brink.Cli.Results;
using Brink.Evaluating;
using Brink.Modeling.Data;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Cli.Evaluations;

/// <summary>What evaluate found, for people.</summary>
internal sealed class EvaluationBlocks(SampleSet sampleSet)
{
    private const int MeanDigits = 6;
    private const int MostRows = 50;
    private const int MostWarnings = 10;
    private const int MostOutputColumns = 4;
    private const int MostBrokenNamed = 3;
    private const int LongestFailure = 2000;

    private Problem Problem => sampleSet.Problem;

    private bool IsScattered => sampleSet.Scatter.Count > 0;

    private IEnumerable<string> ObjectiveNames =>
        Problem.Objectives is [] ? ["objective"] : Problem.Objectives.Select(objective => objective.Name);

    private IEnumerable<string> OutputNames =>
        Problem.Layout.Names.Outputs.SelectMany(slot => slot.Elements).Select(element => element.Name);

    public IEnumerable<Block> OfPoint(EvaluatedPoint point) =>
    [
        new Facts([("Result", Verdict(point)), .. sampleSet.IsRepeated ? PassRate(point) : ObjectiveFacts(point), .. Work()]),
        Variables(point.Variables),
        .. sampleSet.IsRepeated ? Spreads("Objective", ObjectiveNames.Zip(point.Objectives)) : [],
        .. Spreads("Output", OutputNames.Zip(point.Outputs)),
        Constraints(point),
        .. Warnings([.. point.Warnings]),
    ];

    public IEnumerable<Block> OfTable(IReadOnlyList<TableRow> rows)
    {
        var points = sampleSet.Points;
        var outputs = Problem.Layout.Names.OutputCount <= MostOutputColumns
            ? OutputNames.Index().Where(output => !ObjectiveNames.Contains(output.Item)).ToArray() : [];
        string[] Cells(TableRow row, EvaluatedPoint point) =>
        [
            TypedNumber.Text(row.At.Line),
            .. point.Objectives.Concat(outputs.Select(output => point.Outputs[output.Index]))
                .Select(each => Figures.Number(each.Mean, MeanDigits)),
            sampleSet.IsRepeated ? Figures.Percent(point.PassRate, 1) : "",
            sampleSet.IsRepeated ? TextOf(point.PassRateInterval) : "",
            point.Repeats == 0 ? "not evaluated" : point.Feasible ? "feasible" : "NOT FEASIBLE",
            Causes(point),
        ];
        string[] numbers = ["Line", .. ObjectiveNames, .. outputs.Select(output => output.Item), "Pass rate", "95% interval"];
        return
        [
            new Facts(
            [
                ("Result", $"{Figures.Count(points.Count(point => point.Feasible))} of {Figures.Count(points.Length, "point")} "
                    + (IsScattered ? "feasible in every repeat" : "feasible")),
                .. Work(),
            ]),
            new Table(
                [.. Column.Numerics(numbers), "Result", "Broken"],
                [.. rows.Zip(points, Cells).Take(MostRows)]).WithoutBlankColumns(),
            .. Remainder(points.Length, "point"),
            .. Warnings([.. rows.Zip(points).SelectMany(each => each.Second.Warnings.Select(each.First.At.Note))]),
        ];
    }

    private static string TextOf(Interval rate) => $"{Figures.Percent(rate.Low, 1)} to {Figures.Percent(rate.High, 1)}";

    private static IEnumerable<(string, string)> PassRate(EvaluatedPoint point) =>
        [("Pass rate", $"{Figures.Percent(point.PassRate, 1)}, with a 95% interval of {TextOf(point.PassRateInterval)}")];

    private static IEnumerable<Block> Remainder(int count, string noun) => count <= MostRows ? []
        : [new Paragraph($"The first {MostRows} of {Figures.Count(count, noun)} are shown. --csv and --json give all.")];

    private static IEnumerable<Block> Warnings(string[] warnings) => warnings.Take(MostWarnings)
        .Concat(warnings.Length > MostWarnings ? [$"There are {Figures.Count(warnings.Length - MostWarnings)} more."] : [])
        .Select(text => new Paragraph($"Warning: {text}"));

    private string Verdict(EvaluatedPoint point) => point switch
    {
        { Repeats: 0 } => "not evaluated",
        _ when sampleSet.IsRepeated => point switch
        {
            _ when IsScattered && point.IsAllowed => "",
            { Feasible: false } => "NOT FEASIBLE: ",
            _ => point.Passed == point.Repeats ? "feasible: " : "feasible in the mean, with 95% confidence: ",
        } + $"{Figures.Count(point.Passed)} of {Figures.Count(point.Repeats, "repeat")} passed",
        { Feasible: true } => "feasible",
        { Rejected: > 0 } => $"NOT FEASIBLE: not evaluated, as it breaks a hard constraint ({Causes(point)})",
        { Failed: > 0 } => "NOT FEASIBLE: the evaluation failed",
        { Passed: > 0 } => "NOT FEASIBLE: it meets the constraints, but a variable cannot have its value",
        _ => $"NOT FEASIBLE: it breaks {Causes(point)}",
    };

    // The commonest first.
    private string Causes(EvaluatedPoint point)
    {
        string[] causes = [.. point.Constraints.Select(constraint => (constraint.Name, Count: constraint.Broken))
            .Append((Name: "(failed)", Count: point.Failed)).Where(cause => cause.Count > 0)
            .OrderByDescending(cause => cause.Count)
            .Select(cause => !sampleSet.IsRepeated ? cause.Name
                : $"{cause.Name} {Figures.Percent((double)cause.Count / point.Repeats)}")];
        return string.Join(", ", causes.Take(MostBrokenNamed)) + (causes.Length > MostBrokenNamed ? ", ..." : "");
    }

    private IEnumerable<(string, string)> ObjectiveFacts(EvaluatedPoint point) => Problem.Objectives is []
        ? [("Objective", Figures.Number(point.Objective))]
        : ObjectiveNames.Select((name, k) =>
            (k == 0 ? "Objectives" : "", $"{name} = {Figures.Number(point.Objectives[k].Mean)}"));

    private IEnumerable<(string, string)> Work()
    {
        var points = sampleSet.Points;
        var failed = points.Sum(point => (long)point.Failed);
        var rejected = points.Sum(point => (long)point.Rejected);
        if (Problem.Parts.Origin?.Assignments is [_, ..] set)
        {
            yield return ("Set", string.Join(", ", set));
        }

        if (IsScattered)
        {
            yield return ("Scatter", string.Join(", ", sampleSet.Scatter));
        }

        if (sampleSet.Finished < sampleSet.Total)
        {
            yield return ("Stopped", $"early, after {Figures.Count(sampleSet.Finished)} of {Figures.Count(sampleSet.Total)}");
        }

        yield return ("Evaluations", Figures.Count(points.Sum(point => (long)point.Repeats) - rejected)
            + (failed > 0 ? $", of which {Figures.Count(failed)} failed" : "")
            + (rejected > 0 ? $"; {Figures.Count(rejected, "point")} rejected by a hard constraint" : ""));
        if (points.Select(point => point.FirstFailure).FirstOrDefault(text => text is not null) is { } failure)
        {
            yield return ("First failure", failure.Length > LongestFailure ? failure[..LongestFailure] + "…" : failure);
        }

        if (IsScattered || Problem.Parts.IsRandom)
        {
            yield return ("Seed", TypedNumber.Text(sampleSet.Seed));
        }
    }

    private Table Variables(Point point) => new(
        ["Variable", Column.Numeric("Value"), "Range"],
        [.. Problem.Layout.Space.Axes.Select((axis, i) =>
            new[] { axis.Variable.Name, point.LabelAt(i) ?? TypedNumber.Text(point[i] + 0.0), VariableText.RangeOf(axis) })]);

    // Under tolerances the extremes matter, and under noise how well the mean is known.
    private IEnumerable<Column> ColumnsOf(string single, string mean) => Column.Numerics(
        IsScattered ? [mean, "Deviation", "Least", "Greatest"]
        : sampleSet.IsRepeated ? [mean, "Deviation", "95% interval"] : [single]);

    private string[] CellsOf(SampleSummary summary, int digits)
    {
        if (!sampleSet.IsRepeated)
        {
            return [Figures.Number(summary.Mean, digits)];
        }

        string[] middle = [Figures.Number(summary.Mean, Math.Min(digits, MeanDigits)), Figures.Number(summary.Deviation, 3)];
        var (low, high) = IsScattered ? new(summary.Min, summary.Max) : summary.MeanInterval;
        string[] ends = [Figures.Number(low, 4), Figures.Number(high, 4)];
        return IsScattered ? [.. middle, .. ends] : [.. middle, double.IsNaN(low) ? Figures.None : string.Join(" to ", ends)];
    }

    private IEnumerable<Block> Spreads(string title, IEnumerable<(string Name, SampleSummary Summary)> quantities) =>
    [
        new Table([title, .. ColumnsOf("Value", "Mean")],
            [.. quantities.Take(MostRows).Select(each => (string[])[each.Name, .. CellsOf(each.Summary, digits: 10)])]),
        .. Remainder(quantities.Count(), "output"),
    ];

    private Table Constraints(EvaluatedPoint point) => new Table(
        [
            "Constraint", sampleSet.IsRepeated ? Column.Numeric("Broken") : "State", .. ColumnsOf("Margin", "Mean margin"),
            Column.Numeric("Worst index"),
        ],
        [.. point.Constraints.Select(constraint => (string[])
        [
            constraint.Name, StateOf(constraint, point.Repeats), .. CellsOf(constraint.Margin, digits: 4),
            constraint.WorstIndex is { } index ? TypedNumber.Text(index) : "",
        ])]).WithoutBlankColumns();

    private string StateOf(EvaluatedConstraint constraint, int repeats) => constraint switch
    {
        { Violation: double.NaN } => "unknown",
        _ when sampleSet.IsRepeated =>
            $"{Figures.Count(constraint.Broken)} ({Figures.Percent((double)constraint.Broken / repeats, 1)})",
        { Satisfied: true } => "ok",
        _ => "BROKEN",
    };
}
