using Brink.Runs.Statistics;

namespace Brink.Cli.Paper;

/// <summary>
/// One problem of the experiment of Kramer, Ting and Kleine Büning (2005), with its settings and results as printed.
/// </summary>
/// <param name="Problem">The built-in problem's name.</param>
/// <param name="Offspring">Table 1's λ.</param>
/// <param name="Generations">Table 1's length of a run.</param>
/// <param name="Plain">Table 2: n-step mutation.</param>
/// <param name="Biased">Table 3: the BMO.</param>
/// <param name="Test">Table 4, which leaves out g09.</param>
internal sealed record PaperCase(
    string Problem, int Offspring, int Generations, PublishedRow Plain, PublishedRow Biased, PublishedTest? Test)
{
    public const int Parents = 15;
    public const int Runs = 100;
    public const double Gamma = 0.1;

    public static IReadOnlyList<PaperCase> All { get; } =
    [
        new("2.40", 300, 1000,
            Plain: new(-4999.74, -4911.51, -4691.61, 3.53),
            Biased: new(-5000.00, -5000.00, -5000.00, 1.4e-10),
            Test: new(250.67989, 99, 6.912e-141)),
        new("2.41", 300, 500,
            Plain: new(-17857.12, -17340.42, -15912.11, 2.66),
            Biased: new(-17857.14, -17857.14, -17857.14, 3.3e-12),
            Test: new(1942.5564, 99, 6.861e-229)),
        new("g04", 100, 200,
            Plain: new(-30665.539, -30660.15, -30631.48, 0.54),
            Biased: new(-30665.54, -30665.54, -30665.49, 3.2e-4),
            Test: new(99.814815, 99, 1.7996e-101)),
        new("g09", 100, 500,
            Plain: new(680.63, 680.66, 680.79, 0.00279),
            Biased: new(680.6310, 680.67, 680.78, 0.001599),
            Test: null),
    ];

    public SolveOptions OptionsFor(Solver solver, long seed) => new()
    {
        Solver = solver,
        Constraints = ConstraintHandler.Death,
        Parents = Parents,
        Offspring = Offspring,
        Generations = Generations,
        Gamma = solver == Solver.Bmo ? Gamma : null,
        Seed = seed,
    };
}

/// <summary>A row of Table 2 or 3.</summary>
internal sealed record PublishedRow(double Best, double Mean, double Worst, double Deviation)
{
    /// <summary>The means are printed with two decimals.</summary>
    public const double Rounding = 0.005;

    public Sample Sample => new(PaperCase.Runs, Mean, Deviation);
}

/// <summary>A row of Table 4.</summary>
internal sealed record PublishedTest(double T, double Freedom, double P);
