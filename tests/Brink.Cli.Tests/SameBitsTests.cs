namespace Brink.Cli.Tests;

/// <summary>A run file is resumed by replay, so every solver must draw the same points on any processor.</summary>
public sealed class SameBitsTests : IDisposable
{
    // Whole numbers, a curved constraint, and so many active bounds that children are mirrored.
    private const string Crowded = """
        minimize = "sum((x[i] - 1.5)^2 for i in 1..30) + (n - 2.4)^2"
        [variables]
        x = { size = 30, min = 0, max = 1 }
        n = { min = 0, max = 9, integer = true }
        [constraints]
        ring = "x[1]^2 + x[2]^2 <= 1"
        """;

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> Instructions { get; } =
    [
        "DOTNET_EnableAVX512=0",
        "DOTNET_EnableAVX2=0",
        "DOTNET_EnableHWIntrinsic=0",
        "DOTNET_PreferredVectorBitWidth=128",
        "DOTNET_MaxVectorTBitWidth=512",
        "DOTNET_TieredCompilation=0",
    ];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Instructions))]
    public async Task Every_mutation_and_handler_gives_the_same_bits_with_other_instructions(string variable)
    {
        string[] solvers =
        [
            .. Mutation.All.Select(mutation => $"es:mutation={mutation}"),
            .. ConstraintHandler.All.Select(handler => $"bmo:constraints={handler},recombination=discrete,selection=plus"),
        ];
        string[] args =
        [
            "compare", "g09", _sandbox.Write("crowded.toml", Crowded),
            .. solvers.SelectMany(solver => new[] { "--solver", solver }),
            "--seeds", "1", "--generations", "4", "--full-budget", "--json",
        ];

        var elsewhere = await Sandbox.FinishAsync(_sandbox.Start(Sandbox.ToolCommand(args), variable));

        Assert.Equal((0, Sandbox.Run(args).Out), (elsewhere.Code, elsewhere.Out));
    }

    [Theory]
    [MemberData(nameof(Instructions))]
    public async Task The_other_solvers_give_the_same_bits_with_other_instructions(string variable)
    {
        string[] args =
        [
            "compare", "g09", "g05", "rc18", "rough:g09", "passfail:g04", "failing:g06",
            "--solver", "auto", "--solver", "cma", "--solver", "csa", "--solver", "boundary",
            "--seeds", "1", "--max-evals", "1200", "--full-budget", "--json",
        ];

        var elsewhere = await Sandbox.FinishAsync(_sandbox.Start(Sandbox.ToolCommand(args), variable));

        Assert.Equal((0, Sandbox.Run(args).Out), (elsewhere.Code, elsewhere.Out));
    }

    [Fact]
    public async Task Neither_workers_nor_a_German_locale_change_a_run()
    {
        string[] args = ["solve", "rc15", "--solver", "bmo", "--gamma", "0.25", "--generations", "50", "--seed", "7", "--json"];

        var elsewhere = await Sandbox.FinishAsync(
            _sandbox.Start(Sandbox.ToolCommand([.. args, "--workers", "5"]), "LC_ALL=de_DE.UTF-8"));

        Assert.Equal(
            Sandbox.Run(args).Json.GetProperty("variables").GetRawText(), elsewhere.Json.GetProperty("variables").GetRawText());
    }
}
