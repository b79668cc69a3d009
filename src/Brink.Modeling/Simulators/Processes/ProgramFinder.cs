namespace Brink.Modeling.Simulators.Processes;

/// <summary>Finds the file of a command's program, in the same way on every system.</summary>
internal static class ProgramFinder
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>
    /// A bare name is looked for on the search path and then in the folders; a relative path only in the folders.
    /// </summary>
    /// <param name="program">The command's first word.</param>
    /// <param name="environment">The variables that the program gets beside ours.</param>
    /// <param name="folders">The folder that it starts in, and any others.</param>
    public static string? Find(string program, IReadOnlyDictionary<string, string> environment, params string[] folders)
    {
        string[] endings = !OperatingSystem.IsWindows() ? [""]
            : [.. (Variable("PATHEXT", environment) ?? ".COM;.EXE;.BAT;.CMD").Split(';'), ""];
        IEnumerable<string> Candidates(IEnumerable<string> places, params string[] names) =>
            from place in places
            from name in names
            from ending in endings
            select Path.GetFullPath(Path.Combine(place, name + ending));

        var searchPath = Path.GetFileName(program) == program ? Variable("PATH", environment) ?? "" : "";
        string[] onPath = [.. searchPath.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folders[0], folder.Trim('"')))];

        // Python for Windows is python.exe or the launcher py.exe. The python3.exe in WindowsApps may only point to the Store.
        var python = OperatingSystem.IsWindows() && program == "python3"
            ? Candidates(onPath.Where(folder => !IsStoreFolder(folder)), "python3", "python", "py") : [];
        return python.Concat(Candidates(onPath, program)).FirstOrDefault(IsRunnable)
            ?? Candidates(folders, program).FirstOrDefault(File.Exists);
    }

    // Windows ignores the case of a variable's name, and itself writes Path.
    private static string? Variable(string name, IReadOnlyDictionary<string, string> environment)
    {
        var comparison = OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return environment.LastOrDefault(pair => pair.Key.Equals(name, comparison)).Value
            ?? Environment.GetEnvironmentVariable(name);
    }

    private static bool IsStoreFolder(string folder) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)).Equals("WindowsApps", StringComparison.OrdinalIgnoreCase);

    private static bool IsRunnable(string path) =>
        File.Exists(path)
            && (OperatingSystem.IsWindows() ? Path.HasExtension(path) : (File.GetUnixFileMode(path) & Executable) != 0);
}
