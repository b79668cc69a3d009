using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>Problems with several objectives as simulators, by their share of the best known hypervolume.</summary>
internal static class FrontsBesidePeers
{
    private const int Decimals = 3;

    // A lead of less than the last printed digit is a tie.
    private const double LeastLead = 1e-3;

    private static readonly double[] Targets = [0.65, 0.8, 0.9, 0.97];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        Standings fronts = new(Contests.Fronts, bench);
        var marks = FrontContest.Marks;
        Dictionary<string, double> Means(Entrant entrant, long mark) =>
            Scores.Means(fronts[entrant], FrontContest.ColumnOf(mark));
        Dictionary<string, Lead> Best(long mark) =>
            Scores.Best(fronts.Contest.Peers.Select(peer => (peer.Name, Means(peer, mark))), isMoreBetter: true);
        string Cell(Entrant entrant, long mark, double target) => Means(entrant, mark).Values.Average() is var share
            && entrant == fronts.Auto ? bench.ShareAtLeast(share, target) : Text(share);

        yield return new Heading("Mean share of the best known hypervolume after so many evaluations");
        yield return new Table(["Solver", .. Column.Numerics(["Seeds", .. marks.Select(mark => Figures.Count(mark))])],
        [
            .. fronts.Contest.Entrants.Select(entrant => (string[])
                [entrant.Name, fronts.SeedsOf(entrant), .. marks.Zip(Targets, (mark, target) => Cell(entrant, mark, target))]),
            ["Each problem's best peer", "", .. marks.Select(mark => Text(Best(mark).Values.Average(lead => lead.Figure)))],
        ]);

        string[] wins =
        [
            .. from mark in marks
               let own = Means(fronts.Auto, mark)
               from lead in Best(mark).Values
               where lead.Figure > own.GetValueOrDefault(lead.Problem, double.NaN) + LeastLead
               select $"{lead.Problem} after {Figures.Count(mark)} "
                   + $"({lead.Peer} {Text(lead.Figure)}, auto {Text(own[lead.Problem])})",
        ];
        yield return new Paragraph(wins is [] ? "No peer wins any problem." : $"A peer wins {string.Join(", ", wins)}.");
    }

    private static string Text(double share) => ShareText.Of(share, Decimals);
}
