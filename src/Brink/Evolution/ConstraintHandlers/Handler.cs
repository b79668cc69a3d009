using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>Which children count towards a generation. The others are drawn again.</summary>
internal enum Admission
{
    /// <summary>Feasible ones.</summary>
    Feasible,

    /// <summary>Those that have a cost.</summary>
    Scored,

    /// <summary>Those that say by how much they miss, even if only a hard constraint does.</summary>
    Measured,

    /// <summary>Those that have a cost and that <see cref="Handler.Admits"/>.</summary>
    Chosen,
}

/// <summary>Where a run stands when a generation is ranked.</summary>
/// <param name="Generation">Its number, from 1.</param>
/// <param name="Planned">How many generations the run is expected to have. It may have more.</param>
/// <param name="Survivors">How many of the first places count.</param>
internal readonly record struct Stage(long Generation, long Planned, int Survivors)
{
    // For a run with no limit to go by, or a limit too far off to be reached before converging.
    private const long UsualLength = 2_000;
    private const long Longest = 10_000;

    public double Progress => (double)(Generation - 1) / Planned;

    public static Stage Of(SolverContext context, long generation, int survivors, int offspring)
    {
        var isOpen = context.HasDefaultBudget || context.MaxEvaluations == long.MaxValue;
        var planned = context.Options.Generations
            ?? (isOpen ? UsualLength : Math.Clamp(context.MaxEvaluations / offspring, 1, Longest));
        return new(generation, planned, survivors);
    }
}

/// <summary>One run's instance of a <see cref="ConstraintHandler"/>.</summary>
internal abstract class Handler
{
    private Key[] _keys = [];

    public virtual Admission Admission => Admission.Scored;

    /// <summary>False while a schedule is still changing the ranking, so that a lull is not yet convergence.</summary>
    public virtual bool IsSettled => true;

    /// <summary>Whether a lane that has a cost counts towards a generation, under <see cref="Admission.Chosen"/>.</summary>
    public virtual bool Admits(Batch batch, int lane) => true;

    /// <summary>
    /// Fills the order, which is as long as the scores, with their indices, best first. Call it once a generation.
    /// </summary>
    public abstract void Rank(Scores scores, Span<int> order, Stage stage);

    /// <summary>Gives a point its place for <see cref="Sort"/>: by the first number, then the second, then the index.</summary>
    protected void Place(int index, double first, double second = 0) => Place(index, new Fitness(Tier.Measured, first, second));

    /// <summary>Gives a point its place for <see cref="Sort"/>: by its fitness, and then the index.</summary>
    protected void Place(int index, Fitness fitness)
    {
        if (index >= _keys.Length)
        {
            Array.Resize(ref _keys, 2 * (index + 1));
        }

        _keys[index] = new(fitness, index);
    }

    protected void Sort(Span<int> order)
    {
        var keys = _keys.AsSpan(0, order.Length);
        keys.Sort();
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = keys[i].Index;
        }
    }

    private readonly record struct Key(Fitness Fitness, int Index) : IComparable<Key>
    {
        public int CompareTo(Key other) => Fitness.CompareTo(other.Fitness) is not 0 and var order ? order : Index - other.Index;
    }
}
