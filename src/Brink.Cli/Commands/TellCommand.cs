using System.CommandLine;
using System.Text.Json;
using Brink.Cli.Experiments;
using Brink.Cli.Results;
using Brink.Cli.Shell;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Experiments;
using static System.FormattableString;

namespace Brink.Cli.Commands;

/// <summary>brink tell. It succeeds once the table is stored, whether or not any experiment is feasible yet.</summary>
internal sealed class TellCommand : BrinkCommand
{
    private readonly Argument<string> _problem;
    private readonly Argument<string> _table;
    private readonly ExperimentOptions _options;
    private readonly Option<bool> _json;

    public TellCommand()
        : base("tell", "Store the results of experiments, and print the best so far",
            "tell lab.toml today.csv", "tell lab.toml earlier.xlsx --seed 1")
    {
        _problem = AddArgument("PROBLEM", ExperimentOptions.ProblemHelp);
        _table = AddArgument("FILE",
            "A table with a column for each variable and output, and the ids of any trials that it answers");
        _options = new(this);
        _json = OutputOptions.AddJson(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Value(_problem);
        var table = invocation.Value(_table);
        var (experiment, file, run) = _options.Open(invocation, name);
        var (telling, result, pending) = experiment.Tell(experiment.ReadTable(table), Path.GetFileName(table));
        var outcome = new RunOutcome(result)
        {
            Source = name,
            RunFile = run,
            IsOfExperiments = true,
            Extension = Extension.Ask(name, run),
        }.Against(file);
        long[] open = [.. pending.Select(entry => entry.Id)];
        if (invocation.IsOn(_json))
        {
            invocation.Terminal.Print(Json(outcome, telling, open));
        }
        else
        {
            invocation.Terminal.Print([Changes(telling, open, result), .. ResultBlocks.Of(outcome)]);
        }

        if (telling.Replicates is [var (id, earlier), ..])
        {
            var ids = TrialList.Ids(telling.Replicates.Select(each => each.Id));
            invocation.Terminal.Note(Invariant($"Stored as replicates of earlier experiments: {ids}. If {id} was meant to ")
                + Invariant($"correct {earlier}, tell a row with the id {earlier} and the failure 'withdrawn'."));
        }

        return ExitCode.Success;
    }

    private static Facts Changes(Telling telling, long[] pending, Result result)
    {
        static string Trials(IReadOnlyCollection<long> ids) =>
            ids.Count == 0 ? "none" : $"{(ids.Count == 1 ? "trial" : "trials")} {TrialList.Ids(ids)}";
        List<(string, string)> facts = [("Stored", Trials(telling.Stored))];
        facts.AddRange(telling.Corrected.Count > 0 ? [("Corrected", Trials(telling.Corrected))] : []);
        facts.AddRange(telling.Unchanged > 0 ? [("Nothing new", $"in {Figures.Count(telling.Unchanged, "row")}")] : []);
        long[] best = result.BestEvaluation > 0 ? [result.BestEvaluation] : [];
        return new([.. facts, ("Pending", Trials(pending)), ("Best so far", Trials(best))]);
    }

    private static string Json(RunOutcome outcome, Telling telling, long[] pending) => JsonText.Of(json =>
    {
        json.Numbers("stored", telling.Stored.Select(id => (double)id));
        json.Numbers("corrected", telling.Corrected.Select(id => (double)id));
        json.WriteNumber("unchanged", telling.Unchanged);
        json.Numbers("pending", pending.Select(id => (double)id));
        using var result = JsonDocument.Parse(ResultJson.Of(outcome));
        foreach (var member in result.RootElement.EnumerateObject())
        {
            member.WriteTo(json);
        }
    });
}
