using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Auto;

/// <summary>
/// Shares the budget among the parts: by their claims, and more to those whose episodes have lately improved the best point.
/// </summary>
internal sealed class Portfolio(ScaledProblem problem, IEnumerable<IPart> parts)
{
    private const double MostFavour = 8;

    private readonly Entry[] _entries = [.. parts.Select(part => new Entry(part))];
    private double _clock;

    /// <summary>The number of evaluations when the best point last improved by more than polish.</summary>
    public long LastProgress { get; private set; }

    /// <summary>Starts an episode of the part that is furthest behind its share; null if none can run now.</summary>
    public Work<bool>? StartEpisode()
    {
        Entry? next = null;
        foreach (var entry in _entries)
        {
            if (entry.Part.Claim > 0 && (entry.Running == 0 || entry.Part.IsReentrant))
            {
                // A part that had no claim for a while does not get that time back.
                entry.Time = Math.Max(entry.Time, _clock);
                next = next is null || entry.Due < next.Due ? entry : next;
            }
        }

        _clock = next?.Time ?? _clock;
        return next is null ? null : Run(next);
    }

    private async Work<bool> Run(Entry entry)
    {
        var (account, before, share) = (problem.Requests.Payer = new Episode(), problem.Best, entry.Part.Claim * entry.Favour);
        entry.Running++;
        var found = await entry.Part.Episode();
        entry.Running--;
        entry.Time += Math.Max(1, account.Spent) / share;
        entry.LastLength = Math.Max(1, account.Spent) / share;
        var hasProgressed = found?.IsProgressOver(before) == true && problem.Best?.IsProgressOver(found) != true;
        if (hasProgressed)
        {
            LastProgress = problem.Context.Evaluations;
        }

        // Favour fades as the part spends, on the scale of the whole run so far.
        var fading = 1 / (1 + (account.Spent / (0.25 * (1 + problem.Context.Evaluations))));
        entry.Favour =
            hasProgressed && before is not null ? Math.Min(MostFavour, 2 * entry.Favour) : 1 + ((entry.Favour - 1) * fading);
        return hasProgressed;
    }

    private sealed class Entry(IPart part)
    {
        public IPart Part => part;

        /// <summary>What it has spent, divided by its share at the time.</summary>
        public double Time { get; set; }

        public double LastLength { get; set; } = 100;

        public double Favour { get; set; } = 1;

        public int Running { get; set; }

        public double Due => Time + (Running * LastLength);
    }
}
