using Brink.Modeling.Identity;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Cli.Inputs;

/// <summary>Finds the problem file that a run was made from.</summary>
internal static class StoredProblem
{
    /// <summary>The file as it is now, or where there is none, the text that the run keeps.</summary>
    public static ProblemFile Load(StoredRun run, IEnumerable<string> set)
    {
        var (opening, name) = (run.Latest, run.Database.Name);
        if (PlacesOf(run).FirstOrDefault(File.Exists) is { } path)
        {
            return ProblemFile.Load(path, set);
        }

        if (run.Text is null)
        {
            throw new InvalidInputException($"'{name}' was written by a C# program, which alone has its model. Resume it there.");
        }

        // The text lacks the values of env, and is only the first session's.
        var isWhole = Digest.Of([run.Text]) == opening.Identity.GetValueOrDefault(ProblemIdentity.Text)
            && !opening.Identity.ContainsKey(ProblemIdentity.Simulator);
        return isWhole ? ProblemFile.Parse(run.Text, Beside(run), set) : throw new InvalidInputException(
            $"The problem file of '{name}' is no longer at {opening.Source}. Say where it is with --problem.");
    }

    /// <summary>Where the problem file may be: beside the run file as it then was, or at its old path.</summary>
    public static IEnumerable<string> PlacesOf(StoredRun run) => new[] { Beside(run), run.Latest.Source }.OfType<string>();

    private static string? Beside(StoredRun run) => run.Latest.RelativeSource is { } relative
        ? Path.GetFullPath(relative, Path.GetDirectoryName(RunDatabase.Resolve(run.Database.Name))!)
        : null;
}
