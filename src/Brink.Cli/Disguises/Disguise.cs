using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>Turns a smooth test problem into one that behaves like a real simulator. Hard constraints stay as they are.</summary>
internal sealed class Disguise
{
    private const double TargetShare = 1e-3;

    private readonly Func<Problem, long, Reference?, ProblemParts> _apply;

    private Disguise(string name, string description, string[] suite, Func<Problem, long, Reference?, ProblemParts> apply) =>
        (Name, Description, Suite, _apply) = (name, description, suite, apply);

    public static Disguise Rough { get; } = new(
        "rough",
        "The outputs come from a point moved by up to 1e-5 of each range",
        ["g01", "g04", "g07", "g09", "g10", "g18", "g19", "rc15-speed-reducer", "rc17-spring", "rc19-welded-beam"],
        (problem, seed, _) => Ripple.AddTo(problem, seed));

    public static Disguise PassFail { get; } = new(
        "passfail",
        "Constraints give only true or false, and the objective exists only where all are true",
        ["g04", "g06", "g07", "g09", "g10", "g19", "rc15-speed-reducer", "rc17-spring", "rc19-welded-beam"],
        (problem, seed, _) => HiddenAmounts.In(problem, seed, keepsVerdicts: true));

    public static Disguise Failing { get; } = new(
        "failing",
        "The model fails wherever a constraint is broken, without saying which",
        ["2.40", "2.41", .. PassFail.Suite],
        (problem, seed, _) => HiddenAmounts.In(problem, seed, keepsVerdicts: false));

    public static Disguise Noisy { get; } = new(
        "noisy",
        "Each output has a normal error of 1% of its slope at the optimum, and runs are scored on true values",
        ["g04", "g07", "g09", "g10", "rc15-speed-reducer", "rc17-spring", "rc19-welded-beam", "rc20-three-bar-truss"],
        (problem, _, reference) => NormalErrors.AddTo(problem, reference));

    public static IReadOnlyList<Disguise> All { get; } = [Rough, PassFail, Failing, Noisy];

    public string Name { get; }

    public string Description { get; }

    /// <summary>The built-in problems of the suite that has this disguise's name.</summary>
    public IReadOnlyList<string> Suite { get; }

    public static Disguise Parse(string name) => Choices.Find("disguise", name, All, disguise => disguise.Name);

    /// <summary>The objective at which a disguised run counts as solved: within 1e-3 of the reference, relatively.</summary>
    public static double Target(Problem problem, double referenceObjective) =>
        referenceObjective + (problem.Layout.Sign * TargetShare * (referenceObjective == 0 ? 1 : Math.Abs(referenceObjective)));

    /// <summary>Throws <see cref="InvalidInputException"/> for a problem that cannot be disguised.</summary>
    public void Check(Problem problem)
    {
        var layout = problem.Layout;
        var fault = problem.Objectives.Count > 0 ? "a single objective, but this problem has several"
            : Array.Find(layout.Space.Axes, axis => axis.IsDiscrete && !axis.IsFixed) is { } discrete
                ? $"real variables, but '{discrete.Variable.Name}' takes only separate values"
            : problem.Constraints.FirstOrDefault(constraint => constraint.Kind == ConstraintKind.Equality) is { } equality
                ? $"inequalities only, but '{equality.Name}' is an equality"
            : layout is not { Objective: null, Terms: [], HardTerms: [], Parts.Model: null or Model.Opened } ? "a problem file"
            : null;
        if (fault is not null)
        {
            throw Refusal(fault);
        }
    }

    public InvalidInputException Refusal(string need) => new($"The disguise '{Name}' needs {need}.");

    /// <summary>The problem as one run sees it.</summary>
    /// <param name="problem">The true problem.</param>
    /// <param name="seed">Fixes the ripple or the feasible start.</param>
    /// <param name="reference">Sets the size of the noise.</param>
    public Problem Apply(Problem problem, long seed, Reference? reference = null)
    {
        Check(problem);
        return new(_apply(problem, seed, reference));
    }
}
