using System.Text.RegularExpressions;
using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class NewTests : IDisposable
{
    // The grip limits the radius to 4.5, and the capacity then fixes the height.
    private const double LeastArea = (2 * Math.PI * 4.5 * 4.5) + (2000 / 4.5);

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("can", "can.toml")]
    [InlineData("new folder/Ann's can.toml", "new folder/Ann's can.toml")]
    [InlineData("json", "json.toml", "--simulator")]
    [InlineData("-é can", "-é can.toml", "--simulator")]
    public void The_starter_solves_as_it_is_written(string name, string file, params string[] flags)
    {
        _ = flags is [] ? null : Installed.Python;
        var made = Sandbox.Run(["new", _sandbox.PathOf(name), .. flags]);
        var solved = Sandbox.Run("solve", _sandbox.PathOf(file), "--seed", "1", "--json");

        Assert.Equal((0, 0), (made.Code, solved.Code));
        Assert.Contains(_sandbox.PathOf(file), made.Out);
        Assert.DoesNotContain("warning", solved.Error);
        Assert.Equal(LeastArea, solved.Json.GetProperty("objective").GetDouble(), 0.01);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(8, "--simulator")]
    public void The_lines_in_comments_work_when_uncommented(int variables, params string[] flags)
    {
        _ = flags is [] ? null : Installed.Python;
        var path = _sandbox.PathOf("can.toml");
        Sandbox.Run(["new", path, .. flags]);
        File.WriteAllText(path, Regex.Replace(File.ReadAllText(path), @"^# (?=\w+ = )", "", RegexOptions.Multiline));

        var check = Sandbox.Run("check", path, "--json");

        Assert.Equal((0, 1), (check.Code, check.Json.GetProperty("evaluations").GetInt32()));
        Assert.Equal(variables, ProblemFile.Load(path).Problem.Variables.Count);
    }

    [Theory]
    [InlineData("can.toml")]
    [InlineData("can_model.py")]
    public void Nothing_is_written_where_either_file_exists(string existing)
    {
        var path = _sandbox.Write(existing, "mine");

        var reply = Sandbox.Run("new", _sandbox.PathOf("can"), "--simulator");

        Assert.Equal(2, reply.Code);
        Assert.Contains("exists already", reply.Error);
        Assert.Equal([path], Directory.GetFiles(_sandbox.Folder));
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public void A_folder_is_no_name() => Assert.Equal(2, Sandbox.Run("new", _sandbox.Folder + "/").Code);
}
