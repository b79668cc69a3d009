namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// Tells whether other machines may have a file open too. SQLite's write-ahead log is not safe there, because its index is shared
/// through memory (https://sqlite.org/wal.html).
/// </summary>
internal static class NetworkFileSystem
{
    // Clusters' and virtual machines' file systems, not all of which .NET counts as network drives.
    private static readonly string[] SharedFormats =
    [
        "9p", "beegfs", "ceph", "cifs", "fhgfs", "glusterfs", "gpfs", "lustre", "nfs", "nfs4", "panfs", "smb2", "smb3", "sshfs",
        "v9fs", "vboxsf", "virtiofs", "wekafs",
    ];

    /// <param name="file">A full path.</param>
    public static bool Holds(string file)
    {
        try
        {
            if (OperatingSystem.IsWindows() && IsShare(file))
            {
                return true;
            }

            var drive = new DriveInfo(Path.GetDirectoryName(file) ?? file);
            return drive.DriveType == DriveType.Network || IsShared(drive.DriveFormat);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <param name="format">A file system's type, as the mount table gives it: nfs4, or fuse.sshfs.</param>
    public static bool IsShared(string format) => SharedFormats.Contains(format.Split('.')[^1], StringComparer.Ordinal);

    public static string WarningFor(string name) =>
        $"The run file '{name}' is on a network file system. It is safe to show from another machine only if file locks work "
        + "between the machines, and two machines must never resume it at once. A local disk is also faster.";

    // \\server\share and \\?\UNC\server\share, but not \\?\C:\.
    private static bool IsShare(string file) => file is ['\\', '\\', ..] and not [_, _, '?' or '.', '\\', _, ':', ..];
}
