using Brink.Cli.Results;
using Brink.Modeling.Simulators.Exchanges;
using Brink.Modeling.Text;
using Brink.Runs.RunFiles;

namespace Brink.Cli.Shell;

/// <summary>Tells people where a run's files are, and how to go on with it.</summary>
internal static class RunFileNotes
{
    public static RunOutcome With(RunOutcome outcome, string? path, Func<string, string> resumeLine)
    {
        if (path is null || !File.Exists(path))
        {
            return outcome;
        }

        var resume = resumeLine(ShellWord.Of(path));
        string?[] notes =
        [
            PointFolders.Find(RecordedRun.FolderOf(path), outcome.Result.BestEvaluation) is { } folder
                ? $"The point's files are in {folder}" : null,
            outcome.Result.Status switch
            {
                Status.Cancelled => $"Every finished evaluation is saved. To go on: {resume}",
                Status.Failed => $"The evaluations so far are saved. Once the cause is mended: {resume}",
                _ => null,
            },
        ];
        return outcome with { RunFile = path, Notes = [.. notes.OfType<string>()] };
    }
}
