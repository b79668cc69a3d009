using Brink.Modeling.Text;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// Saves a run whose file is deleted, moved or replaced while it is written. Unix lets the writer go on into a file without a
/// name, which vanishes when it is closed, but can be read until then.
/// </summary>
/// <param name="database">The writer's connection.</param>
/// <param name="file">The full path that it was opened with.</param>
internal sealed class RunFileRescue(RunDatabase database, string file)
{
    private string? _copy;

    /// <summary>If the file has gone, copies all that is committed and throws. Call it outside a transaction.</summary>
    /// <exception cref="IOException">The file has gone.</exception>
    public void Check()
    {
        if (!database.HasMoved)
        {
            return;
        }

        // The run stops, since its name and its points' folders may be another run's by now.
        var loss = $"The run file '{database.Name}' was deleted, moved or replaced during the run";
        try
        {
            _copy ??= FreeName();
            var draft = _copy + "-new";
            File.Delete(draft);
            database.Execute("VACUUM INTO $1", draft);
            File.Move(draft, _copy, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InvalidInputException)
        {
            throw new IOException($"{loss}, and no copy could be saved: {exception.Message}", exception);
        }

        throw new IOException($"{loss}. Its evaluations are saved in {ShellWord.Of(_copy)}, which can be resumed.");
    }

    private string FreeName()
    {
        var folder = Path.GetDirectoryName(file) is { } own && Directory.Exists(own) ? own : Path.GetTempPath();
        return RecordedRun.NamesAfter(Path.Combine(folder, Path.GetFileNameWithoutExtension(file) + "-rescued")).First();
    }
}
