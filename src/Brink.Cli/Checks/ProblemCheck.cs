using Brink.Cli.Results;
using Brink.Modeling.Simulators;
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
/// <param name="Repeats">Whether its simulator gave the same answer again.</param>
/// <param name="LongNumbers">How its simulator took the longest numbers.</param>
internal sealed record ProblemCheck(
    ProblemFile File, SolveOptions Options, RunOutcome Start, SimulatorCheck Simulator, RepeatCheck Repeats,
    LongNumberCheck LongNumbers)
{
    private const int LongestList = 200;

    /// <summary>Throws the <see cref="InvalidInputException"/> that solving would.</summary>
    public static void Validate(Problem problem, SolveOptions options) => _ = new Run(problem, options, RunSetup.Plain);

    /// <summary>Evaluates the start, with the middle of the range for each variable that has none.</summary>
    /// <param name="problem">If its model is random, the one answer is taken as it is.</param>
    /// <param name="cancellation">Interrupts it.</param>
    /// <param name="seed">The run's seed, which decides the model's.</param>
    public static Result EvaluateStart(Problem problem, CancellationToken cancellation, long seed = 0)
    {
        var solver = new Solver("check", "", _ =>
            new OnePoint(problem.Layout.Space.HasStart ? null : Run.StartPoint(problem.Layout)));
        return Optimizer.Solve(
            new(problem.Parts with { IsRandom = false }), new() { Solver = solver, Seed = seed, MaxEvals = 1 }, cancellation);
    }

    /// <summary>The same for a simulator that has answered before. If the run fails, its result says so.</summary>
    public static Result EvaluateAgain(Problem problem, CancellationToken cancellation, long seed = 0)
    {
        var model = (SimulatorModel)problem.Parts.Model!;
        var trusted = model with { Open = context => model.Open(context with { HasWorked = true, AnswersAreFinal = true }) };
        try
        {
            return EvaluateStart(new(problem.Parts with { Model = trusted }), cancellation, seed);
        }
        catch (RunFailedException failure)
        {
            return failure.Result;
        }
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
        Block[] rest = [.. ResultBlocks.PointOf(result), .. Simulator.Blocks(), .. Repeats.Blocks(), .. LongNumbers.Blocks()];
        foreach (var block in rest)
        {
            yield return block;
        }
    }

    public string Json() => JsonText.Of(json =>
    {
        json.WriteString("name", File.Problem.Name);
        json.WriteString(File.Problem.IsMaximized ? "maximize" : "minimize", File.ObjectiveTexts[0]);
        ResultJson.WritePoint(json, Start.Result);
        json.WriteNumber("evaluations", Start.Result.Evaluations);
        json.WriteNumber("failed", Start.Result.Failed);
        json.WriteNumber("rejected", Start.Result.Rejected);
        json.WriteString("first_failure", Start.Result.FirstFailure);
        json.Strings("warnings", File.Warnings.Concat(Repeats.Warnings));
        Simulator.Write(json);
        Repeats.Write(json);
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
        yield return (File.Problem.IsMaximized ? "Maximise" : "Minimise", PlainText.Shorten(OneLine(File.ObjectiveTexts[0]), 2000));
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
