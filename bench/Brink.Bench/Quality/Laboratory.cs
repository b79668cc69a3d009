using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>Experiments as <see cref="LabStudy"/> plays them.</summary>
internal static class Laboratory
{
    private const double LeastGapClosed = 0.85;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        IEnumerable<string[]> Rows(Standings lab) => lab.Contest.Entrants.Select(entrant =>
        {
            var tried = Scores.Means(lab[entrant], LabContest.Tried);
            var worst = tried.MinBy(problem => problem.Value);
            return new[]
            {
                lab.Contest.Name, entrant.Name, lab.SeedsOf(entrant),
                entrant == lab.Auto ? bench.ShareAtLeast(tried.Values.Average(), LeastGapClosed) : Text(tried.Values.Average()),
                Text(Scores.Means(lab[entrant], LabContest.Reported).Values.Average()),
                entrant == lab.Auto ? $"{Text(worst.Value)} on {worst.Key}" : "",
            };
        });

        Standings[] labs = [new(Contests.Lab, bench), new(Contests.OtherLabs, bench)];
        yield return new Heading("The share of the gap that six rounds of four experiments close");
        yield return new Table(["Suite", "Solver", .. Column.Numerics("Seeds", "Best tried", "Reported"), "Least tried"],
            [.. labs.SelectMany(Rows)]);
    }

    private static string Text(double share) => ShareText.Of(share, 3);
}
