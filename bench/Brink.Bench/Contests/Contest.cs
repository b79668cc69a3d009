namespace Brink.Bench;

/// <summary>A suite of problems, the solvers that enter it, and the rules by which a run is scored.</summary>
/// <param name="Name">Also its folder under bench/runs.</param>
/// <param name="Entrants">In the order of the tables.</param>
internal abstract record Contest(string Name, Entrant[] Entrants)
{
    /// <summary>Loads the problems, given the user's folder of public ones.</summary>
    public required Func<string?, ComparedProblem[]> Load { get; init; }

    /// <summary>The budget of an entrant that has none of its own.</summary>
    public required Func<ComparedProblem, long> Budget { get; init; }

    /// <summary>Whether peers begin in the middle where a problem gives no start, and not at random.</summary>
    public bool StartsInMiddle { get; init; }

    public IEnumerable<Entrant> Peers => Entrants.Where(entrant => entrant.IsPeer);

    /// <summary>Where the runs are kept. The variable lets a trial leave the committed ones alone.</summary>
    private static string Folder => Environment.GetEnvironmentVariable("BRINK_BENCH_RUNS") ?? Checkout.PathOf("bench", "runs");

    public RunStore StoreOf(Entrant entrant) => new(Path.Combine(Folder, Name, $"{entrant.Name}.csv"));

    /// <exception cref="InvalidOperationException">There are none.</exception>
    public StoredRun[] RunsOf(Entrant entrant) => StoreOf(entrant).Read() is [_, ..] runs ? runs
        : throw new InvalidOperationException($"There are no runs of {entrant.Name} on {Name}. Add --rerun {entrant.Name}.");

    /// <summary>The runs that are not stored yet, seed by seed, so that an interruption leaves all problems alike.</summary>
    public Job[] MissingRuns(Entrant entrant, string? data)
    {
        var stored = StoreOf(entrant).Read().Select(run => (run.Problem, run.Seed, run.Budget)).ToHashSet();
        var problems = Load(data);
        return
        [
            .. from seed in Enumerable.Range(1, entrant.Seeds)
               from problem in problems
               from budget in entrant.Budgets is [] ? [Budget(problem)] : entrant.Budgets
               where !stored.Contains((problem.Name, seed, budget))
               select new Job(problem, seed, budget),
        ];
    }

    /// <summary>Runs one of Brink's solvers.</summary>
    public abstract Outcome Play(Entrant entrant, Job job, Bench bench);

    /// <summary>Begins a peer's run.</summary>
    public abstract Referee RefereeOf(Job job);
}

/// <summary>A run that is to be made.</summary>
internal sealed record Job(ComparedProblem Problem, int Seed, long Budget);

/// <summary>A solver in a contest.</summary>
/// <param name="Name">Its file under bench/runs, and a peer's driver in bench/peers/run.py.</param>
/// <param name="Seeds">How many runs it has on each problem and budget.</param>
/// <param name="Budgets">Empty for the contest's own.</param>
internal sealed record Entrant(string Name, int Seeds, params long[] Budgets)
{
    /// <summary>Null for a peer.</summary>
    public Solver? Solver { get; init; }

    /// <summary>How Brink is given a problem under a seed; null for as it is.</summary>
    public Func<Problem, int, Problem>? Form { get; init; }

    public bool IsPeer => Solver is null;
}
