using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Planning;

namespace Brink.Solvers.Noisy;

/// <summary>
/// A search and the confirmation that ends it. A long run has several, each much longer than the last, so that it has a
/// confirmed point whenever it is stopped. All numbers count the run's evaluations.
/// </summary>
internal sealed class Stage
{
    private readonly SolverContext _context;
    private readonly double _share;
    private long _end;

    /// <param name="context">The run.</param>
    /// <param name="budget">Where the run ends, as far as is known now.</param>
    public Stage(SolverContext context, long budget)
    {
        _context = context;
        _share = Array.TrueForAll(context.Rows, row => row.Hard) ? UnconstrainedShare : ConfirmingShare;
        Start = context.Evaluations;
        var size = context.Dimensions.Length + 2;
        var isOpen = budget == long.MaxValue || context.HasTarget;
        var end = isOpen ? Math.Max(FirstOpenStage * size, OpenGrowth * Start) : Math.Max(FirstStage * size, Growth * Start);
        _end = end * (isOpen ? OpenGrowth : LastStageFactor) > budget ? budget : end;
    }

    public long Start { get; }

    /// <summary>A resumed run may have a smaller budget than the stage was planned for.</summary>
    public long End => Math.Min(_end, _context.MaxEvaluations);

    /// <summary>How many the confirmation takes.</summary>
    public long Replicates => Math.Min(End - Start,
        Math.Clamp(Math.Min((long)(_share * End), (End - Start) / 2), Replication.Fewest, MostReplicates));

    public long SearchEnd => End - Replicates;

    public long SearchLength => SearchEnd - Start;

    /// <summary>Plans the rest for a search that has stopped by itself, as if it had used its share.</summary>
    public void Shorten() => _end = Math.Min(_end,
        Start + Math.Max(FirstOpenStage, (long)((_context.Evaluations - Start) / (1 - _share) / (1 - SelectingShare))));
}
