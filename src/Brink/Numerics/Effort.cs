namespace Brink.Numerics;

/// <summary>
/// Counts a solver's own arithmetic. Long computations bound themselves by this count and never by a clock, so a run can be
/// replayed. Counting is also where an interrupted run stops thinking, which changes no point that it has proposed.
/// </summary>
internal sealed class Effort
{
    /// <summary>Roughly the multiplications so far.</summary>
    public long Operations { get; private set; }

    /// <summary>Set once the run is over, by its time limit or its caller.</summary>
    public CancellationToken Interruption { get; set; }

    /// <exception cref="OperationCanceledException">The run has been interrupted.</exception>
    public void Spend(long operations)
    {
        Operations += operations;
        Interruption.ThrowIfCancellationRequested();
    }
}
