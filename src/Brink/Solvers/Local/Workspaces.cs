using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Descending;

namespace Brink.Solvers.Local;

/// <summary>Gives each box its <see cref="SqpWorkspace"/>, and keeps those of the boxes that descents come back to.</summary>
internal sealed class Workspaces
{
    private readonly ScaledProblem _problem;
    private readonly LocalOptima _optima;
    private readonly AutoParts _parts;
    private SqpWorkspace? _learnt;

    public Workspaces(ScaledProblem problem, LocalOptima optima, AutoParts parts)
    {
        _problem = problem;
        _optima = optima;
        _parts = parts;
        if (IsDense(problem.Box.Count, problem.Scoring.FirstMember))
        {
            var logarithms = new UnitBox(problem.Context, takesLogs: parts.HasFlag(AutoParts.Logarithms));
            Plain = New(problem.Box);
            Logarithmic = logarithms.HasLogs ? New(logarithms) : null;
        }
    }

    /// <summary>That of the windows; null where the problem is too large for matrices.</summary>
    public SqpWorkspace? Plain { get; }

    public SqpWorkspace? Logarithmic { get; }

    public NearestSlopes Slopes { get; } = new();

    /// <summary>The greatest <see cref="NoiseEstimator.Length"/>.</summary>
    public double NoiseLength => Kept.Max(workspace => workspace?.Noise.Length ?? 0);

    public bool HaveNoise => Array.Exists(Kept, workspace => workspace?.Noise.IsPresent == true);

    private SqpWorkspace?[] Kept => [Plain, Logarithmic, _learnt];

    /// <summary>The functions that descents can model on a problem of this size.</summary>
    public static Scoring ScoringFor(SolverContext context, AutoParts parts)
    {
        var structure = parts.HasFlag(AutoParts.Structure) ? context.Structure : null;
        var n = context.Dimensions.Length;
        var scoring = context.NewScoring(structure, keepsPieces: false, parts.HasFlag(AutoParts.FreeFormulas));
        return structure is { Members.Length: > 0 and var members } && IsDense(n, scoring.FirstMember)
            && (long)(n + MemberOverhead) * members <= MostMemberDerivatives
            ? context.NewScoring(structure, keepsPieces: true, parts.HasFlag(AutoParts.FreeFormulas))
            : scoring;
    }

    public SqpWorkspace In(UnitBox box) => box == Plain?.Problem.Box ? Plain
        : box != _problem.Scale.Box ? New(box)
        : _learnt = box == _learnt?.Problem.Box ? _learnt : New(box);

    /// <summary>Where to descend after a change of label, which tends to multiply the functions and so the best sizes.</summary>
    public SqpWorkspace ForOtherLabels(SqpWorkspace present) => present == Plain ? Logarithmic ?? present : present;

    public SqpWorkspace Precise(UnitBox box) => New(box, isPrecise: true);

    /// <summary>Evaluates the start of a descent, in the windows, and its differences too if there is room.</summary>
    public Work<Evaluation> EvaluateStart(double[] x) => Plain is null || _problem.Room == 1
        ? _problem.Evaluate(x, "start")
        : Plain.Jacobian.EvaluateWithProbes(x, new double[x.Length], new(_problem.Box, radius: 1, movesIntegers: true), "start");

    private static bool IsDense(int variables, int functions) =>
        variables <= MostDenseVariables && (long)variables * functions <= MostDenseDerivatives;

    private SqpWorkspace New(UnitBox box, bool isPrecise = false) => new(_problem.In(box), _optima, Slopes, _parts, isPrecise);
}
