namespace Brink.Searching;

/// <summary>
/// The order in which the episodes under way get the slots of the user's batch: the leader, and then the others by age. Equal
/// shares would make each as slow as it is with one worker. The first episode leads, and after it whichever has found the best
/// point. A leader stays one until it ends, since a descent that nears its limits from outside is seldom the best on its way.
/// </summary>
internal sealed class Precedence(SolverContext context)
{
    private Evaluation? _best;
    private Episode? _finder;

    /// <summary>Null while no episode under way has found the best point.</summary>
    public Episode? Leader { get; private set; }

    /// <summary>Lower comes first.</summary>
    public int RankOf(Episode episode) => episode == Leader ? 0 : episode.Number;

    public void Begin(Episode episode) => Leader = episode.Number == 1 ? episode : Leader;

    /// <summary>Follows the judging of some of an episode's points.</summary>
    public void Answered(Episode episode)
    {
        if (!ReferenceEquals(context.Archive.Best, _best))
        {
            _best = context.Archive.Best;
            _finder = episode;
            Leader ??= episode;
        }
    }

    public void End(Episode episode)
    {
        _finder = _finder == episode ? null : _finder;
        Leader = Leader == episode ? _finder : Leader;
    }
}
