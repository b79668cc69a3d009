using Brink.Cli.Results;
using Brink.Modeling.Text;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.Reports;
using Brink.Runs.Settings;
using Brink.Searching;

namespace Brink.Cli.Checks;

/// <summary>A problem as it is understood, with one evaluation at its start.</summary>
/// <param name="File">The problem.</param>
/// <param name="Options">What its [solver] section gives.</param>
/// <param name="Start">The evaluation.</param>
/// <param name="Simulator">What its simulator was told and answered, if it has one.</param>
/// <param name="LongNumbers">How its simulator took the longest numbers.</param>
internal sealed record ProblemCheck(
    ProblemFile File, SolveOptions Options, RunOutcome Start, SimulatorCheck Simulator, LongNumberCheck LongNumbers)
{
    private const int LongestList = 200;

    /// <summary>Throws the <see cref="InvalidInputException"/> that solving would.</summary>
    public static void Validate(Problem problem, SolveOptions options) => _ = new Run(problem, options, RunSetup.Plain);

    /// <summary>Evaluates the start, with the middle of the range for each variable that has none.</summary>
    public static Result EvaluateStart(Problem problem, CancellationToken cancellation)
    {
        var solver = new Solver("check", "", _ =>
            new OnePoint(problem.Layout.Space.HasStart ? null : Run.StartPoint(problem.Layout)));
        return Optimizer.Solve(problem, new() { Solver = solver, Seed = 0, MaxEvals = 1 }, cancellation);
    }

    public IEnumerable<Block> Blocks()
    {
        var (problem, result) = (File.Problem, Start.Result);
        yield return new Heading(Start.Title);
        yield return new Facts([.. Understanding()]);
        yield return new Table(
            ["Constraint", "Kind", "Rule"],
            [.. problem.Constraints.Select((constraint, i) =>
                new[] { constraint.Name, KindOf(i), OneLine(File.ConstraintTexts[i]) })]);
        yield return new Heading(problem.Layout.Space.HasStart ? "At the start point"
            : "At the middle of the ranges, as no start is given");
        yield return new Facts([("Point", Verdict(result)), ("Objective", ResultBlocks.ObjectiveOf(result))]);
        foreach (var block in ResultBlocks.PointOf(result).Concat(Simulator.Blocks()).Concat(LongNumbers.Blocks()))
        {
            yield return block;
        }
    }

    public string Json() => JsonText.Of(json =>
    {
        json.WriteString("name", File.Problem.Name);
        json.WriteString(File.Problem.IsMaximized ? "maximize" : "minimize", File.ObjectiveText);
        ResultJson.WritePoint(json, Start.Result);
        json.WriteNumber("evaluations", Start.Result.Evaluations);
        json.WriteNumber("failed", Start.Result.Failed);
        json.WriteNumber("rejected", Start.Result.Rejected);
        json.WriteString("first_failure", Start.Result.FirstFailure);
        json.Strings("warnings", File.Warnings);
        Simulator.Write(json);
        LongNumbers.Write(json);
        if (Start.Error is { } error)
        {
            json.WriteString("error", error);
        }
    });

    private static string Verdict(Result result) => result switch
    {
        { Feasible: true } => "feasible",
        { FirstFailure: { } failure } => $"FAILED: {failure}",
        { Rejected: > 0 } => "rejected by a hard constraint, and so not evaluated",
        { Evaluations: 0 } => "not evaluated",
        _ => "not feasible, which a start need not be",
    };

    private static string OneLine(string formula) =>
        string.Join(' ', formula.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private IEnumerable<(string, string)> Understanding()
    {
        var space = File.Problem.Layout.Space;
        var free = Array.FindAll(space.Axes, axis => !axis.IsFixed);
        (int Count, string Kind)[] kinds =
        [
            (free.Count(axis => !axis.IsDiscrete), "real"),
            (free.Count(axis => axis.IsDiscrete && !axis.IsUnordered), "discrete"),
            (free.Count(axis => axis.IsUnordered), "unordered"), (space.Axes.Length - free.Length, "fixed"),
        ];
        yield return (File.Problem.IsMaximized ? "Maximise" : "Minimise", PlainText.Shorten(OneLine(File.ObjectiveText), 2000));
        yield return ("Variables",
            string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{Figures.Count(kind.Count)} {kind.Kind}")));
        if (space.Equalities is { Dependents: [_, ..] dependents })
        {
            var names = string.Join(", ", dependents.Select(dependent => space.Axes[dependent.Place].Variable.Name));
            yield return ("Computed", $"{PlainText.Shorten(names, LongestList)}, from the hard equalities");
        }

        yield return ("Constraints", Figures.Count(File.Problem.Constraints.Count));
        if (File.SolverSettings.Count > 0)
        {
            yield return ("Settings",
                string.Join(", ", SettingTable.ToText(Options).Select(setting => $"{setting.Key} {setting.Value}")));
        }

        if (File.Reference is { Objective: { } objective } reference)
        {
            yield return ("Best known",
                Figures.Number(objective) + (reference.Source is { } source ? $" ({OneLine(source)})" : ""));
        }
    }

    private string KindOf(int index)
    {
        var (constraint, layout) = (File.Problem.Constraints[index], File.Problem.Layout);
        var rows = layout.RowsOf[index].GetOffsetAndLength(layout.Rows.Length).Length;
        var kind = constraint.Kind switch
        {
            ConstraintKind.Equality when constraint.Hard => "equality",
            ConstraintKind.Equality =>
                $"equality within {TypedNumber.Text(constraint.Tolerance ?? File.Problem.EqualityTolerance)}",
            ConstraintKind.PassFail => "pass/fail",
            _ => "inequality",
        };
        return (constraint.Hard ? "hard " : "") + kind + (rows == 1 ? "" : $", {Figures.Count(rows)} parts");
    }

    /// <summary>Offers one batch and stops. The runner evaluates a start that the user gave without being asked.</summary>
    private sealed class OnePoint(Batch? point) : ISolver
    {
        public Status? Stop { get; private set; } = point is null ? Status.Converged : null;

        public void Learn(Batch batch)
        {
        }

        public Batch? Ask() => point;

        public void Tell(Batch batch) => Stop = Status.Converged;
    }
}
