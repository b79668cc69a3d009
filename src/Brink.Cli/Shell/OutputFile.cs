using System.Text;

namespace Brink.Cli.Shell;

/// <summary>A file that a command writes at its end. The path is tried first, so that a mistyped one costs no run.</summary>
internal sealed class OutputFile
{
    private readonly string _path;
    private readonly string[] _extensions;

    private OutputFile(string path, string[] extensions) => (_path, _extensions) = (path, extensions);

    /// <summary>Throws an <see cref="InvalidInputException"/> unless the file can be written, and leaves it as it is.</summary>
    /// <param name="path">Where to write.</param>
    /// <param name="extensions">
    /// An existing file is replaced only if it has one of these, so that a slip cannot cost a problem or a run.
    /// </param>
    public static OutputFile At(string path, params string[] extensions)
    {
        var file = new OutputFile(path, extensions);
        try
        {
            file.Try();
            return file;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"'{path}' cannot be written: {fault.Message}", fault);
        }
    }

    /// <summary>Gives this file, unless it is one of those that the command reads.</summary>
    public OutputFile ApartFrom(IEnumerable<string?> inputs) =>
        !inputs.OfType<string>().Any(input => new OutputFile(input, []).Target().FullName == Target().FullName) ? this
        : throw new InvalidInputException($"'{_path}' would be overwritten, but this command also reads it. Name another file.");

    public void Write(string text) => Write(writer => writer.Write(text));

    /// <summary>An earlier file stays as it is until the new one is whole.</summary>
    public void Write(Action<TextWriter> write)
    {
        try
        {
            // The command may since have made a file of this name, such as its run file.
            Try();
            if (IsDeviceOrEmpty())
            {
                WriteTo(_path, write);
            }
            else
            {
                Replace(Target(), write);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"'{_path}' could not be written: {fault.Message}", fault);
        }
    }

    private static void WriteTo(string path, Action<TextWriter> write)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read);
            using var writer = new StreamWriter(file, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
            write(writer);
            writer.Flush();

            // A network file system may report a full disk only now.
            file.Flush(flushToDisk: true);
        }
        catch (ArgumentOutOfRangeException fault) when (fault.ParamName == "value")
        {
            // This is how .NET reports EFBIG.
            throw new IOException("it would exceed the size that a file may have.", fault);
        }
    }

    private static void Replace(FileInfo target, Action<TextWriter> write)
    {
        // Beside the target, since only a move within one file system is atomic.
        var draft = Path.Combine(target.DirectoryName!, ".brink-" + Path.GetRandomFileName());
        try
        {
            File.Create(draft).Dispose();
        }
        catch (UnauthorizedAccessException)
        {
            // The file may be written, though its folder may not.
            WriteTo(target.FullName, write);
            return;
        }

        try
        {
            WriteTo(draft, write);
            if (target.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, target.UnixFileMode);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private FileInfo Target() => new(new FileInfo(_path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : _path);

    // Devices and pipes have no length.
    private bool IsDeviceOrEmpty() => File.Exists(_path) && Target() is not { Exists: true, Length: > 0 };

    private void Try()
    {
        var file = new FileInfo(_path);
        if (Directory.Exists(_path) || file.Directory is { Exists: false })
        {
            throw new IOException(Directory.Exists(_path) ? "it is a folder." : "its folder does not exist.");
        }

        // Opening a pipe would end its reader's input.
        if (IsDeviceOrEmpty())
        {
            return;
        }

        if (file.Exists && !_extensions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase))
        {
            throw new IOException($"it exists and is no {_extensions[0]} file, so it is left alone.");
        }

        var (mode, options) = file.Exists ? (FileMode.Open, FileOptions.None) : (FileMode.CreateNew, FileOptions.DeleteOnClose);
        new FileStream(_path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0, options).Dispose();
    }
}
