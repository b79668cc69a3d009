using Brink.Problems;

namespace Brink.Running;

/// <summary>Keeps every evaluation, and answers from them when a run is replayed. An exception ends the run.</summary>
internal interface IJournal
{
    /// <summary>What it adds to the gate's numbers to get its own.</summary>
    long Offset => 0;

    /// <summary>
    /// Answers the pending lanes whose evaluations are stored: fills their objective, outputs and rows, and calls
    /// <see cref="Batch.Answer"/>. It may run while <see cref="Record"/> is storing a lane of another batch.
    /// </summary>
    void Replay(Batch batch);

    /// <summary>Stores a lane as soon as it is answered, in any order and on any thread, but one at a time.</summary>
    void Record(Batch batch, int lane, TimeSpan duration);
}
