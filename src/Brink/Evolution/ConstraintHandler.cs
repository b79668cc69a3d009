using System.Diagnostics.CodeAnalysis;
using Brink.Evolution;
using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink;

/// <summary>How an evolution strategy treats infeasible points, for <see cref="SolveOptions.Constraints"/>.</summary>
public sealed class ConstraintHandler
{
    private const int MostRankedInPairs = 10_000;

    private ConstraintHandler(string name, string description, Func<SolverContext, Handler> create) =>
        (Name, Description, Create) = (name, description, create);

    /// <summary>Draws a child again until it is feasible. It cannot meet an equality.</summary>
    public static ConstraintHandler Death { get; } =
        new("death", "Draws a child again until it is feasible", _ => new FeasibleFirst(Admission.Feasible))
        {
            OnlyRanks = false,
            NeedsVolume = true,
        };

    /// <summary>Adds the squared violations to the cost, with fixed weights from 1e4 to 1e6.</summary>
    public static ConstraintHandler StaticPenalty { get; } =
        new("static-penalty", "Squared violations with fixed weights (after Homaifar)", _ => new StaticPenalty());

    /// <summary>Adds the squared violations to the cost, with a weight that grows as the square of the generation.</summary>
    public static ConstraintHandler DynamicPenalty { get; } =
        new("dynamic-penalty", "A penalty that grows with the generation (Joines and Houck)", _ => new DynamicPenalty());

    /// <summary>Adds the squared violations to the cost, with a weight that grows tenfold in each of six stages.</summary>
    public static ConstraintHandler AnnealingPenalty { get; } =
        new("annealing-penalty", "A penalty that grows in stages (after Michalewicz and Attia)", _ => new AnnealingPenalty());

    /// <summary>Adds the squared violations to the cost, with a weight that follows whether the best point is feasible.</summary>
    public static ConstraintHandler AdaptivePenalty { get; } =
        new("adaptive-penalty", "A penalty that follows the best point's feasibility (after Bean)", _ => new AdaptivePenalty());

    /// <summary>Prefers feasible points, but now and then keeps a nearly feasible one.</summary>
    public static ConstraintHandler FeasibilityRules { get; } =
        new("feasibility-rules", "Feasible first, with a few infeasible survivors (after Mezura-Montes and Coello)",
            context => new FeasibilityRules(context.Rows, RandomOf(context)));

    /// <summary>Runarsson and Yao's ranking, which compares by cost or by violation at random.</summary>
    public static ConstraintHandler StochasticRanking { get; } =
        new("stochastic-ranking", "Compares by objective or violation at random (Runarsson and Yao)",
            context => new StochasticRanking(RandomOf(context)))
        {
            ComparesAllPairs = true,
        };

    /// <summary>Takahama and Sakai's ε-level: tolerates a violation that shrinks to nothing over a fifth of the run.</summary>
    public static ConstraintHandler Epsilon { get; } =
        new("epsilon", "Tolerates a violation that shrinks to nothing (Takahama and Sakai)", _ => new EpsilonLevel());

    /// <summary>Moves each infeasible child towards the feasible region, for up to n + 6 more evaluations.</summary>
    public static ConstraintHandler Repair { get; } =
        new("repair", "Moves infeasible children by Newton steps (after Belur)",
            context => new Repair(context))
        {
            OnlyRanks = false,
        };

    /// <summary>
    /// Maps the box onto the feasible region, for about 23 evaluations a child. It needs finite bounds and no equality.
    /// </summary>
    public static ConstraintHandler Decoder { get; } =
        new("decoder", "Maps the box onto the feasible region (after Koziel and Michalewicz)",
            context => new Decoder(context.Dimensions))
        {
            OnlyRanks = false,
            NeedsVolume = true,
            NeedsBounds = true,
        };

    /// <summary>Treats the violations as further objectives, and selects by tournaments.</summary>
    public static ConstraintHandler Multiobjective { get; } =
        new("multiobjective", "Pareto ranks of the violations, in tournaments (after Surry, Radcliffe and Boyd)",
            context => new ParetoTournaments(RandomOf(context)))
        {
            ComparesAllPairs = true,
        };

    /// <summary>
    /// Meets the constraints one at a time, and then goes on as <see cref="Death"/>. It cannot meet an equality.
    /// </summary>
    public static ConstraintHandler BehavioralMemory { get; } =
        new("behavioral-memory", "Meets the constraints one at a time (after Schoenauer and Xanthakis)",
            context => new BehavioralMemory(context.Rows))
        {
            OnlyRanks = false,
            NeedsVolume = true,
        };

    /// <summary>Every built-in handler.</summary>
    public static IReadOnlyList<ConstraintHandler> All { get; } =
    [
        Death, StaticPenalty, DynamicPenalty, AnnealingPenalty, AdaptivePenalty, FeasibilityRules, StochasticRanking, Epsilon,
        Repair, Decoder, Multiobjective, BehavioralMemory,
    ];

    /// <summary>The name on the command line.</summary>
    public string Name { get; }

    /// <summary>One line about the method.</summary>
    public string Description { get; }

    internal Func<SolverContext, Handler> Create { get; }

    /// <summary>Whether <see cref="Handler.Rank"/> is all there is to it, so that any strategy can use it.</summary>
    internal bool OnlyRanks { get; private init; } = true;

    /// <summary>Whether it relies on hitting the feasible region by chance, which an equality leaves too thin.</summary>
    private bool NeedsVolume { get; init; }

    private bool NeedsBounds { get; init; }

    private bool ComparesAllPairs { get; init; }

    /// <summary>The built-in handler of a name, in any letter case.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public static ConstraintHandler Parse(string name) => Choices.Find("constraint handler", name, All, handler => handler.Name);

    /// <summary>A constraint handler of your own.</summary>
    /// <param name="name">The name that messages show.</param>
    /// <param name="create">Makes a fresh handler for each run, and for each restart.</param>
    [Experimental("BRINK001")]
    public static ConstraintHandler Custom(string name, Func<ICustomConstraintHandler> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        return new(name, "A constraint handler of your own", context => new CustomHandler(name, create(), RandomOf(context)));
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Why it cannot work on a problem, with what to use instead; null if it can.</summary>
    internal string? FaultOn(SolverContext context) =>
        NeedsVolume && context.HasEqualityToFind
            ? $"The constraint handler '{Name}' cannot meet an equality, because random points almost never do. "
                + "Use 'epsilon' or 'repair'."
        : NeedsBounds && !Array.TrueForAll(context.Dimensions, dimension => dimension.IsBounded)
            ? $"The constraint handler '{Name}' needs a min and a max for every variable. Give them, or use 'death' or 'epsilon'."
        : ComparesAllPairs
            && Math.Max(context.Options.Offspring ?? context.PointsInFlight, 2 * context.Options.Parents ?? 0) > MostRankedInPairs
            ? $"The constraint handler '{Name}' takes at most {MostRankedInPairs} offspring and half as many parents. "
                + "Use fewer, or 'epsilon'."
        : null;

    // The strategies derive their own streams from small indices.
    private static RandomSource RandomOf(SolverContext context) => new(RandomSource.Derive(context.Seed, uint.MaxValue));
}
