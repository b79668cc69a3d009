using System.Diagnostics.CodeAnalysis;
using Brink.Evolution;
using Brink.Problems;
using Brink.Searching;
using Brink.Solvers;
using Brink.Solvers.Auto;
using Brink.Solvers.Boundary;
using Brink.Solvers.Cma;
using Brink.Solvers.Custom;
using Brink.Solvers.Surrogate;

namespace Brink;

/// <summary>A search method, for <see cref="SolveOptions.Solver"/>.</summary>
public sealed class Solver
{
    internal Solver(string name, string description, Func<SolverContext, ISolver> create) =>
        (Name, Description, Create) = (name, description, create);

    /// <summary>The default, which needs no settings.</summary>
    public static Solver Auto { get; } = AutoSolver.Of(AutoParts.All);

    /// <summary>
    /// The self-adaptive evolution strategy with the biased mutation operator, as Kramer, Ting and Kleine Büning ran it.
    /// </summary>
    public static Solver Bmo { get; } =
        new("bmo", "Self-adaptive evolution strategy with biased mutation",
            context => new EvolutionStrategy(context, Mutation.Biased))
        {
            HandlesChoices = false,
            Takes = Settings.All,
        };

    /// <summary>
    /// The same strategy as <see cref="Bmo"/>, with <see cref="Mutation.NStep"/> unless another mutation is given.
    /// </summary>
    public static Solver Es { get; } =
        new("es", "Self-adaptive evolution strategy with n-step mutation",
            context => new EvolutionStrategy(context, Mutation.NStep))
        {
            HandlesChoices = false,
            Takes = Settings.All,
        };

    /// <summary>
    /// CMA-ES with the active update and restarts. Unless a handler is chosen, it ranks by an augmented Lagrangian.
    /// </summary>
    public static Solver Cma { get; } =
        new("cma", "CMA-ES, which learns the shape of the landscape",
            context => new RestartingCma(context, adaptsCovariance: true))
        {
            HandlesChoices = false,
            Takes = RestartingCma.Takes,
        };

    /// <summary>As <see cref="Cma"/>, but it adapts only the overall step size.</summary>
    public static Solver Csa { get; } =
        new("csa", "Cumulative step-size adaptation", context => new RestartingCma(context, adaptsCovariance: false))
        {
            HandlesChoices = false,
            Takes = RestartingCma.Takes,
        };

    /// <summary>The part of <see cref="Auto"/> that is for pass/fail constraints and models that fail, on its own.</summary>
    public static Solver Boundary { get; } =
        new("boundary", "Learns the boundary from passes and failures", context => new BoundarySolver(context, context.Seed))
        {
            HandlesChoices = false,
            ReadsArchive = true,
            DefaultBudget = Auto.DefaultBudget,
        };

    /// <summary>
    /// The part of <see cref="Auto"/> that is for a few hundred costly evaluations, on its own: Bayesian optimisation with
    /// Gaussian processes.
    /// </summary>
    public static Solver Surrogate { get; } =
        new("surrogate", "Models every point, for a few hundred costly evaluations", context => new SurrogateSolver(context))
        {
            ReadsArchive = true,
            DefaultBudget = _ => SurrogateParameters.Sizes.DefaultBudget,
        };

    /// <summary>Uniform random sampling, as a baseline for comparisons.</summary>
    public static Solver Random { get; } =
        new("random", "Uniform random sampling, as a baseline", context => new RandomSearch(context)) { HandlesFronts = true };

    /// <summary>Every built-in solver.</summary>
    public static IReadOnlyList<Solver> All { get; } = [Auto, Bmo, Es, Cma, Csa, Boundary, Surrogate, Random];

    /// <summary>The name on the command line and in results.</summary>
    public string Name { get; }

    /// <summary>One line about the method.</summary>
    public string Description { get; }

    /// <summary>Throws <see cref="InvalidInputException"/> for settings that cannot work on the problem.</summary>
    internal Func<SolverContext, ISolver> Create { get; }

    /// <summary>The settings that it can use. Any other is refused.</summary>
    internal Settings Takes { get; init; }

    /// <summary>
    /// Whether the gate keeps an archive and answers repeats from it, which costs time and memory for each point.
    /// </summary>
    internal bool ReadsArchive { get; init; }

    /// <summary>
    /// Whether it treats a choice's labels as unordered. If not, a choice of more than two is refused, since the order in which
    /// they were typed would steer the search.
    /// </summary>
    internal bool HandlesChoices { get; init; } = true;

    /// <summary>Whether it takes several objectives.</summary>
    internal bool HandlesFronts { get; init; }

    /// <summary>Whether it searches by regression under noise. The others take each draw for the truth.</summary>
    internal bool Regresses { get; init; }

    /// <summary>The budget for a number of coordinates, when the user gives no limit.</summary>
    internal Func<int, long> DefaultBudget { get; init; } = _ => 1_000_000;

    /// <summary>The built-in solver of a name, in any letter case.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public static Solver Parse(string name) => Choices.Find("solver", name, All, solver => solver.Name);

    /// <summary>A method of your own. With <see cref="SolveOptions.Generations"/>, each ask is one generation.</summary>
    /// <param name="name">The name that results show.</param>
    /// <param name="create">Makes a fresh solver for each run, and for each restart when a target has not been reached.</param>
    [Experimental("BRINK001")]
    public static Solver Custom(string name, Func<SearchSetup, ICustomSolver> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        return new(name, "A solver of your own", context => new CustomSolver(name, context, create))
        {
            Takes = Settings.Generations,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
