using System.IO.Pipes;
using System.Text.Json;
using System.Text.Json.Nodes;
using Brink.Cli.Commands;
using Brink.Cli.Serving;
using Brink.Cli.Shell;

namespace Brink.Cli.Tests;

public sealed class ServeTests : IDisposable
{
    private const string Bowl = """
        minimize = "f + shift"
        [variables]
        x = { min = -5, max = 5, start = 3 }
        [let]
        shift = 0
        [experiment]
        outputs = ["f"]
        noisy = false
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void An_exchange_has_the_documented_lines()
    {
        using var served = new Served(Opening(new { max_evals = 1, seed = 1, set = new { shift = 10 } }));

        Assert.Matches("""^{"type":"hello","protocol":1,"release":"[0-9.]+"}$""", served.ReadLine());
        Assert.Equal("""{"type":"model","outputs":[{"name":"f","size":null}],"noisy":false,"seed_name":null}""",
            served.ReadLine());
        Assert.Matches("""^{"type":"point","id":1,"seed":[0-9]+,"variables":{"x":3\.0}}$""", served.ReadLine());
        served.Write("\r\n{ \"outputs\": { \"f\": 4 }, \"id\": 1 }\r");
        Assert.Equal("""{"type":"best","id":1,"variables":{"x":3.0},"outputs":{"f":4}}""", served.ReadLine());
        Assert.Equal(14, served.Result().GetProperty("objective").GetDouble());
        Assert.Equal(ExitCode.Success, served.Code);
    }

    [Fact]
    public void A_problem_of_formulas_gives_the_json_of_solve()
    {
        using var served = new Served("\uFEFF"
            + """{"protocol": 1, "file": "g06", "options": {"seed": 3, "max_evals": "1e2"}}""");

        // Only the calling program can go on with its run.
        var solved = JsonNode.Parse(Sandbox.Run("solve", "g06", "--seed", "3", "--max-evals", "100", "--json").Out);
        solved["outlook"]["command"] = null;
        Assert.True(JsonNode.DeepEquals(solved, JsonNode.Parse(served.Result().GetRawText())));
    }

    [Fact]
    public void Points_may_be_answered_in_any_order_or_failed()
    {
        using var served = new Served(Opening(new { solver = "random", workers = 3, batch = 3, max_evals = 4 }));
        served.Answer(served.Next("point"));
        JsonElement[] open = [.. Enumerable.Range(0, 3).Select(_ => served.Next("point")).OrderByDescending(IdOf)];

        served.Write($$$"""{"id": {{{IdOf(open[0])}}}, "outputs": {"f": -1}}""");
        served.Write($$$"""{"id": {{{IdOf(open[1])}}}, "outputs": {"f": null}}""");
        served.Write($$"""{"id": {{IdOf(open[2])}}, "error": "no mesh"}""");

        var result = served.Result();
        Assert.Equal(XOf(open[0]), XOf(result));
        Assert.Equal(2, result.GetProperty("failed").GetInt32());
        Assert.Equal("no mesh", result.GetProperty("first_failure").GetString());
    }

    [Fact]
    public void The_end_of_the_input_saves_the_run_which_then_goes_on_where_it_was()
    {
        var opening = Opening(new { run = _sandbox.PathOf("bowl.brink"), seed = 1, max_evals = 4 });
        using (var first = new Served(opening))
        {
            first.Answer(first.Next("point"));
            first.Answer(first.Next("point"));
            first.CloseInput();

            Assert.Equal("cancelled", first.Result().GetProperty("status").GetString());
            Assert.Equal(ExitCode.Interrupted, first.Code);
        }

        Assert.Contains("Resume it there", Sandbox.Run("resume", _sandbox.PathOf("bowl.brink")).Error);
        using var second = new Served(opening);
        var point = second.Next("point");
        second.Answer(point);
        second.Answer(second.Next("point"));

        Assert.Equal(3, IdOf(point));
        Assert.Equal(4, second.Result().GetProperty("evaluations").GetInt32());
    }

    [Theory]
    [InlineData("""{"stop": true}""", null, 130)]
    [InlineData("hello", "Line 3 of the input is not one JSON object", 2)]
    [InlineData("""{"id": 2, "outputs": {"f": NaN}}""", "write null", 2)]
    [InlineData("""{"id": 1, "outputs": {"f": 0}}""", "point 1, which is not waiting", 2)]
    [InlineData("""{"f": 0}""", "needs the \"id\"", 2)]
    [InlineData("""{"id": 2, "f": 0}""", "neither \"outputs\" nor \"error\"", 1)]
    [InlineData("""{"id": 2, "outputs": {"F": 0}}""", "has no 'f', only F", 1)]
    [InlineData("""{"id": 2, "outputs": {"f": [0, 1]}}""", "has 2 values for 'f'", 1)]
    [InlineData("""{"id": 2, "outputs": {"f": "1,5"}}""", "not a number", 1)]
    public void A_line_that_ends_the_run_keeps_the_best_point(string line, string? error, int code)
    {
        using var served = new Served(Opening(new { seed = 1 }));
        served.Answer(served.Next("point"));
        served.Next("point");

        served.Write(line);

        var result = served.Result();
        Assert.Equal(4, result.GetProperty("objective").GetDouble());
        Assert.Equal(error is not null, result.TryGetProperty("error", out var said));
        Assert.Contains(error ?? "", said.ToString());
        Assert.Equal(code, (int)served.Code);
    }

    [Theory]
    [InlineData("[]", "Line 1 of the input is not one JSON object")]
    [InlineData("""{"file": "g06"}""", "needs \"protocol\": 1")]
    [InlineData("""{"protocol": 2, "novel": true}""", "speaks protocol 1")]
    [InlineData("""{"protocol": 1}""", "either \"file\" or \"text\"")]
    [InlineData("""{"protocol": 1, "file": 3}""", "\"file\" must be text")]
    [InlineData("""{"protocol": 1, "file": "\ud800"}""", "not valid Unicode")]
    [InlineData("""{"protocol": 1, "file": "g06", "option": {}}""", "Did you mean 'options'")]
    [InlineData("""{"protocol": 1, "file": "g06", "options": {"sede": 1}}""", "Did you mean 'seed'")]
    [InlineData("""{"protocol": 1, "file": "g06", "options": {"seed": -1}}""", "--seed: ")]
    [InlineData("""{"protocol": 1, "file": "g06", "options": {"seed": 1, "seed": 2}}""", "--seed")]
    [InlineData("""{"protocol": 1, "file": "g06", "options": {"run": ""}}""", "'run' needs a value")]
    [InlineData("""{"protocol": 1, "file": "g06", "options": {"set": "a=1"}}""", "takes an object")]
    [InlineData("""{"protocol": 1, "text": "minimize = "}""", "problem:1:")]
    public void A_faulty_first_line_is_named(string line, string cause)
    {
        using var served = new Served(line);

        var error = served.Next("error");

        Assert.Contains(cause, error.GetProperty("message").GetString());
        Assert.True(error.GetProperty("bad_input").GetBoolean());
        Assert.Equal(ExitCode.BadInput, served.Code);
    }

    [Fact]
    public void A_line_past_the_limit_is_refused()
    {
        var lines = new InputLines(new MemoryStream(new byte[InputLines.LongestLine + 1]));

        Assert.Contains("limit of 64 MB", Assert.Throws<InvalidInputException>(() => lines.Next()).Message);
    }

    private static string Opening(object options) => JsonSerializer.Serialize(new { protocol = 1, text = Bowl, options });

    private static long IdOf(JsonElement point) => point.GetProperty("id").GetInt64();

    private static double XOf(JsonElement point) => point.GetProperty("variables").GetProperty("x").GetDouble();

    /// <summary>brink serve on a thread of this process, behind two pipes.</summary>
    private sealed class Served : IDisposable
    {
        private readonly StreamWriter _input;
        private readonly StreamReader _output;
        private readonly Task<ExitCode> _run;

        public Served(string opening)
        {
            AnonymousPipeServerStream input = new(PipeDirection.Out), output = new(PipeDirection.In);
            _input = new(input) { AutoFlush = true };
            _output = new(output);
            var theirInput = new AnonymousPipeClientStream(PipeDirection.In, input.ClientSafePipeHandle);
            var theirOutput = new AnonymousPipeClientStream(PipeDirection.Out, output.ClientSafePipeHandle);
            var tool = new Tool("brink", "") { Commands = [new ServeCommand(() => theirInput)] };
            _run = Task.Factory.StartNew(() =>
            {
                using var writer = new StreamWriter(theirOutput);
                return tool.Run(["serve"], new(writer, TextWriter.Null), CancellationToken.None);
            }, TaskCreationOptions.LongRunning);
            Write(opening);
        }

        public ExitCode Code => _run.Result;

        public string ReadLine() => _output.ReadLine() ?? throw new EndOfStreamException();

        public JsonElement Next(string type) =>
            JsonElement.Parse(ReadLine()) is var line && line.GetProperty("type").ValueEquals(type) ? line : Next(type);

        public JsonElement Result() => Next("result").GetProperty("result");

        public void Write(string line) => _input.Write(line + "\n");

        public void Answer(JsonElement point) =>
            Write(JsonSerializer.Serialize(new { id = IdOf(point), outputs = new { f = Math.Pow(XOf(point) - 1, 2) } }));

        public void CloseInput() => _input.Dispose();

        public void Dispose()
        {
            CloseInput();
            _output.ReadToEnd();
            _output.Dispose();
        }
    }
}
