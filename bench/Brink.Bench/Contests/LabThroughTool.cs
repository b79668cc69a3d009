using System.Globalization;
using static System.FormattableString;

namespace Brink.Bench;

/// <summary>Plays a study through the installed tool and its tables alone, as a laboratory would.</summary>
internal sealed class LabThroughTool
{
    private readonly string _tool;
    private readonly LabStudy _study;
    private readonly string _problem;
    private readonly string _table;

    /// <summary>Tells the tool the study's earlier experiments.</summary>
    public LabThroughTool(Bench bench, LabStudy study, int seed)
    {
        var folder = Directory.CreateDirectory(Path.Combine(bench.Folder, Path.GetRandomFileName())).FullName;
        _tool = bench.Tool;
        _study = study;
        _problem = Path.Combine(folder, "lab.toml");
        _table = Path.Combine(folder, "today.csv");
        var earlier = Path.Combine(folder, "earlier.csv");
        File.WriteAllText(_problem, study.ProblemText);
        File.WriteAllLines(earlier,
            [string.Join(',', [.. study.VariableNames, .. study.OutputNames]), .. study.Earlier.Select(RowOf)]);
        new Command(_tool, "tell", _problem, earlier, "--seed", Invariant($"{seed}")).Run();
    }

    /// <summary>Plays every round, and gives the point that the tool then reports.</summary>
    public double[] Play()
    {
        for (var round = 0; round < LabStudy.Rounds; round++)
        {
            Ask();
            var lines = File.ReadAllLines(_table);
            File.WriteAllLines(_table, [lines[0], .. lines.Skip(1).Select(line => Filled(line.Split(',')))]);
            new Command(_tool, "tell", _problem, _table).Run();
        }

        return [.. RunFile.ReadResult(Path.ChangeExtension(_problem, ".brink")).Variables];
    }

    /// <summary>Asks for one round's trials, and gives the CPU seconds that it took.</summary>
    public double Ask() =>
        new Command(_tool, "ask", _problem, "--count", Invariant($"{LabStudy.TrialsARound}"), "--csv", _table).Run().CpuSeconds;

    // The cells are an id, the settings, the outputs and a failure.
    private string Filled(string[] cells)
    {
        double[] settings = [.. _study.Truth.Variables.Zip(cells.Skip(1), (variable, cell) =>
            variable.Choices?.ToList().IndexOf(cell) + 1 ?? double.Parse(cell, CultureInfo.InvariantCulture))];
        return $"{cells[0]},{RowOf(_study.Measure(settings))},";
    }

    private string RowOf(KnownPoint point) => string.Join(',', point.Variables
        .Select((value, i) => _study.Truth.Layout.Names.LabelOf(i, value) ?? Invariant($"{value}"))
        .Concat(point.Outputs.Select(value => Invariant($"{value}"))));
}
