using Brink.Judging;
using Brink.Results;
using Brink.Searching;

namespace Brink;

/// <summary>
/// What a run found: the best feasible point that it evaluated, or else the one with the least summed violation. A point whose
/// verdicts are all true comes before one with a false verdict, and of those, one with more of its numbers comes first.
/// Under <see cref="Noise"/> it is the point that the search ended on, and its numbers are means. Check <see cref="Feasible"/>
/// before using it.
/// </summary>
public sealed class Result
{
    private readonly string[] _noiseWarnings = [];

    internal Result(Problem problem, Incumbent best, RowScales scales, double[]? shadowPrices, Confirmation? confirmation = null)
    {
        var layout = problem.Layout;
        (Problem, Objective, Violation, BestEvaluation) = (problem, best.Objective, best.Violation, best.Number);
        History = best.History.ToArray();
        Variables = new Point(layout.Names);
        best.Point.Variables.CopyTo(Variables.Variables, 0);
        best.Point.Outputs.Values.CopyTo(Variables.Outputs.Values, 0);
        double[] rows = [.. best.Rows];
        layout.Space.Equalities?.WriteMisses(best.Point.Variables, rows);
        var noise = confirmation is { IsNoisy: true } ? confirmation : null;
        Constraints = [.. layout.RowsOf.Select((_, i) => new ConstraintResult(layout, i, rows, scales, shadowPrices, noise))];
        Feasible = Violation == 0 && noise?.Vouches != false;
        Repeatable = confirmation?.IsRepeatable;
        if (noise is not null)
        {
            Noise = new(layout, noise.Reported);
            var hasPoint = double.IsFinite(Violation) || noise.Reported is not null;
            _noiseWarnings = hasPoint ? [.. NoiseWarnings.Of(noise, Constraints)] : [];
        }
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>Why the run stopped.</summary>
    public Status Status { get; internal init; }

    /// <summary>
    /// Whether the objective is finite, each inequality holds exactly as evaluated, and each equality within its tolerance.
    /// Under <see cref="Noise"/>, whether fresh replicates show with 95% confidence that all hold in the mean.
    /// </summary>
    public bool Feasible { get; }

    /// <summary>How far the point has been confirmed; null unless the model was said or found to be random.</summary>
    public NoiseResult? Noise { get; }

    /// <summary>Whether a point gave the same answer twice; null unless the default solver had reason to try.</summary>
    public bool? Repeatable { get; }

    /// <summary>The objective with its own sign, or NaN if the point has none.</summary>
    public double Objective { get; }

    /// <summary>The summed violation; infinite if no evaluation succeeded.</summary>
    public double Violation { get; }

    /// <summary>The point. Unlike one handed to a delegate, it may be kept.</summary>
    public Point Variables { get; }

    /// <summary>The model's outputs at the point, in order and with arrays spread out.</summary>
    public IReadOnlyList<double> Outputs => Variables.Outputs.Values.AsReadOnly();

    /// <summary>How each constraint stands, in the problem's order.</summary>
    public IReadOnlyList<ConstraintResult> Constraints { get; }

    /// <summary>How many points the model was given, the failed ones included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>How many evaluations gave no usable answer.</summary>
    public long Failed { get; internal init; }

    /// <summary>How many points a bound or a hard constraint turned away unevaluated.</summary>
    public long Rejected { get; internal init; }

    /// <summary>Why the first failed evaluation failed; null if none did.</summary>
    public string? FirstFailure { get; internal init; }

    /// <summary>The solver's name.</summary>
    public string Solver { get; internal init; } = "";

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; internal init; }

    /// <summary>How long the run took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The changes of the best point, in order. Past 4,096 of them, close neighbours are merged.</summary>
    public IReadOnlyList<Improvement> History { get; }

    /// <summary>What to know before trusting the point, as sentences. Empty after a clean run.</summary>
    public IReadOnlyList<string> Warnings => [.. _noiseWarnings, .. Fit?.Warnings ?? []];

    /// <summary>
    /// For a fit, each variable's standard error, read as <see cref="Variables"/> is. It is NaN for one that is fixed,
    /// discrete, on a bound or not determined by the data. Null unless the default solver has measured gradients at the point.
    /// </summary>
    public Point? StandardErrors
    {
        get
        {
            var errors = Fit?.StandardErrors is null ? null : new Point(Problem.Layout.Names);
            Fit?.StandardErrors?.CopyTo(errors!.Variables, 0);
            return errors;
        }
    }

    /// <summary>
    /// For a fit, √(sum of squares / degrees of freedom), with weights scaled to a mean of 1. Null for any other problem, and
    /// where there are no more residuals than parameters.
    /// </summary>
    public double? ResidualDeviation => Fit is { DegreesOfFreedom: > 0 } fit ? fit.Deviation : null;

    internal Fit? Fit { get; init; }

    /// <summary>The number of the evaluation that found the point; 0 if it was known beforehand.</summary>
    internal long BestEvaluation { get; }

    internal SolverTrace? Trace { get; init; }

    /// <summary>The variable or output of a name. An array's elements are named from 1, as in "x[1]".</summary>
    public double this[string name] => Variables[name];

    /// <summary>One line for people: the status, whether the point is feasible, its objective and its variables.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Status}, {(Feasible ? "feasible" : "NOT FEASIBLE")}: {Objective} at {Variables} after {Evaluations} evaluation")
        + (Evaluations == 1 ? "" : "s");

    /// <summary>The result of a run that has failed, and none of whose answers can be trusted.</summary>
    internal Result WithoutPoint() => new(Problem, new(Problem.Layout), new(Problem.Layout), shadowPrices: null)
    {
        Status = Status.Failed,
        Evaluations = Evaluations,
        Solver = Solver,
        Seed = Seed,
        Elapsed = Elapsed,
    };
}
