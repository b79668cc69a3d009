using System.Globalization;
using static System.FormattableString;

namespace Brink.Bench;

/// <summary>One solver's runs in one contest, as a CSV file. Each is added as it ends, so a rerun can resume.</summary>
internal sealed class RunStore(string path)
{
    private static readonly string[] KeyColumns = ["problem", "seed", "budget", "version"];

    /// <exception cref="InvalidOperationException">A line is not a run.</exception>
    public StoredRun[] Read()
    {
        var lines = File.Exists(path) ? File.ReadAllLines(path) : [];
        return [.. lines.Index().Skip(1).Where(line => line.Item != "").Select(line =>
        {
            try
            {
                return Parse(lines[0].Split(','), line.Item.Split(','));
            }
            catch (Exception fault) when (fault is FormatException or OverflowException)
            {
                throw new InvalidOperationException($"{path}, line {line.Index + 1}: {fault.Message}", fault);
            }
        })];
    }

    public void Add(StoredRun run)
    {
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, string.Join(',', [.. KeyColumns, .. run.Outcome.Keys]) + "\n");
        }

        var figures = string.Join(',', run.Outcome.Values.Select(figure => double.IsNaN(figure) ? "" : Invariant($"{figure}")));
        File.AppendAllText(path, Invariant($"{run.Problem},{run.Seed},{run.Budget},{run.Version},{figures}\n"));
    }

    public void Clear()
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private static StoredRun Parse(string[] titles, string[] cells)
    {
        if (cells.Length != titles.Length || cells is not [var problem, var seed, var budget, var version, .. var figures])
        {
            throw new FormatException($"It has {cells.Length} cells, and the header has {titles.Length}.");
        }

        var culture = CultureInfo.InvariantCulture;
        Outcome outcome = [];
        foreach (var (title, cell) in titles.Skip(KeyColumns.Length).Zip(figures))
        {
            outcome[title] = cell == "" ? double.NaN : double.Parse(cell, culture);
        }

        return new(problem, int.Parse(seed, culture), long.Parse(budget, culture), version, outcome);
    }
}
