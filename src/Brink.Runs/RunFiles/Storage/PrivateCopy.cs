namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// A run file and its logs in a temporary folder. SQLite has to write in order to read a file that was not closed, and here it
/// can do so without any right to the original.
/// </summary>
internal sealed class PrivateCopy : IDisposable
{
    private static readonly string[] Endings = ["", "-wal", "-journal"];

    private readonly DirectoryInfo _folder;

    /// <param name="original">The file to copy.</param>
    /// <param name="name">What messages call it.</param>
    public PrivateCopy(string original, string name)
    {
        try
        {
            _folder = Directory.CreateTempSubdirectory("brink-");
            Path = System.IO.Path.Combine(_folder.FullName, "run");
            foreach (var ending in Endings.Where(ending => File.Exists(original + ending)))
            {
                // File.Copy would keep it read-only.
                using var source = new FileStream(original + ending, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                using var target = File.Create(Path + ending);
                source.CopyTo(target);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            _folder?.Delete(recursive: true);
            throw new IOException(
                $"The run file '{name}' cannot be read in place, or copied to the temporary folder: {exception.Message}",
                exception);
        }
    }

    public string Path { get; }

    public void Dispose() => _folder.Delete(recursive: true);
}
