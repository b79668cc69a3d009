using Brink.Cli.Results;
using Brink.Cli.Results.Fronts;
using Brink.Runs.Reports;

namespace Brink.Cli.Shell;

/// <summary>Shows what a command found, in the forms that were asked for.</summary>
internal sealed class Presenter(Terminal terminal, bool isJson, OutputFile? report, string? front = null)
{
    private readonly OutputFile? _front = front is null ? null : OutputFile.At(front, ".csv");

    public bool WritesReport => report is not null;

    /// <summary>Call it before the first evaluation: it refuses what could not be shown at the end.</summary>
    /// <param name="problem">What is to be solved or shown.</param>
    /// <param name="inUse">The paths of other files that the command reads or writes.</param>
    public void Check(Problem problem, params string?[] inUse)
    {
        if (front is null)
        {
            return;
        }

        if (problem.Objectives.Count == 0)
        {
            throw new InvalidInputException(OneObjective("--front"));
        }

        if (inUse.Concat(problem.Parts.Origin?.DataFiles ?? []).OfType<string>()
            .Any(path => Path.GetFullPath(path) == Path.GetFullPath(front)))
        {
            throw new InvalidInputException(
                $"--front would overwrite '{front}', which this command also uses. Name another file.");
        }
    }

    /// <summary>Why an option for fronts is refused.</summary>
    public static string OneObjective(string option) =>
        $"{option} needs a problem with several objectives, in [objectives]. This one has a single objective, and so no front.";

    /// <summary>The report comes last, so that nothing is lost if it cannot be written.</summary>
    public void Show(Func<IEnumerable<Block>> blocks, Func<string> json, Func<string> page)
    {
        Print(blocks, json);
        report?.Write(page());
    }

    /// <summary>Shows a run's result, and gives the exit code that goes with it.</summary>
    public ExitCode Show(RunOutcome outcome)
    {
        // Under --json too, people need to hear how to resume.
        var notes = isJson ? outcome.Notes : [];
        try
        {
            Print(() => ResultBlocks.Of(outcome), () => ResultJson.Of(outcome));
            _front?.Write(writer => FrontCsv.Write(outcome.Result, writer));
            report?.Write(RunPage.Of(outcome));
        }
        finally
        {
            if (outcome.Error is { } error)
            {
                terminal.Error(error);
            }

            foreach (var note in notes)
            {
                terminal.Note(note);
            }
        }

        return outcome.Result switch
        {
            { Status: Status.Cancelled } => ExitCode.Interrupted,
            { Status: Status.Failed } => ExitCode.CouldNotGoOn,
            { Feasible: true } => ExitCode.Success,
            _ => ExitCode.NoFeasiblePoint,
        };
    }

    private void Print(Func<IEnumerable<Block>> blocks, Func<string> json)
    {
        if (isJson)
        {
            terminal.Print(json());
        }
        else
        {
            terminal.Print(blocks());
        }
    }
}
