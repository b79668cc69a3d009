using System.Globalization;
using Brink.Runs.Reports;
using static System.FormattableString;

namespace Brink.Bench;

/// <summary>Experiments through the installed tool and its tables alone, as <see cref="LabStudy"/> plays them.</summary>
internal static class Laboratory
{
    private const int SeedsARound = 2;
    private const int StoredForTiming = 100;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var seeds = SeedsARound * bench.Rounds;
        yield return new Heading($"The gap closed by six rounds of four experiments, over {seeds} seeds");
        List<string[]> rows = [];
        foreach (var folder in (string[])["", "others"])
        {
            List<(double Tried, double Reported)> all = [];
            foreach (var path in Directory.GetFiles(Checkout.PathOf("bench", "problems", "lab", folder), "*.toml").Order())
            {
                var gaps = Enumerable.Range(1, seeds).Select(seed => GapsClosed(bench, path, seed)).ToList();
                all.AddRange(gaps);
                rows.Add([
                    Path.Combine(folder, Path.GetFileNameWithoutExtension(path)),
                    Figures.Fixed(gaps.Average(gap => gap.Tried), 2),
                    Figures.Fixed(gaps.Min(gap => gap.Tried), 2),
                    Figures.Fixed(gaps.Average(gap => gap.Reported), 2),
                    bench.AtMost(Math.Round(SecondsOfAsking(bench, path), 2), 2),
                ]);
            }

            var mean = all.Average(gap => gap.Tried);
            rows.Add([
                "Mean", folder is "" ? bench.AtLeast(mean, 0.85) : Figures.Fixed(mean, 2), "",
                Figures.Fixed(all.Average(gap => gap.Reported), 2), "",
            ]);
        }

        yield return new Table(
            ["Problem", .. Column.Numerics("Best tried", "Worst seed", "Reported", $"Ask 4 after {StoredForTiming}, s")], rows);
    }

    private static (double Tried, double Reported) GapsClosed(Bench bench, string path, int seed)
    {
        var truth = ProblemFile.Load(path);
        var study = new LabStudy(truth, seed);
        var (problem, table) = Begin(bench, truth, study, seed);
        for (var round = 0; round < LabStudy.Rounds; round++)
        {
            new Command(bench.Tool, "ask", problem, "--count", Invariant($"{LabStudy.TrialsARound}"), "--csv", table).Run();
            var lines = File.ReadAllLines(table);
            File.WriteAllLines(table, [lines[0], .. lines.Skip(1).Select(line => Filled(line.Split(','), truth, study))]);
            new Command(bench.Tool, "tell", problem, table).Run();
        }

        return (study.GapClosed, study.GapClosedAt([.. RunFile.ReadResult(Path.ChangeExtension(problem, ".brink")).Variables]));
    }

    private static double SecondsOfAsking(Bench bench, string path)
    {
        var truth = ProblemFile.Load(path);
        var (problem, _) = Begin(bench, truth, new(truth, seed: 1, StoredForTiming), seed: 1);
        return new Command(bench.Tool, "ask", problem, "--count", Invariant($"{LabStudy.TrialsARound}")).Run().CpuSeconds;
    }

    private static (string Problem, string Table) Begin(Bench bench, ProblemFile truth, LabStudy study, int seed)
    {
        var folder = Directory.CreateDirectory(Path.Combine(bench.Folder, Path.GetRandomFileName())).FullName;
        var problem = Path.Combine(folder, "lab.toml");
        var earlier = Path.Combine(folder, "earlier.csv");
        File.WriteAllText(problem, study.ProblemText);
        File.WriteAllLines(earlier,
            [string.Join(',', [.. study.VariableNames, .. study.OutputNames]), .. study.Earlier.Select(p => RowOf(p, truth))]);
        new Command(bench.Tool, "tell", problem, earlier, "--seed", Invariant($"{seed}")).Run();
        return (problem, Path.Combine(folder, "today.csv"));
    }

    // The cells are an id, the settings, the outputs and a failure.
    private static string Filled(string[] cells, ProblemFile truth, LabStudy study)
    {
        double[] settings = [.. truth.Problem.Variables.Zip(cells.Skip(1), (variable, cell) =>
            variable.Choices?.ToList().IndexOf(cell) + 1 ?? double.Parse(cell, CultureInfo.InvariantCulture))];
        return $"{cells[0]},{RowOf(study.Measure(settings), truth)},";
    }

    private static string RowOf(KnownPoint point, ProblemFile truth) => string.Join(',', point.Variables
        .Select((value, i) => truth.Problem.Layout.Names.LabelOf(i, value) ?? Invariant($"{value}"))
        .Concat(point.Outputs.Select(value => Invariant($"{value}"))));
}
