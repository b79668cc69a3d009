namespace Brink.Modeling.Text;

/// <summary>Writes parts of a command that a person may copy.</summary>
internal static class ShellWord
{
    /// <summary>A path as one word, in quotes where it needs them.</summary>
    public static string Of(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '/' or ':' or '=' || c == Path.DirectorySeparatorChar)
            ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
