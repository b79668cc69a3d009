using Brink.Cli.Results.Fronts;
using Brink.Cli.Results.Review;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Cli.Results;

/// <summary>A run's result for people.</summary>
internal static class ResultBlocks
{
    private const int LongestFailure = 2000;
    private const int MostPriceNotes = 2;

    public static IEnumerable<Block> Of(RunOutcome outcome) =>
    [
        new Heading(outcome.Title), Summary(outcome), .. PointOf(outcome.Result), .. FrontBlocks.ForTerminal(outcome),
        .. PriceNotes.Of(outcome.Result).Take(outcome.Result is { Front: [], Noise: null } ? MostPriceNotes : 0)
            .Select(note => new Paragraph(note)),
        .. Warnings(outcome.Result), .. outcome.Notes.Select(note => new Paragraph(note)),
        .. outcome is { Extension: { } command, Result.Status: Status.Budget }
            && outcome.Result.Outlook.Verdict != OutlookVerdict.Settled
            ? [new Paragraph($"To go on: {command}")] : Array.Empty<Block>(),
    ];

    // The summary has the conflict already.
    public static IEnumerable<Block> Warnings(Result result) =>
        result.Warnings.Where(text => text != result.Diagnosis?.Warning).Select(text => new Paragraph($"Warning: {text}"));

    public static Facts Summary(RunOutcome outcome)
    {
        var result = outcome.Result;
        List<(string, string)> facts =
        [
            ("Result", result.Feasible && outcome.Picking is { IsMet: false } miss ? $"RULE NOT MET: {miss.Regret}"
                : Verdict(result)),
            .. result.Objectives.Count > 0 ? FrontBlocks.Facts(outcome) : [],
            ObjectiveFact(result),
        ];
        if (result.Diagnosis is { } conflict)
        {
            facts.Add(("Conflict", conflict.Note));
            facts.AddRange(ConflictBlocks.Remedy(result) is { } remedy ? [("Remedy", remedy)] : []);
        }

        if (result.Noise is { } noise)
        {
            facts.Add(("Replicates", ReplicatesOf(noise, result.Objectives.Count > 0 ? "first objective" : "objective")));
        }
        else if (result.Repeatable == true)
        {
            facts.Add(("Noise", "none seen: a repeated point gave the same answer"));
        }

        if (outcome.Reference is { } reference)
        {
            facts.Add(("Best known", Figures.Number(reference)));
        }

        if (result is { Fit: { } fit, ResidualDeviation: { } deviation })
        {
            facts.Add(("Residuals", $"{Figures.Count(fit.Count)}, with a deviation of {Figures.Number(deviation, 4)} on "
                + $"{Figures.Count(fit.DegreesOfFreedom, "degree")} of freedom"));
        }

        if (!outcome.IsOfExperiments)
        {
            facts.Add(("Stopped", $"{StatusName.Of(result.Status)}: {Explain(result.Status)}"));
        }

        facts.Add(("Outlook", result.Outlook.Statement));
        facts.Add(("Evaluations", CountsOf(result)));
        if (result.Reused > 0)
        {
            facts.Add(("Reused", Figures.Count(result.Reused, "point")
                + (result is { BestEvaluation: 0, Evidence.AnsweredCount: > 0 } ? ", among them the one below" : "")));
        }

        if (result.FirstFailure is { } failure)
        {
            facts.Add(("First failure", failure.Length > LongestFailure ? failure[..LongestFailure] + "…" : failure));
        }

        facts.Add(("Solver", $"{result.Solver}, seed {TypedNumber.Text(result.Seed)}"));
        if (outcome.Assignments.Count > 0)
        {
            facts.Add(("Set", PlainText.Safe(string.Join(", ", outcome.Assignments))));
        }

        if (outcome.RunFile is { } path)
        {
            facts.Add(("Run file", PlainText.Safe(path)));
        }

        return new(facts);
    }

    /// <summary>The tables of the point's variables, outputs and constraints. Those without rows are not shown.</summary>
    public static IEnumerable<Block> PointOf(Result result) => [Variables(result), Outputs(result), Constraints(result)];

    public static (string, string) ObjectiveFact(Result result) =>
        (result.Objectives.Count > 0 ? "Objectives" : "Objective", ObjectiveOf(result));

    public static string ObjectiveOf(Result result) => result.Objectives.Any(double.IsFinite) ? FrontBlocks.ObjectivesOf(result)
        : double.IsNaN(result.Objective) ? "none"
        : $"{Figures.Number(result.Objective)} ({Direction.Of(result.Problem.IsMaximized)})";

