using Brink.Cli.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Shell;

/// <summary>Shows what a command found, in the forms that were asked for.</summary>
internal sealed class Presenter(Terminal terminal, bool isJson, OutputFile? report)
{
    public bool WritesReport => report is not null;

    /// <summary>The report comes last, so that nothing is lost if it cannot be written.</summary>
    public void Show(Func<IEnumerable<Block>> blocks, Func<string> json, Func<string> page)
    {
        if (isJson)
        {
            terminal.Print(json());
        }
        else
        {
            terminal.Print(blocks());
        }

        report?.Write(page());
    }

    /// <summary>Shows a run's result, and gives the exit code that goes with it.</summary>
    public ExitCode Show(RunOutcome outcome)
    {
        // Under --json too, people need to hear how to resume.
        var notes = isJson ? outcome.Notes : [];
        try
        {
            Show(() => ResultBlocks.Of(outcome), () => ResultJson.Of(outcome), () => RunPage.Of(outcome));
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
}
