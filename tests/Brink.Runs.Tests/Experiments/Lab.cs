using Brink.Modeling.Text;
using Brink.Runs.RunFiles.Experiments;
using Brink.Testing;

namespace Brink.Runs.Tests.Experiments;

/// <summary>A run of experiments in a folder of its own, whose problem a test may edit.</summary>
internal sealed class Lab(string text = Lab.Synthesis) : IDisposable
{
    public const string Synthesis = """
        maximize = "yield"
        [variables]
        Heat = { min = 30, max = 110 }
        minutes = { min = 10, max = 180, increment = 5 }
        solvent = { choices = ["ethanol", "toluene", "water"] }
        [experiment]
        outputs = ["yield", "impurity"]
        [constraints]
        pure = "impurity <= 2"

        """;

    public const string Header = "Heat,minutes,solvent,yield,impurity\n";

    public ScratchFolder Folder { get; } = new();

    public string Text { get; set; } = text;

    public string Path => Folder["lab.brink"];

    public Problem Problem => ProblemFile.Parse(Text, "lab.toml").Problem;

    /// <summary>A new one each time, as on another day.</summary>
    public Experiment Experiment => new(Problem, Path) { Seed = 1 };

    public long[] Pending => [.. Experiment.Pending().Select(trial => trial.Number)];

    /// <summary>The results in the file, each as its id, settings, outputs and any failure.</summary>
    public string[] Stored => [.. RunFile.ReadEvaluations(Path).Select(each =>
        $"{each.Number}: {Listed([.. each.Variables, .. each.Variables.Outputs.Values])} {each.Failure}".TrimEnd())];

    public void Edit(string old, string now)
    {
        Assert.Contains(old, Text);
        Text = Text.Replace(old, now, StringComparison.Ordinal);
    }

    public Telling Tell(string table, string name = "table.csv") =>
        Experiment.Tell(Experiment.ReadTable(Folder.Write(name, table)), name).Telling;

    /// <summary>Asks for trials, and tells what a function gives for them.</summary>
    public Result Rounds(int rounds, int count, Func<Point, double[]> measure)
    {
        for (var round = 0; round < rounds; round++)
        {
            var trials = Experiment.Ask(count);
            foreach (var trial in trials)
            {
                measure(trial.Point).CopyTo(trial.Outputs.Values, 0);
            }

            Experiment.Tell(trials);
        }

        return Experiment.ReadResult();
    }

    public void Dispose() => Folder.Dispose();

    private static string Listed(double[] values) => string.Join(' ', values.Select(TypedNumber.Text));
}
