using System.Diagnostics.CodeAnalysis;
using Brink.Judging;
using Brink.Results;
using Brink.Searching;

namespace Brink;

/// <summary>
/// What a run found: the best feasible point that it evaluated, or else the one with the least summed violation. A point whose
/// verdicts are all true comes before one with a false verdict, and of those, one with more of its numbers comes first.
/// Under <see cref="Noise"/> it is the point that the search ended on, and its numbers are means. With several objectives it
/// is a compromise from the <see cref="Front"/>. Check <see cref="Feasible"/> before using it.
/// </summary>
public sealed class Result
{
    private readonly RowScales _scales;
    private readonly FrontKeeper? _keeper;
    private readonly string[] _noiseWarnings = [];

    internal Result(
        Problem problem, Incumbent best, RowScales scales, double[]? shadowPrices, Confirmation? confirmation = null,
        FrontKeeper? front = null)
    {
        Problem = problem;
        _scales = scales;
        _keeper = front;
        History = best.History.ToArray();
        Repeatable = confirmation?.IsRepeatable;
        Front = [.. front?.Entries(confirmation).Select(entry => new FrontPoint(problem.Layout, entry, scales)) ?? []];
        Chosen = Compromise.Of(Front);
        var noise = Chosen is null && confirmation is { IsNoisy: true } ? confirmation : null;
        Describe(Chosen is null ? ReportedPoint.Of(best, noise) : ReportedPoint.Of(problem.Layout, Chosen.Entry), shadowPrices);
        if (noise is not null)
        {
            Feasible &= noise.Vouches;
            var hasPoint = double.IsFinite(Violation) || noise.Reported is not null;
            _noiseWarnings = hasPoint ? [.. NoiseWarnings.Of(noise, Constraints)] : [];
        }
    }

    /// <summary>The standing of experiments, which no gate has judged. The point is described unless there is a front.</summary>
    internal Result(
        Problem problem, ReportedPoint point, IEnumerable<FrontEntry> front, RowScales scales, Improvement[] history,
        string[] warnings)
    {
        Problem = problem;
        _scales = scales;
        _noiseWarnings = warnings;
        History = history;
        Front = [.. front.Select(entry => new FrontPoint(problem.Layout, entry, scales))];
        Chosen = Compromise.Of(Front);
        Describe(Chosen is null ? point : ReportedPoint.Of(problem.Layout, Chosen.Entry), shadowPrices: null);
        Feasible &= Constraints.All(constraint => constraint.Satisfied);
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>Why the run stopped.</summary>
    public Status Status { get; internal init; }

    /// <summary>
    /// Whether the objective is finite, each inequality holds exactly as evaluated, and each equality within its tolerance.
    /// Under <see cref="Noise"/>, whether fresh replicates show with 95% confidence that all hold in the mean.
    /// </summary>
    public bool Feasible { get; private set; }

    /// <summary>How far the point has been confirmed; null unless the model was said or found to be random.</summary>
    public NoiseResult? Noise { get; private set; }

    /// <summary>Whether a point gave the same answer twice; null unless the default solver had reason to try.</summary>
    public bool? Repeatable { get; }

    /// <summary>The objective with its own sign, or NaN if the point has none. Of several, this is the first.</summary>
    public double Objective { get; private set; }

    /// <summary>The value of each of <see cref="Problem.Objectives"/> at the point; empty with one objective.</summary>
    public IReadOnlyList<double> Objectives { get; private set; }

    /// <summary>
    /// With several objectives, every feasible point that no other dominates, from the best in the first objective to the worst.
    /// Past 10,000 points it is thinned evenly. It is empty with one objective.
    /// </summary>
    public IReadOnlyList<FrontPoint> Front { get; }

    /// <summary>The summed violation; infinite if no evaluation succeeded.</summary>
    public double Violation { get; private set; }

    /// <summary>The point. Unlike one handed to a delegate, it may be kept.</summary>
    public Point Variables { get; private set; }

    /// <summary>The model's outputs at the point, in order and with arrays spread out.</summary>
    public IReadOnlyList<double> Outputs => Variables.Outputs.Values.AsReadOnly();

    /// <summary>How each constraint stands, in the problem's order.</summary>
    public IReadOnlyList<ConstraintResult> Constraints { get; private set; }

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
    public IReadOnlyList<string> Warnings =>
        [.. _noiseWarnings, .. Fit?.Warnings ?? [], .. _keeper is null ? [] : FrontWarnings.Of(this, _keeper)];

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

    /// <summary>The point of the front that this describes; null if the front is empty.</summary>
    internal FrontPoint? Chosen { get; private set; }

    internal Fit? Fit { get; init; }

    /// <summary>The number of the evaluation that found the point; 0 if it was known beforehand.</summary>
    internal long BestEvaluation { get; private set; }

    internal SolverTrace? Trace { get; init; }

    private object ObjectiveText => Objectives.Count > 0 ? Problem.Layout.Describe(Objectives) : Objective;

    /// <summary>The variable or output of a name. An array's elements are named from 1, as in "x[1]".</summary>
    public double this[string name] => Variables[name];

    /// <summary>
    /// The same result, describing the point of the front that is best in the first objective among those that meet a rule.
    /// Null if none does.
    /// </summary>
    public Result? Pick(Func<FrontPoint, bool> rule)
    {
        if (Front.FirstOrDefault(rule) is not { } point)
        {
            return null;
        }

        var picked = (Result)MemberwiseClone();
        picked.Chosen = point;
        picked.Describe(ReportedPoint.Of(Problem.Layout, point.Entry), shadowPrices: null);
        return picked;
    }

    /// <summary>One line for people: the status, whether the point is feasible, its objective and its variables.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Status}, {(Feasible ? "feasible" : "NOT FEASIBLE")}: {ObjectiveText} at {Variables} after {Evaluations} evaluation")
        + (Evaluations == 1 ? "" : "s") + (Front.Count > 1 ? $", one of {Front.Count} points on the front" : "");

    /// <summary>The result of a run that has failed, and none of whose answers can be trusted.</summary>
    internal Result WithoutPoint() => new(Problem, new(Problem.Layout), new(Problem.Layout), shadowPrices: null)
    {
        Status = Status.Failed,
        Evaluations = Evaluations,
        Solver = Solver,
        Seed = Seed,
        Elapsed = Elapsed,
    };

    [MemberNotNull(nameof(Variables), nameof(Objectives), nameof(Constraints))]
    private void Describe(ReportedPoint point, double[]? shadowPrices)
    {
        var layout = Problem.Layout;
        Objective = point.Objective;
        Objectives = layout.ObjectivesIn(point.Rows);
        Violation = point.Violation;
        Feasible = Violation == 0;
        BestEvaluation = point.Number;
        Variables = point.NewPoint(layout);
        Constraints = point.Constraints(layout, _scales, shadowPrices);
        Noise = point.IsNoisy ? new(layout, point.Estimate) : null;
    }
}
