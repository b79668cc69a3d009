using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// All that a solver may know: the shape of the problem and the state of the budget, but no name and no target.
/// </summary>
internal sealed class SolverContext(ProblemLayout layout, Budget budget, Archive? archive, SolveOptions options, ulong seed)
{
    /// <summary>A model in C# with no larger budget is taken to be costly.</summary>
    public const long CostlyBudget = 1_000;

    private readonly DistinctGroup[] _distinct = Array.ConvertAll(layout.Space.DistinctGroups, group => group.Copy());

    public Dimension[] Dimensions => layout.Space.Dimensions;

    /// <summary>
    /// The coordinates of each array in which no value may repeat. The gate moves repeats to the nearest free values, and the
    /// answer has the coordinates that were evaluated. Elements with the same bounds have the same coordinate for a value.
    /// </summary>
    public int[][] DistinctGroups { get; } = layout.Space.DistinctGroups.Map(group => group.Dimensions);

    /// <summary>
    /// Whether the user or the hard equalities gave a start. If so, its answer arrives through <see cref="ISolver.Learn"/>.
    /// </summary>
    public bool HasStart => layout.Space.HasStart;

    /// <summary>How many numbers <see cref="PointAt"/> takes, if the points are few enough to try them all; else 0.</summary>
    public long EnumerablePoints => layout.Space.Numbering?.Count ?? 0;

    /// <summary>The run's evaluations, for a solver with <see cref="Solver.ReadsArchive"/>.</summary>
    public Archive Archive => archive ?? throw new InvalidOperationException("This solver has asked for no archive.");

    public bool HasSimulator => layout.Parts.Model is Model.Opened { IsProgram: true };

    /// <summary>A simulator is costly, and so is code to which its user gives few evaluations. Formulas never are.</summary>
    public bool IsCostly => HasSimulator || (!IsFormulasOnly && MaxEvaluations <= CostlyBudget);

    /// <inheritdoc cref="ProblemLayout.IsFormulasOnly"/>
    public bool IsFormulasOnly => layout.IsFormulasOnly;

    /// <summary>The rows that are pass/fail.</summary>
    public int[] VerdictRows => layout.VerdictRows;

    public Row[] Rows => layout.Rows;

    /// <inheritdoc cref="ProblemLayout.ObjectiveRows"/>
    public int Objectives => layout.ObjectiveRows;

    /// <summary>For each of several objectives, the greatest cost that is of interest.</summary>
    public double[] WorstCosts => [.. layout.Parts.Objectives.Select(objective => objective.WorstCost)];

    /// <summary>What the formulas tell; null if nothing.</summary>
    public Structure? Structure => layout.Structure;

    /// <summary>Whether the feasible points have no volume. A hard equality does not count, as every point meets it.</summary>
    public bool HasEqualityToFind => Rows.Skip(Objectives).Any(row => row is { Kind: ConstraintKind.Equality, Hard: false });

    /// <summary>The method's settings. The limits are taken out, because a resumed run may have others.</summary>
    public SolveOptions Options { get; } = options with
    {
        Target = null,
        MaxEvals = null,
        MaxTime = null,
        Workers = 1,
        Progress = null,
        Log = null,
        StartFrom = null,
    };

    /// <summary>Well mixed, and different for each restart.</summary>
    public ulong Seed => seed;

    /// <summary>How many converged solvers came before this one.</summary>
    public int Restart { get; init; }

    /// <summary>How many points the user wants evaluated at a time; 0 if the solver may go at its own pace.</summary>
    public int PointsInFlight => options.Batch ?? 0;

    /// <summary>The evaluations judged so far, in the whole run.</summary>
    public long Evaluations => budget.Evaluations;

    /// <summary>
    /// The budget in force now, for schedules; <see cref="long.MaxValue"/> if there is none. Resuming may raise it.
    /// </summary>
    public long MaxEvaluations => budget.Current.MaxEvaluations;

    /// <summary>Whether the user gave no limit at all, and so relies on the solver to stop.</summary>
    public bool HasDefaultBudget => budget.Current.IsDefault;

    /// <summary>Whether the run goes on until some target is reached, so that stopping would only mean a restart.</summary>
    public bool HasTarget => budget.Current.Target is not null;

    /// <summary>Null unless a report is wanted.</summary>
    public SolverTrace? Trace { get; init; }

    /// <summary>Null unless someone reads it.</summary>
    public SearchLog? Log { get; init; }

    /// <summary>Counts the solver's own arithmetic.</summary>
    public Effort Effort { get; init; } = new();

    /// <inheritdoc cref="Scoring(ProblemLayout, Problems.Structure?, bool, bool)"/>
    public Scoring NewScoring(Structure? structure = null, bool keepsPieces = false, bool usesFreeFormulas = false) =>
        new(layout, structure, keepsPieces, usesFreeFormulas);

    /// <summary>For a fresh solver of the same run.</summary>
    public SolverContext Restarted(int restart) =>
        new(layout, budget, archive, options, RandomSource.Derive(seed, (ulong)restart))
        {
            Restart = restart,
            Trace = Trace,
            Log = Log,
            Effort = Effort,
        };

    /// <summary>For a solver of a rewritten problem with one cost. It has an empty archive of its own.</summary>
    public SolverContext Scalarised(Budget ownBudget, ulong ownSeed)
    {
        var scalarised = layout.Scalarised();
        return new(scalarised, ownBudget, new Archive(scalarised, answersRepeats: false), options, ownSeed) { Effort = Effort };
    }

    /// <summary>The rows of each of the user's constraints that has a limit to move. A rewritten problem has none.</summary>
    public List<Range> RelaxableConstraints() =>
    [
        .. layout.RowsOf.Where(rows =>
            !layout.IsScalarised && Rows[rows] is [{ Hard: false, Kind: not ConstraintKind.PassFail }, ..]),
    ];

    public FreeScorer NewFreeScorer(int capacity) => new(layout, capacity);

    /// <summary>The variables at some coordinates, for a result.</summary>
    public double[] VariablesAt(double[] coordinates) => layout.Space.ValuesAt(coordinates);

    public Batch NewBatch(int capacity) => new(layout, capacity);

    /// <summary>Whether some variables are computed from the others, so that random points need <see cref="Redraw"/>.</summary>
    public bool HasHardEqualities => layout.Space.Equalities is not null;

    /// <inheritdoc cref="SearchSpace.Redraw"/>
    public bool Redraw(Span<double> coordinates, RandomSource random) => layout.Space.Redraw(coordinates, random);

    /// <summary>Draws the repeats in a uniform point's distinct arrays again, so that it stays uniform.</summary>
    public void RedrawRepeats(Span<double> coordinates, RandomSource random)
    {
        foreach (var group in _distinct)
        {
            group.Redraw(coordinates, Dimensions, random);
        }
    }

    /// <summary>The coordinates of a point by its number. Those below <see cref="EnumerablePoints"/> reach every point.</summary>
    public double[] PointAt(long number)
    {
        var x = new double[Dimensions.Length];
        layout.Space.Numbering!.TryPointAt(number, x);
        return x;
    }

    /// <summary>The least change of a coordinate that the model can see there; 0 where nothing rounds.</summary>
    public double GapAt(int dimension, double coordinate) => layout.Space.GapAt(dimension, coordinate);
}
