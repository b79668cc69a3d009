namespace Brink;

/// <summary>How to run. Every setting is optional.</summary>
public sealed partial record SolveOptions
{
    /// <summary>
    /// The method. When none is given it is <see cref="Solver.Auto"/>, unless a setting of an evolution strategy is: then it is
    /// <see cref="Solver.Es"/> if there is a <see cref="Mutation"/>, and otherwise <see cref="Solver.Bmo"/>.
    /// </summary>
    public Solver? Solver { get; init; }

    /// <summary>
    /// Any integer from 0. The same seed repeats the run; when none is given, one is drawn and the result has it.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>
    /// The most evaluations, which is never exceeded. A default budget applies only when neither this, <see cref="MaxTime"/>
    /// nor <see cref="Generations"/> is given.
    /// </summary>
    public long? MaxEvals { get; init; }

    /// <summary>The longest run. Simulators and async models that are under way then are interrupted.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>The number of generations that an evolution strategy runs.</summary>
    public long? Generations { get; init; }

    /// <summary>
    /// Stops at the first feasible point, in the order asked, whose objective is at least this good. Until then, convergence
    /// means a restart. Later points that other workers had begun are not part of the result or its counts.
    /// </summary>
    public double? Target { get; init; }

    /// <summary>Evaluations at a time. With a repeatable model and no time limit hit, it never changes the result.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>How many points the solver should keep in flight, so that workers stay busy. It may change the result.</summary>
    public int? Batch { get; init; }

    /// <summary>
    /// Whether the model is random. The search then averages, and ends by evaluating its point again and again to confirm it.
    /// </summary>
    public bool Noisy { get; init; }

    /// <summary>
    /// Points evaluated earlier. They are scored under this problem, cost no budget, and may become the result.
    /// One that is off a grid or outside the bounds only guides the search.
    /// </summary>
    public IEnumerable<KnownPoint>? StartFrom { get; init; }

    /// <summary>
    /// Hears of the run about ten times a second and at its end, on any thread but one report at a time. Under
    /// <see cref="Optimizer.Start"/> it hears of every trial that is told.
    /// </summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>
    /// Hears a line of text when an episode or a restart of the search begins or ends, with the reason. It is called on any
    /// thread but one line at a time. The wording is for people, and may change.
    /// </summary>
    public Action<string>? Log { get; init; }

    internal Solver ChosenSolver => Solver ?? Searching.SettingRules.Implied(this);

    /// <summary>Short enough to retype.</summary>
    internal static long DrawSeed() => System.Random.Shared.Next(1_000_000_000);
}
