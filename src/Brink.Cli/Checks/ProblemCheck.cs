using Brink.Cli.Results;
using Brink.Modeling.Simulators;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.Reports;
using Brink.Searching;

namespace Brink.Cli.Checks;

/// <summary>A problem as it is understood, with one evaluation at its start.</summary>
/// <param name="Summary">The problem.</param>
/// <param name="Start">The evaluation.</param>
/// <param name="Simulator">What its simulator was told and answered, if it has one.</param>
/// <param name="Repeats">Whether its simulator gave the same answer again.</param>
/// <param name="LongNumbers">How its simulator took the longest numbers.</param>
internal sealed record ProblemCheck(
    ProblemSummary Summary, RunOutcome Start, SimulatorCheck Simulator, RepeatCheck Repeats, LongNumberCheck LongNumbers)
{
    /// <summary>Throws the <see cref="InvalidInputException"/> that solving would.</summary>
    public static void Validate(Problem problem, SolveOptions options) => _ = new Run(problem, options, RunSetup.Plain);

    /// <summary>Evaluates the start, with the middle of the range for each variable that has none.</summary>
    /// <param name="problem">If its model is random, the one answer is taken as it is.</param>
    /// <param name="cancellation">Interrupts it.</param>
    /// <param name="seed">The run's seed, which decides the model's.</param>
    public static Result EvaluateStart(Problem problem, CancellationToken cancellation, long seed = 0)
    {
        var solver = new Solver("check", "", _ =>
            new OnePoint(problem.Layout.Space.HasStart ? null : Run.StartPoint(problem.Layout)))
        {
            HandlesFronts = true,
        };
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

    public IEnumerable<Block> Blocks() =>
    [
        new Heading(Start.Title),
        .. Summary.Blocks(),
        new Heading(Summary.File.Problem.Layout.Space.HasStart ? "At the start point"
            : "At the middle of the ranges, as no start is given"),
        new Facts([("Point", Verdict(Start.Result)), ResultBlocks.ObjectiveFact(Start.Result)]),
        .. ResultBlocks.PointOf(Start.Result), .. Simulator.Blocks(), .. Repeats.Blocks(), .. LongNumbers.Blocks(),
    ];

    public string Json() => JsonText.Of(json =>
    {
        Summary.Write(json);
        ResultJson.WritePoint(json, Start.Result);
        json.WriteNumber("evaluations", Start.Result.Evaluations);
        json.WriteNumber("failed", Start.Result.Failed);
        json.WriteNumber("rejected", Start.Result.Rejected);
        json.WriteString("first_failure", Start.Result.FirstFailure);
        json.Strings("warnings", Summary.File.Warnings.Concat(Repeats.Warnings));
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
