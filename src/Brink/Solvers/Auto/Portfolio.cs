using Brink.Searching;
using static Brink.Solvers.Auto.AutoParameters.Scheduling;

namespace Brink.Solvers.Auto;

/// <summary>
/// Shares the budget among the parts by stride scheduling (Waldspurger and Weihl, 1995). Each part has a virtual time, which is
/// what it has spent over its share, and the one that is furthest behind runs next. A share is the part's claim times a weight
/// that rises with progress.
/// </summary>
internal sealed class Portfolio(ScaledProblem problem, IEnumerable<IPart> parts)
{
    private readonly Entry[] _entries = [.. parts.Select(part => new Entry(part))];
    private readonly SearchLog? _log = problem.Context.Log;
    private double _clock;
    private int _episodes;

    // The evaluations and the operations when the best point last made progress.
    private long _lastProgress;
    private long _operationsAtProgress;

    /// <summary>Whether a point is better than another by more than polish.</summary>
    public static bool IsProgress(ScaledProblem problem, Evaluation? point, Evaluation? over) => point is not null
        && (over is null
            || (point.Gains(over, LeastCostGain) && (!over.IsFeasible || problem.Scale.Distance(point, over) > LeastMove)));

    /// <summary>
    /// Whether the run has gone on for as long again as its last progress took, and then for this many evaluations. With known
    /// pieces a descent trades evaluations for arithmetic, which then counts towards those too.
    /// </summary>
    public bool HasWaited(double evaluations)
    {
        var context = problem.Context;
        var thought = problem.Scoring.Composed is [] ? 0 : context.Effort.Operations - _operationsAtProgress;
        var waited = context.Evaluations - (2 * _lastProgress);
        return waited > 0 && waited + (thought / OperationsAnEvaluation) > evaluations;
    }

    /// <summary>Starts an episode of the part that is furthest behind its share; null if none can run now.</summary>
    public Work? StartEpisode()
    {
        Entry? next = null;
        foreach (var entry in _entries)
        {
            if (entry.Part.Claim is not null && (entry.Running == 0 || entry.Part.IsReentrant))
            {
                // A part that had no claim for a while does not get that time back.
                entry.Time = Math.Max(entry.Time, _clock);
                next = next is null || entry.Due < next.Due ? entry : next;
            }
        }

        _clock = next?.Time ?? _clock;
        return next is null ? null : Run(next, next.Part.Claim!.Value);
    }

    private async Work Run(Entry entry, Claim claim)
    {
        var episode = new Episode(++_episodes, entry.Part.Name);
        var share = claim.Share * entry.Weight;
        var before = problem.Best;
        problem.Requests.Begin(episode);
        _log?.Add($"{episode} begins with a share of {share:G3}: {claim.Reason}");

        Evaluation? found = null;
        entry.Running++;
        try
        {
            found = await entry.Part.RunEpisode();
        }
        catch (EpisodeStalledException)
        {
            episode.Ending = "it kept proposing known or rejected points";
        }

        entry.Running--;
        problem.Requests.End(episode);
        entry.LastLength = Math.Max(1, episode.Spent) / share;
        entry.Time += entry.LastLength;

        // Another episode may have got further in the meantime.
        var hasProgressed = IsProgress(problem, found, before) && !IsProgress(problem, problem.Best, found);
        if (hasProgressed)
        {
            _lastProgress = problem.Context.Evaluations;
            _operationsAtProgress = problem.Context.Effort.Operations;
        }

        Reweigh(entry, episode, isRewarded: hasProgressed && before is not null);
        var gain = hasProgressed ? ", a new best" : "";
        _log?.Add($"{episode} ends after {episode.Evaluations} evaluations at {_log.Describe(found)}{gain}: {episode.Ending}");
    }

    private void Reweigh(Entry entry, Episode episode, bool isRewarded)
    {
        var fading = 1 / (1 + (episode.Spent / (FadingShare * (1 + problem.Context.Evaluations))));
        entry.Weight = isRewarded ? Math.Min(MostWeight, RewardFactor * entry.Weight) : 1 + ((entry.Weight - 1) * fading);
    }

    private sealed class Entry(IPart part)
    {
        public IPart Part => part;

        /// <summary>What it has spent, divided by its share at the time.</summary>
        public double Time { get; set; }

        public double LastLength { get; set; } = FirstEpisodeLength;

        public double Weight { get; set; } = 1;

        public int Running { get; set; }

        /// <summary>Its time once the episodes under way have ended, if each is as long as the last.</summary>
        public double Due => Time + (Running * LastLength);
    }
}
