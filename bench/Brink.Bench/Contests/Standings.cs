using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>A contest's stored runs, and the parts of tables that several sections make of them.</summary>
internal sealed class Standings
{
    private readonly Dictionary<Entrant, StoredRun[]> _runs = [];

    /// <summary>First makes the runs that the user wants made again.</summary>
    public Standings(Contest contest, Bench bench)
    {
        bench.Reruns.Make(contest, bench);
        Contest = contest;
    }

    public Contest Contest { get; }

    /// <summary>The default solver, which is the first entrant.</summary>
    public Entrant Auto => Contest.Entrants[0];

    public Dictionary<string, double> OwnEvaluations => field ??= Scores.ExpectedEvaluations(this[Auto]);

    public Dictionary<string, Lead> FewestEvaluations =>
        field ??= Scores.Best(Contest.Peers.Select(peer => (peer.Name, Scores.ExpectedEvaluations(this[peer]))));

    public StoredRun[] this[Entrant entrant] =>
        _runs.TryGetValue(entrant, out var runs) ? runs : _runs[entrant] = Contest.RunsOf(entrant);

    /// <summary>Several shares in one cell, as in "83/91/99". None is rounded up to 100.</summary>
    public static string Percents(IEnumerable<double> shares) =>
        string.Join('/', shares.Select(share => Figures.Percent(share).TrimEnd('%')));

    /// <summary>The marks of such a cell.</summary>
    public static string Counts(IEnumerable<long> marks) => string.Join('/', marks.Select(mark => Figures.Count(mark)));

    /// <summary>The seeds that are really stored, which after an interruption is a range.</summary>
    public string SeedsOf(Entrant entrant)
    {
        int[] counts = [.. this[entrant].CountBy(run => (run.Problem, run.Budget)).Select(count => count.Value)];
        var isWhole = this[entrant].DistinctBy(run => run.Problem).Count() == this[Auto].DistinctBy(run => run.Problem).Count();
        var least = isWhole ? counts.Min() : 0;
        return least == counts.Max() ? $"{least}" : $"{least}-{counts.Max()}";
    }

    /// <summary>A row for each entrant: its name, its seeds, and its share solved within each mark.</summary>
    /// <param name="bench">Judges the default solver's shares.</param>
    /// <param name="marks">Each with the percent that the default solver should reach.</param>
    public IEnumerable<string[]> SolvedRows(Bench bench, params (Func<StoredRun, long> Mark, int Percent)[] marks) =>
        Contest.Entrants.Select(entrant => (string[])
        [
            entrant.Name, SeedsOf(entrant),
            .. marks.Select(each => Scores.SolvedWithin(this[entrant], each.Mark) is var share && entrant == Auto
                ? bench.PercentAtLeast(share, each.Percent)
                : Figures.Percent(share, 1)),
        ]);

    /// <summary>The default solver's evaluations against the best peers', and the problems on which they need fewer.</summary>
    public Paragraph Summary(int mostListed)
    {
        var (ratio, problems) = Scores.Ratio(OwnEvaluations, FewestEvaluations);
        var losses = Scores.Losses(OwnEvaluations, FewestEvaluations);
        var listed = losses.Take(mostListed).Select(lead =>
            $"{lead.Problem} ({lead.Peer} {Figures.Count(lead.Figure)}, auto {CountOrNever(OwnEvaluations[lead.Problem])})");
        var wins = losses.Length == 0 ? "No peer wins any."
            : $"A peer wins {losses.Length}{(losses.Length > mostListed ? ", above all" : "")}: {string.Join(", ", listed)}.";
        return new($"{Contest.Name}: ratio {Figures.Number(ratio, 2)} on {problems} of {OwnEvaluations.Count} problems. {wins}");
    }

    private static string CountOrNever(double evaluations) => double.IsFinite(evaluations) ? Figures.Count(evaluations) : "never";
}
