using System.Globalization;
using Brink.Modeling.Tests.Solvers;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Bench;

/// <summary>The problems of bench/problems/fronts as simulators, by their share of the best known hypervolume.</summary>
internal static class FrontsBesidePeers
{
    private const int Seeds = 5;

    private static readonly (int Evaluations, double Target)[] Budgets = [(100, 0.65), (300, 0.8), (1_000, 0.9), (10_000, 0.97)];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var peers = File.ReadLines(Checkout.PathOf("bench", "peers-fronts.csv")).Skip(1).Select(line => line.Split(','))
            .ToLookup(cells => (cells[0], cells[2]), cells => (Name: cells[1], Share: Parse(cells[3])));
        var folder = Checkout.PathOf("bench", "problems", "fronts");
        var rows = Directory.GetFiles(folder, "*.toml").Order(StringComparer.Ordinal).Select(path =>
        {
            var name = Path.GetFileNameWithoutExtension(path);
            double[][] runs = [.. Enumerable.Range(1, Seeds).AsParallel().AsOrdered().Select(seed => SharesOf(path, seed))];
            return (Name: name, Cells: Budgets.Select((budget, b) => (Share: runs.Average(run => run[b]),
                Peer: peers[(name, $"{budget.Evaluations}")].MaxBy(peer => peer.Share))).ToArray());
        }).ToList();

        yield return new Heading($"Mean share over {Seeds} seeds, and the best peer's");
        yield return new Table(["Problem", .. Column.Numerics([.. Budgets.Select(budget => Figures.Count(budget.Evaluations))])],
        [
            .. rows.Select(row => (string[])
            [
                row.Name,
                .. row.Cells.Select(cell => $"{Fixed(cell.Share)} | {Fixed(cell.Peer.Share)} {Initial(cell.Peer)}"),
            ]),
            ["Mean", .. Budgets.Select((budget, b) => bench.AtLeast(rows.Average(row => row.Cells[b].Share), budget.Target))],
            ["Mean of the best peers", .. Budgets.Select((_, b) => Fixed(rows.Average(row => row.Cells[b].Peer.Share)))],
        ]);
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Fixed(double share) => Figures.Fixed(share, 3);

    private static char Initial((string Name, double Share) peer) => peer.Share == 0 ? '-' : peer.Name switch
    {
        "eps-brink" => 'B',
        "eps-slsqp" => 'Q',
        _ => char.ToUpperInvariant(peer.Name[0]),
    };

    // With a simulator, a run on a smaller budget is the beginning of one on a larger.
    private static double[] SharesOf(string path, int seed)
    {
        var file = ProblemFile.Load(path);
        var (truth, reference) = (file.Problem, file.Reference!);
        var scale = new HypervolumeScale(reference.Ideal!, reference.Nadir!, reference.Hypervolume!.Value);
        List<double[]> seen = [];
        Optimizer.Solve(HiddenFront.Of(truth, see: seen.Add), new() { Seed = seed, MaxEvals = Budgets[^1].Evaluations });
        return Array.ConvertAll(Budgets, budget => scale.ShareOf(
            seen.Take(budget.Evaluations).Where(rows => HiddenFront.IsFeasible(truth, rows)).Select(truth.Layout.ObjectivesIn)));
    }
}
