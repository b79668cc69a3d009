using System.Runtime.Versioning;
using Brink.Testing;

namespace Brink.Cli.Tests;

/// <summary>The tool without the right to write, without room on the disk and without memory.</summary>
[SupportedOSPlatform("linux")]
public sealed class ScarcityTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const int Stored = 9;

    private static readonly Problem Line = Problem.Minimize(x => x[0]).Variable("x", 0, 1);

    private readonly Sandbox _sandbox = new();

    public ScarcityTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "It sets limits and permissions as Linux does.");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(true, "-wal")]
    [InlineData(true, "-wal", "-shm")]
    [InlineData(false)]
    [InlineData(false, "-wal")]
    public async Task A_read_only_copy_of_an_open_run_is_shown_and_left_as_it_is(bool isFolderReadOnly, params string[] logs)
    {
        var folder = Directory.CreateDirectory(_sandbox.PathOf("copy"));
        await CopyInMidRunAsync(folder, ["", .. logs]);
        var before = Contents(folder);
        Array.ForEach(folder.GetFiles(), file => file.IsReadOnly = true);
        folder.UnixFileMode &= isFolderReadOnly ? ~UnixFileMode.UserWrite : folder.UnixFileMode;

        var shown = await RunUnprivilegedAsync("show", "copy/run.brink", "--json");
        var resumed = await RunUnprivilegedAsync("resume", "copy/run.brink");
        folder.UnixFileMode |= UnixFileMode.UserWrite;

        Assert.Equal(2, resumed.Code);
        Assert.Contains("may not be written", resumed.Error);
        Assert.Equal(before, Contents(folder));
        Assert.Empty(Directory.GetDirectories(_sandbox.Folder, "brink-*"));
        Assert.Equal((0, ""), (shown.Code, shown.Error));
        Assert.Equal(Stored + logs.Count(log => log == "-wal"), shown.Json.GetProperty("evaluations").GetInt32());
    }

    [Theory]
    [InlineData("--csv", "table.csv")]
    [InlineData("--report", "page.html")]
    public async Task An_export_that_does_not_fit_leaves_the_earlier_one(string option, string name)
    {
        RunFile.Solve(Line, _sandbox.PathOf("run.brink"), new() { Solver = Solver.Random, MaxEvals = 500 });
        var earlier = _sandbox.Write(name, "earlier");

        // The runtime's own double mapping of code is a file too, and would not fit either.
        var reply = await Sandbox.FinishAsync(_sandbox.Start(
            ["sh", "-c", "ulimit -f 2 && exec \"$@\"", "sh", .. Sandbox.ToolCommand("show", "run.brink", option, name)],
            "DOTNET_EnableWriteXorExecute=0"));

        Assert.Equal(1, reply.Code);
        Assert.StartsWith($"error: '{name}' could not be written: ", reply.Error);
        Assert.Equal("earlier", File.ReadAllText(earlier));
        Assert.Equal(2, Directory.GetFiles(_sandbox.Folder).Length);
    }

    [Fact]
    public void A_new_export_keeps_the_link_and_the_permissions_of_the_earlier_one()
    {
        RunFile.Solve(Line, _sandbox.PathOf("run.brink"), new() { MaxEvals = 5 });
        var earlier = _sandbox.Write("elsewhere/table.csv", "earlier");
        File.SetUnixFileMode(earlier, Private);
        var link = File.CreateSymbolicLink(_sandbox.PathOf("link.csv"), earlier);

        Assert.Equal(0, Sandbox.Run("show", _sandbox.PathOf("run.brink"), "--csv", link.FullName).Code);

        Assert.StartsWith("evaluation,x,", File.ReadAllText(earlier));
        Assert.Equal((earlier, Private), (new FileInfo(link.FullName).LinkTarget, File.GetUnixFileMode(earlier)));
    }

    // A covariance matrix of 3,000 variables takes 72 MB, and so do 3,000 offspring.
    [Theory]
    [InlineData("solve", "--solver", "cma")]
    [InlineData("solve", "--solver", "es", "--offspring", "3000", "--workers", "4")]
    [InlineData("compare", "--solver", "cma", "--seeds", "2")]
    public async Task Running_out_of_memory_is_said_in_plain_words(string command, params string[] options)
    {
        _sandbox.Write("p.toml",
            "minimize = 'sum(x[i]^2 for i in 1..3000)'\n[variables]\nx = { size = 3000, min = -1, max = 2 }");

        var reply = await Sandbox.FinishAsync(_sandbox.Start(
            Sandbox.ToolCommand([command, "p.toml", "--max-evals", "5000", .. options]), "DOTNET_GCHeapHardLimit=0x3000000"));

        Assert.Contains("There is not enough memory.", reply.Error);
        Assert.DoesNotContain("Exception", reply.Error + reply.Out);
    }

    private static (string, string)[] Contents(DirectoryInfo folder) =>
        [.. folder.GetFiles().Select(file => (file.Name, Convert.ToBase64String(File.ReadAllBytes(file.FullName)))).Order()];

    // Gives a file with `Stored` evaluations, and one more in its log. Such a pair is what a kill leaves.
    private async Task CopyInMidRunAsync(DirectoryInfo folder, string[] endings)
    {
        var path = _sandbox.PathOf("run.brink");
        RunFile.Solve(Line, path, new() { Solver = Solver.Random, MaxEvals = Stored });
        using var writer = Runs.RunFiles.Storage.RunWriter.Open(path);
        writer.Run.Database.StartWriting(isOnNetwork: false);
        writer.Run.Evaluations.Insert(writer.Run.Evaluations.All().Last() with { Number = Stored + 1 }, session: 1);
        var copied = await Sandbox.FinishAsync(
            _sandbox.Start(["cp", .. endings.Select(ending => path + ending), folder.FullName]));
        Assert.Equal(0, copied.Code);
    }

    // Permissions do not bind root, unless it gives up its right to override them.
    private Task<Reply> RunUnprivilegedAsync(params string[] args)
    {
        string[] prefix = Environment.IsPrivilegedProcess ? [Installed.Program("setpriv"), "--bounding-set=-dac_override"] : [];
        return Sandbox.FinishAsync(_sandbox.Start([.. prefix, .. Sandbox.ToolCommand(args)], $"TMPDIR={_sandbox.Folder}"));
    }
}
