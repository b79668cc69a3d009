using Brink.Modeling.Data;
using Brink.Running;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;

namespace Brink;

/// <summary>
/// Runs that keep every evaluation in one SQLite file, so that none is lost to a crash. Each method throws an
/// <see cref="InvalidInputException"/> for a file that is missing, damaged, of a newer format or no run file at all.
/// </summary>
public static class RunFile
{
    /// <summary>As <see cref="Optimizer.Solve"/>, with a new run file. A file that exists is never overwritten.</summary>
    /// <exception cref="RunFailedException">The model threw or the disk is full. The run can be resumed.</exception>
    public static Result Solve(Problem problem, string path, SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return RecordedRun.Solve(problem, [path], options ?? new(), RunSetup.Plain, created: null, cancellationToken);
    }

    /// <summary>
    /// Continues or extends a run, and ends as an unbroken run would have. Only what is not stored is evaluated.
    /// </summary>
    /// <param name="problem">
    /// The same problem. Changed variables, limits and simulator files are noticed, but changed delegates cannot be.
    /// </param>
    /// <param name="path">The run file.</param>
    /// <param name="options">
    /// New limits, workers and progress. The budget counts the whole run, and the time limit starts afresh.
    /// Other settings come from the file; they may be given again unchanged, as a plug-in method must be.
    /// </param>
    /// <param name="resume">What else to do.</param>
    /// <param name="cancellationToken">Stops the run, which can then be resumed again.</param>
    /// <exception cref="RunFailedException">The model threw or the disk is full. The run can be resumed.</exception>
    public static Result Resume(
        Problem problem, string path, SolveOptions? options = null, ResumeOptions? resume = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        using var writer = RunWriter.Open(path);
        return Resumption.Run(writer, problem, options ?? new(), resume ?? new(), RunSetup.Plain, cancellationToken);
    }

    /// <summary>
    /// An earlier run's points, for the <see cref="SolveOptions.StartFrom"/> of a problem with other formulas or bounds.
    /// Variables and outputs are matched by name, and a changed simulator is refused unless changes are ignored. The file may
    /// also be a table, as text or .xlsx, with a column for each variable and output.
    /// </summary>
    public static IEnumerable<KnownPoint> Reuse(Problem problem, string path, bool ignoreChanges = false)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return RunDatabase.MayBe(path) ? Runs.RunFiles.Reuse.PointsOf(path, problem, ignoreChanges)
            : PointsTable.ReadKnown(path, problem);
    }

    /// <summary>
    /// The result so far, also of a run in progress. Its <see cref="Result.Problem"/> is a description, with no model.
    /// </summary>
    public static Result ReadResult(string path)
    {
        using var run = StoredRun.Read(path);
        return StoredResult.Of(run);
    }

    /// <summary>Every evaluation in the order asked, read from the file as they are enumerated.</summary>
    public static IEnumerable<StoredEvaluation> ReadEvaluations(string path)
    {
        using var run = StoredRun.Read(path);
        foreach (var row in run.Evaluations.All())
        {
            yield return new(row, run.Problem);
        }
    }

    /// <summary>Writes every reused point and evaluation as CSV that is safe to open in a spreadsheet.</summary>
    public static void WriteCsv(string path, TextWriter destination)
    {
        using var run = StoredRun.Read(path);
        RunCsv.Write(run, destination);
    }
}
