using System.Diagnostics.CodeAnalysis;
using Brink.Judging;
using Brink.Problems;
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
    private readonly FrontKeeper? _keeper;
    private readonly Influence?[] _influences = new Influence?[ProblemParts.MostObjectives];
    private readonly string[] _noiseWarnings = [];
    private string[]? _warnings;

    internal Result(
        Problem problem, Incumbent best, Evidence evidence, double[]? shadowPrices, Confirmation? confirmation = null,
        FrontKeeper? front = null)
    {
        Problem = problem;
        Evidence = evidence;
        _keeper = front;
        History = best.History.ToArray();
        Repeatable = confirmation?.IsRepeatable;
        Front = [.. front?.Entries(confirmation).Select(entry => new FrontPoint(entry, evidence)) ?? []];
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
        Problem problem, ReportedPoint point, IEnumerable<FrontEntry> front, Evidence evidence, Improvement[] history,
        string[] warnings)
    {
        Problem = problem;
        Evidence = evidence;
        _noiseWarnings = warnings;
        History = history;
        Front = [.. front.Select(entry => new FrontPoint(entry, evidence))];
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
    public IReadOnlyList<string> Warnings => _warnings ??=
    [
        .. TrustWarnings.Of(this), .. _noiseWarnings, .. Fit?.Warnings ?? [],
        .. _keeper is null ? [] : FrontWarnings.Of(this, _keeper),
    ];

    /// <summary>How many points the run started from, which are not among its <see cref="Evaluations"/>.</summary>
    public long Reused => Evidence.Reused;

    /// <summary>
    /// Each variable's share of the objective's variation over the ranges, from 0 to 1, by its name as in "x[1]". Of several
    /// objectives it describes the first. It is estimated from the run's points when it is first read, and is null where they
    /// are too few or no model fits them.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Influence => field ??= InfluenceOn(0).Shares is { } shares
        ? Problem.Variables.Index().ToDictionary(each => each.Item.Name, each => shares[each.Index])
        : null;

    /// <summary>R² of the model behind <see cref="Influence"/>, on points left out of it; null if there is none.</summary>
    public double? InfluenceFit => InfluenceOn(0).Fit;

    /// <summary>
    /// With no feasible point, the names of a smallest set of constraints that no evaluated point met together. It is empty
    /// otherwise, and where the points are too few to tell.
    /// </summary>
    public IReadOnlyList<string> Conflict => [.. Diagnosis?.Members.Select(c => Constraints[c].Name) ?? []];

    /// <summary>
    /// With no feasible point, the constraints that would each give one if their limit alone were loosened, and by how much.
    /// The amounts are those of evaluated points, so less may do.
    /// </summary>
    public IReadOnlyDictionary<string, double> Relaxations => Constraints.Index()
        .Select(each => (each.Item.Name, Move: Diagnosis?.RelaxationOf(each.Index)))
        .Where(each => each.Move is not null).ToDictionary(each => each.Name, each => each.Move!.Value);

    /// <summary>Whether more evaluations are likely to help.</summary>
    public RunOutlook Outlook => field ??= OutlookReview.Of(this);

    /// <summary>
    /// For a fit, each variable's standard error, read as <see cref="Variables"/> is. It is NaN for one that is fixed,
    /// discrete, on a bound or not determined by the data. Null unless the default solver has measured gradients at the point.
    /// </summary>
    public Point? StandardErrors => field ??= Fit?.StandardErrors is { } errors ? Point.Of(Problem.Layout.Names, errors) : null;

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

    internal Evidence Evidence { get; }

    internal Surroundings Surroundings { get; private set; }

    internal double[] Rows { get; private set; }

    /// <summary>Null unless the default solver has searched for one objective, and its run has been closed in order.</summary>
    internal SearchEnds? Ends { get; init; }

    /// <summary>Null once any point has been feasible, and while none has been judged.</summary>
    internal Conflict? Diagnosis => field ??= Feasible || Evidence.Breaches is not { Count: > 0 } ? null
        : new(Evidence, Status);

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
        picked._warnings = null;
        picked.Describe(ReportedPoint.Of(Problem.Layout, point.Entry), shadowPrices: null);
        return picked;
    }

    /// <summary>One line for people: the status, whether the point is feasible, its objective and its variables.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Status}, {(Feasible ? "feasible" : "NOT FEASIBLE")}: {ObjectiveText} at {Variables} after {Evaluations} evaluation")
        + (Evaluations == 1 ? "" : "s") + (Front.Count > 1 ? $", one of {Front.Count} points on the front" : "");

    /// <summary>The variables' influence on one of several objectives, or on the only one.</summary>
    /// <param name="objective">Its place.</param>
    /// <param name="formulas">The problem with its formulas, where this result has only its description.</param>
    internal Influence InfluenceOn(int objective, Problem? formulas = null) =>
        _influences[objective] ??= Results.Influence.Of(Evidence, Variables.Variables, objective, (formulas ?? Problem).Layout);

    /// <summary>The result of a run that has failed, and none of whose answers can be trusted.</summary>
    internal Result WithoutPoint() => new(Problem, new(Problem.Layout), Evidence.None(Problem.Layout), shadowPrices: null)
    {
        Status = Status.Failed,
        Evaluations = Evaluations,
        Solver = Solver,
        Seed = Seed,
        Elapsed = Elapsed,
    };

    [MemberNotNull(nameof(Variables), nameof(Objectives), nameof(Constraints), nameof(Surroundings), nameof(Rows))]
    private void Describe(ReportedPoint point, double[]? shadowPrices)
    {
        var layout = Problem.Layout;
        Objective = point.Objective;
        Objectives = layout.ObjectivesIn(point.Rows);
        Violation = point.Violation;
        Feasible = Violation == 0;
        BestEvaluation = point.Number;
        Variables = point.NewPoint(layout);
        Rows = point.Rows;
        Surroundings = new(Evidence, point);
        Constraints = point.Constraints(Evidence, Surroundings, shadowPrices);
        Noise = point.IsNoisy ? new(layout, point.Estimate) : null;
    }
}
