using System.CommandLine;
using Brink.Cli.Experiments;
using Brink.Cli.Shell;
using Brink.Modeling.Text;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Experiments;

namespace Brink.Cli.Commands;

/// <summary>brink ask. The trials are stored before they are shown, so --pending finds them whatever happens then.</summary>
internal sealed class AskCommand : BrinkCommand
{
    private readonly Argument<string> _problem;
    private readonly Option<string> _count;
    private readonly Option<bool> _pending;
    private readonly Option<string> _csv;
    private readonly ExperimentOptions _options;
    private readonly Option<bool> _json;

    public AskCommand()
        : base("ask", "Suggest the next experiments, for someone else to measure",
            "ask lab.toml --count 4 --csv today.csv", "ask lab.toml --pending")
    {
        _problem = AddArgument("PROBLEM", ExperimentOptions.ProblemHelp);
        _count = AddOption("count", "N", "How many new trials to give; 1 by default");
        _pending = AddSwitch("pending", "List the trials that await results, and give no new ones");
        _csv = AddOption("csv", "FILE", "Also write them as a table to fill in and tell");
        _options = new(this);
        _json = OutputOptions.AddJson(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Value(_problem);
        var count = invocation.Read(_count, text => (int?)TypedNumber.Count(text, 1, Experiment.MostAsked), otherwise: null);
        var isListing = invocation.IsOn(_pending);
        if (isListing && count is not null)
        {
            throw new InvalidInputException("--pending gives no new trials, so it takes no --count.");
        }

        var table = invocation.PathOf(_csv);
        var (experiment, file, run) = _options.Open(invocation, name);
        var csv = table is null ? null : TableAt(table, file, run, name);
        var (trials, earlier) =
            isListing ? (experiment.Pending(), []) : experiment.AskBesidePending(count ?? 1, invocation.Cancellation);
        var list = new TrialList(file.Problem.Layout, trials);
        if (invocation.IsOn(_json))
        {
            invocation.Terminal.Print(list.ToJson(run));
        }
        else
        {
            var advice = table is null ? "Put their ids and results in a table" : $"Fill in {table}";
            var none = isListing ? "No trial is pending." : "There is no new trial.";
            invocation.Terminal.Print(trials is [] ? [new Paragraph(none)]
                : [list.ToTable(), new Paragraph($"{advice}, and then: {TellLine(name, table ?? "FILE", run)}")]);
        }

        csv?.Write(list.WriteCsv);
        if (earlier is not [])
        {
            invocation.Terminal.Note($"Earlier trials that still await results: {TrialList.Ids(earlier)}");
        }

        if (!isListing && trials.Count < (count ?? 1))
        {
            invocation.Terminal.Warn($"{(trials is [] ? "No" : "No further")} settings were found that meet the hard "
                + $"constraints and are {(experiment.Noisy ? "not pending" : "neither pending nor tried")}.");
        }

        return isListing || trials is not [] ? ExitCode.Success : ExitCode.CouldNotGoOn;
    }

    private static string TellLine(string problem, string table, string run) =>
        $"brink tell {ShellWord.Of(problem)} {ShellWord.Of(table)}"
        + (run == ExperimentOptions.DefaultRun(problem) ? "" : $" --run {ShellWord.Of(run)}");

    // Yesterday's table may be the only record of a day's work.
    private static OutputFile TableAt(string path, ProblemFile file, string run, string problem)
    {
        var table = OutputFile.At(path, ".csv");
        var isInUse = (file.Problem.Parts.Origin?.DataFiles ?? []).Append(run)
            .Any(other => Path.GetFullPath(other) == Path.GetFullPath(path));
        var cause = isInUse ? "which this command also uses. Name another file"
            : Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLS"
                ? "but it writes text, not a workbook. Name a .csv file"
            : new FileInfo(path) is { Exists: true, Length: > 0 } && !IsTold(path, new(file.Problem, run))
                ? $"which may hold results that are not stored. Name another file, or first: {TellLine(problem, path, run)}"
            : null;
        return cause is null ? table : throw new InvalidInputException($"--csv would write '{path}', {cause}");
    }

    private static bool IsTold(string path, Experiment experiment)
    {
        List<Reading> results;
        try
        {
            results = experiment.ReadTable(path).FindAll(reading => !reading.IsEmpty);
        }
        catch (InvalidInputException)
        {
            // A header alone holds nothing, and anything else that cannot be read may be results with a slip in them.
            return File.ReadLines(path).Skip(1).All(string.IsNullOrWhiteSpace);
        }

        return experiment.Holds(results, Path.GetFileName(path));
    }
}
