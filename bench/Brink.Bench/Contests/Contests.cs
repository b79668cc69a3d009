using Brink.Modeling.Tests.Solvers;
using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Bench;

/// <summary>Every contest whose runs are stored. The slower a solver is, the fewer seeds it has.</summary>
internal static class Contests
{
    private const long LongBudget = 100_000;
    private const long FitBudget = 10_000;
    private const long CostlyBudget = 1_000;
    private const long PublicBudgetAVariable = 500;

    public static Contest Cec2006 { get; } = BuiltIn("cec2006", Measured(slsqpSeeds: 3, pycmaSeeds: 2));

    public static Contest Engineering { get; } = BuiltIn("engineering", Measured(slsqpSeeds: 3, pycmaSeeds: 1));

    // Ripple defeats finite differences, so each run of SLSQP spends its whole budget.
    public static Contest Rough { get; } = BuiltIn("rough", Measured(slsqpSeeds: 1, pycmaSeeds: 1));

    public static Contest PassFail { get; } =
        BuiltIn("passfail", [Auto(25), new("pycma-resample", 1), new("scipy-de", 1), new("nlopt-isres", 3)]);

    public static Contest Fits { get; } = new TargetContest("fits",
    [
        Auto(5), Auto(5) with { Name = "auto-on-residuals", Form = (problem, _) => FitResiduals.AsModel(problem) },
        new("scipy-trf", 5), new("scipy-lm", 5),
    ])
    {
        Load = data => Suites.LoadPublic(data, "fits"),
        Budget = _ => FitBudget,
        ShowsResiduals = true,
    };

    public static Contest Cute { get; } = Public("cute", [Auto(5), new("scipy-slsqp", 1), new("nlopt-cobyla", 1)]);

    public static Contest Minlplib { get; } = Public("minlplib", [Auto(5), new("scipy-slsqp", 1)]);

    // Brink plans by its budget, so it has a run for each.
    public static Contest Choices { get; } =
        Costly("choices", [.. Hidden(100, 300, CostlyBudget), new("optuna-tpe", 2, 300)]);

    public static Contest Plants { get; } =
        Costly("plants", [.. Hidden(CostlyBudget), new("nlopt-cobyla", 20), new("pycma-al", 10)]);

    public static Contest Fronts { get; } = new FrontContest("fronts",
    [
        Auto(2), new("pymoo-nsga2-100", 3), new("pymoo-nsga2-20", 3), new("optuna-tpe", 1, 300), new("scipy-slsqp-limits", 3),
        new("random", 5),
    ])
    {
        Load = _ => Suites.LoadOwn("fronts"),
        Budget = _ => FrontContest.Marks[^1],
    };

    public static Contest Lab { get; } =
        Laboratories("lab", "lab", [Auto(3), new("optuna-gp", 3), new("optuna-tpe", 6), new("random", 30)]);

    public static Contest OtherLabs { get; } =
        Laboratories("lab-others", Path.Combine("lab", "others"), [Auto(2), new("optuna-tpe", 3), new("random", 30)]);

    public static IReadOnlyList<Contest> All { get; } =
        [Cec2006, Engineering, Rough, PassFail, Fits, Cute, Minlplib, Choices, Plants, Fronts, Lab, OtherLabs];

    private static Entrant Auto(int seeds) => new("auto", seeds) { Solver = Solver.Auto };

    // For problems whose constraints give amounts.
    private static Entrant[] Measured(int slsqpSeeds, int pycmaSeeds) =>
    [
        Auto(25), new("scipy-slsqp", slsqpSeeds), new("nlopt-cobyla", 3), new("pycma-al", pycmaSeeds), new("scipy-de", 1),
        new("nlopt-isres", 3),
    ];

    private static Entrant[] Hidden(params long[] budgets)
    {
        var auto = Auto(20) with { Budgets = budgets, Form = BlackBox.Of };
        return
        [
            auto,
            auto with { Name = "auto-no-surrogate", Solver = AutoSolver.Of(AutoParts.All & ~AutoParts.Surrogate) },
            auto with { Name = "surrogate", Solver = Solver.Surrogate, Seeds = 10 },
        ];
    }

    private static TargetContest BuiltIn(string suite, Entrant[] entrants) =>
        new(suite, entrants) { Load = _ => Suites.Load(suite), Budget = _ => LongBudget };

    private static TargetContest Public(string suite, Entrant[] entrants) => new(suite, entrants)
    {
        Load = data => Suites.LoadPublic(data, suite),
        Budget = each => PublicBudgetAVariable * each.Problem.Layout.Space.Count,
        StartsInMiddle = true,
    };

    private static TargetContest Costly(string suite, Entrant[] entrants) =>
        new(suite, entrants) { Load = _ => Suites.LoadOwn(suite), Budget = _ => CostlyBudget };

    private static LabContest Laboratories(string name, string folder, Entrant[] entrants) =>
        new(name, entrants) { Load = _ => Suites.LoadOwn(folder), Budget = _ => LabStudy.Rounds * LabStudy.TrialsARound };
}