    private static string Verdict(Result result) => result switch
    {
        { Feasible: true, Noise: null } => "feasible",
        { Feasible: true } => "feasible in the mean, with 95% confidence",
        { Violation: 0 } => "NOT CONFIRMED: the point below is the most promising, and may be feasible",
        { Noise: not null } when double.IsFinite(result.Violation) =>
            "NOT FEASIBLE: the point below is the most promising",
        { Noise.Replicates: > 0 } => "NOT FEASIBLE: the model failed in every replicate of the point below",
        _ when double.IsFinite(result.Violation) => "NOT FEASIBLE: the point below misses the constraints least",
        { Evaluations: 0 } => "NOT FEASIBLE: no point was evaluated",
        _ => "NOT FEASIBLE: no evaluation gave a valid answer",
    };

    private static string ReplicatesOf(NoiseResult noise, string objective) => Figures.Count(noise.Replicates)
        + (noise.FailedReplicates > 0 ? $", of which {Figures.Count(noise.FailedReplicates)} failed" : "")
        + (TextOf(noise.ObjectiveInterval, digits: 7) is [_, ..] text ? $"; the {objective}'s 95% interval is {text}" : "");

    private static string TextOf(Interval? interval, int digits) => interval is { Low: not double.NaN } known
        ? $"{Figures.Number(known.Low, digits)} to {Figures.Number(known.High, digits)}"
        : "";

    private static string Explain(Status status) => status switch
    {
        Status.Target => "a feasible point reached the target",
        Status.Converged => "the solver expects no further progress",
        Status.Exhausted => "every point was tried",
        Status.Budget => "the limit on evaluations, time or generations was reached",
        Status.Stalled => "nearly every new point was rejected or known already",
        Status.Cancelled => "the run was interrupted",
        Status.Diverging => "the objective kept improving as a variable ran off; a bound or a constraint may be missing",
        Status.Flat => "nothing changes near the start, and no better point was found; give a start at which the model "
            + "responds, or bounds around such a place",
        Status.Failed => "the run could not go on",
        _ => "the run has not ended",
    };

    private static string CountsOf(Result result) => Figures.Count(result.Evaluations)
        + (result.Elapsed > TimeSpan.Zero ? $" in {Figures.Time(result.Elapsed)}" : "")
        + (result.Failed > 0 ? $", of which {Figures.Count(result.Failed)} failed" : "")
        + (result.Rejected > 0 ? $"; {Figures.Count(result.Rejected, "point")} rejected unevaluated" : "");

    // Values keep every digit: rounded, a point on the edge of a constraint would no longer be feasible.
    public static Table Variables(Result result) => new Table(
        ["Variable", Column.Numeric("Value"), Column.Numeric("Standard error"), "Range", "At"],
        [.. result.Problem.Layout.Space.Axes.Select((axis, i) => new[]
        {
            axis.Variable.Name, result.Variables.LabelAt(i) ?? TypedNumber.Text(result.Variables[i] + 0.0),
            result.Fit?.StandardErrors?[i] is { } error && double.IsFinite(error) ? Figures.Number(error, 3) : "",
            VariableText.RangeOf(axis), VariableText.BoundAt(result.Surroundings, i),
        })]).WithoutBlankColumns();

    public static Table Outputs(Result result) => new(
        ["Output", Column.Numeric("Value")],
        [.. result.Problem.Layout.Names.Outputs.Select(slot =>
            new[] { slot.Name, ValuesOf(result.Variables.Array(slot.Name).ToArray()) })]);

    private static string ValuesOf(double[] values) => values.Length == 1 || values.All(double.IsNaN) ? Figures.Number(values[0])
        : values.Length <= 5 ? string.Join(", ", values.Select(value => Figures.Number(value, 6)))
        : $"{Figures.Count(values.Length)} values, {Figures.Number(values.Min(), 6)} to {Figures.Number(values.Max(), 6)}";

    public static Table Constraints(Result result) => new Table(
        ["Constraint", "State", .. Column.Numerics(["Margin", "95% interval", "Pass rate", "Worst index", "Shadow price"]),
            "In the conflict"],
        [.. result.Constraints.Select((constraint, c) => new[]
        {
            constraint.Name,
            constraint.State,
            Figures.Number(constraint.Margin, 4),
            TextOf(constraint.MarginInterval, digits: 3),
            constraint.PassRate is { } rate and not double.NaN ? Figures.Number(rate, 3) : "",
            constraint.WorstIndex is { } index ? TypedNumber.Text(index) : "",
            constraint.ShadowPrice is { } price ? Figures.Number(price, 4) : "",
            result.Diagnosis?.Members.Contains(c) == true ? "yes" : "",
        })]).WithoutBlankColumns();
}
