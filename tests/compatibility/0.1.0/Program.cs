// A user's program for release 0.1.0. Program.dll is this file compiled against that release's packages, so neither may change.
#pragma warning disable BRINK001
using System.Globalization;
using System.Runtime.CompilerServices;
using Brink;

var checks = 0;
var seeded = new SolveOptions { Seed = 1, MaxEvals = 2000 };

// The least x + y in a disc of radius √2 is −2, and each unit of the limit gains a half.
var disc = Problem.Minimize(x => x[0] + x["y"]).WithName("disc")
    .Variable("x", -2, 2).Variable("y", -2, 2, start: 0)
    .AtMost("inside", x => (x[0] * x[0]) + (x[1] * x[1]), 2);

DelegatesAndResults();
KindsOfVariable();
await Models();
Strategies();
PlugIns();
AskAndTell();
Errors();
ProblemFiles();
RunFiles();
Comparisons();
Console.WriteLine($"{checks} checks hold on Brink {typeof(Problem).Assembly.GetName().Version}.");

void DelegatesAndResults()
{
    var heard = new Listener<RunProgress>();
    var result = Optimizer.Solve(disc, new() { Seed = 1, Progress = heard });
    var inside = result.Constraints.Single();
    var (number, objective, violation) = result.History[^1];

    Finds(-2, result);
    Check(result is { Status: Status.Converged, Solver: "auto", Seed: 1, Violation: 0, Failed: 0, FirstFailure: null });
    Check(inside is { Name: "inside", Kind: ConstraintKind.Inequality, Satisfied: true, Active: true, WorstIndex: null });
    Check(inside is { Margin: >= 0 and < 1e-6, ShadowPrice: > 0.49 and < 0.51 });
    Check(number <= result.Evaluations && objective == result.Objective && violation == 0);
    Check(result.Variables.ToArray().SequenceEqual([result["x"], result.Variables.AsSpan()[1]]));
    Check(heard.Last is { Feasible: true } last && last.Evaluations == result.Evaluations);
    Check(result.Problem is { Name: "disc", IsMaximized: false, Variables: [{ Min: -2 }, { Start: 0 }] });
    Check(Optimizer.Solve(disc, seeded with { Target = -1.9 }).Status == Status.Target);
    Check(Optimizer.Solve(disc, seeded with { Workers = 2 }).Objective == Optimizer.Solve(disc, seeded).Objective);
}

void KindsOfVariable()
{
    var problem = Problem.Maximize(x => x["n"] + x["t"] + x["gauge"] + Math.Log10(x["k"]) + x["free"] + x.Array("v")[1])
        .IntegerVariable("n", 1, 9)
        .Variable(new("t") { Min = 0.5, Max = 2.1, Increment = 0.25 })
        .Variable(new("gauge") { Values = [0.1, 0.25, 0.5] })
        .Variable(new("k") { Min = 1, Max = 1000, Scale = Scale.Log })
        .Variable(new("free") { Start = 1, InitialStep = 0.5 })
        .VariableArray(new("v") { Min = 0, Max = 1 }, 2)
        .Between("few", x => x["n"], 2, 4.5, hard: true)
        .AtLeast("some", x => x["v[1]"], 0.25)
        .EqualTo("tied", x => x["free"] - x["v[2]"], 1)
        .Require("positive", x => x["free"] > 0)
        .WithEqualityTolerance(1e-5);

    Finds(4 + 2 + 0.5 + 3 + 2 + 1, Optimizer.Solve(problem, seeded));
}

async Task Models()
{
    var bare = Problem.Minimize("drag").Variable("angle", 0, 20);
    static double Drag(double angle) => 1 + Math.Pow(angle - 7, 2);

    var plain = bare.Model(["drag", "stable", new("lift", Size: 2)], (x, outputs) =>
    {
        outputs["drag"] = Drag(x["angle"]);
        outputs.Set("stable", x["angle"] < 15);
        outputs.Array("lift").Fill(x["angle"]);
        if (x["angle"] < 1)
        {
            outputs.Fail("stalled");
        }
    });
    Finds(2, Optimizer.Solve(plain.OutputAtLeast("lift", 8).OutputAtMost("drag", 90).RequireOutput("stable"), seeded));
    Finds(5, Optimizer.Solve(plain.OutputBetween("lift", 3, 5), seeded));
    Finds(10, Optimizer.Solve(plain.OutputEqualTo("drag", 10, tolerance: 1e-4), seeded));

    Finds(1, await Optimizer.SolveAsync(
        bare.AsyncModel(["drag"], async (x, outputs, _) =>
        {
            await Task.Yield();
            outputs[0] = Drag(x[0]);
        }),
        seeded with { Workers = 4, Batch = 4 }));

    Finds(1, Optimizer.Solve(
        bare.BatchModel(["drag"], points =>
        {
            for (var i = 0; i < points.Count; i++)
            {
                points.Output("drag")[i] = Drag(points["angle"][i]);
            }
        }),
        seeded with { Solver = Solver.Cma }));

    var noisy = Optimizer.Solve(plain, seeded with { Noisy = true, MaxEvals = 300 });
    Check(noisy is { Feasible: true, Objective: < 1.1 });
}

void Strategies()
{
    void Runs(SolveOptions options) => Check(Optimizer.Solve(disc, options) is { Feasible: true, Objective: < -1.5 });
    static string[] Words(string text) => text.Split(' ');

    Array.ForEach(Words("auto bmo es cma csa boundary random"), name => Runs(seeded with { Solver = Solver.Parse(name) }));
    Array.ForEach(
        Words("one-step n-step correlated directed directed-normalized cauchy biased biased-one-step descent"),
        name => Runs(seeded with { Mutation = Mutation.Parse(name) }));
    Array.ForEach(
        Words("death static-penalty dynamic-penalty annealing-penalty adaptive-penalty feasibility-rules stochastic-ranking "
            + "epsilon repair decoder multiobjective behavioral-memory"),
        name => Runs(seeded with { Constraints = ConstraintHandler.Parse(name) }));
    Runs(new()
    {
        Solver = Solver.Bmo,
        Mutation = Mutation.Biased,
        Constraints = ConstraintHandler.Death,
        Parents = 5,
        Offspring = 40,
        Gamma = 0.3,
        Generations = 30,
        Selection = Selection.Plus,
        Recombination = Recombination.Discrete,
        MaxTime = TimeSpan.FromHours(1),
        Seed = 1,
    });
}

void PlugIns()
{
    var strategy = seeded with
    {
        Mutation = Mutation.Custom("uniform", _ => new UniformMutation()),
        Constraints = ConstraintHandler.Custom("linear", () => new LinearPenalty()),
    };
    Check(Optimizer.Solve(disc, strategy) is { Feasible: true, Objective: < -1.5 });
    Check(Optimizer.Solve(disc, seeded with { Solver = Solver.Custom("climb", setup => new Climb(setup)) })
        is { Feasible: true, Objective: < -1.9, Solver: "climb" });
}

void AskAndTell()
{
    var recipe = Problem.Maximize("yield").Variable("heat", 20, 90).WithOutputs("yield");
    var run = Optimizer.Start(recipe, new() { MaxEvals = 30, Seed = 1, StartFrom = [new KnownPoint([55], [79])] });
    while (!run.IsFinished)
    {
        foreach (var trial in run.Ask())
        {
            trial.Outputs["yield"] = 80 - Math.Pow((trial.Point["heat"] - 65) / 10, 2);
            run.Tell(trial);
        }
    }

    Finds(80, run.Result);
    Check(Optimizer.Start(recipe).Stop().Status == Status.Cancelled);
}

void Errors()
{
    var throwing = Problem.Minimize(_ => throw new FormatException()).Variable("x", 0, 1);

    Check(Optimizer.Solve(disc, seeded, new CancellationToken(canceled: true)).Status == Status.Cancelled);
    Check(Thrown(() => Optimizer.Solve(disc.Variable("z", 1, 0))) is InvalidInputException);
    Check(Thrown(() => Optimizer.Solve(throwing))
        is RunFailedException { InnerException: FormatException, Result.Feasible: false });
    Check(Thrown(() => ProblemFile.Parse("minimize = 'y'\n[variables]\nx = { min = 0, max = 1 }"))
        is ProblemFileException { Line: 1 });
    Check(Optimizer.Solve(disc.AtLeast("far", x => x[0], 3), seeded) is { Feasible: false, Violation: > 0 });
}

void ProblemFiles()
{
    var paper = BuiltInProblems.Suite("paper").Select(BuiltInProblems.Load).ToList();
    paper.ForEach(file => Finds(file.Reference!.Objective!.Value, Optimizer.Solve(file.Problem, seeded)));
    Check(paper.Count == 4 && BuiltInProblems.Suites.Contains("cec2006") && BuiltInProblems.Names.Contains("g24"));

    var spring = ProblemFile.Load("examples/spring/spring.toml");
    Check(spring is { Warnings: [], Reference: null, Problem.Constraints: [{ Name: "deflection", Hard: false }, _, _] });

    // Later releases have functions of these names.
    var names = ProblemFile.Parse("""
        minimize = "(gamma - 1)^2 + mean"
        variables = { gamma = { min = 0, max = 3 }, norm = { min = 2, max = 3 } }
        let = { mean = "norm / 2" }
        """);
    Finds(1, Optimizer.Solve(names.Problem, seeded));
}

void RunFiles()
{
    var bracket = Problem.Minimize("mass")
        .Variable("width", 5, 50).VariableArray(new("height") { Min = 10, Max = 120 }, 4)
        .Simulator(new("python3", "bracket.py")
        {
            Folder = "examples/bracket",
            Mode = SimulatorMode.Stream,
            Timeout = TimeSpan.FromMinutes(1),
            Outputs = ["mass", "deflection", new("stress", 4)],
        })
        .OutputAtMost("stress", 160);
    var path = Path.Combine(Directory.CreateTempSubdirectory().FullName, "bracket.brink");

    var first = RunFile.Solve(bracket, path, seeded with { MaxEvals = 40 });
    Check(first.Feasible && RunFile.ReadResult(path).Objective == first.Objective);
    var second = RunFile.Resume(bracket, path, new() { MaxEvals = 60 }, new() { RetryFailed = true, Warn = Console.WriteLine });
    Check(second.Evaluations == 60 && second.Objective <= first.Objective);
    Check(RunFile.ReadEvaluations(path).Where(each => each.Feasible).Min(each => each["mass"]) == second.Objective);
    var reused = Optimizer.Solve(bracket, seeded with { StartFrom = RunFile.Reuse(bracket, path), MaxEvals = 1 });
    Check(reused.Objective <= second.Objective);

    var table = new StringWriter(CultureInfo.InvariantCulture);
    RunFile.WriteCsv(path, table);
    Check(table.ToString().Trim().Split('\n').Length == 61);
    Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
}

void Comparisons()
{
    var heard = new Listener<ComparisonProgress>();
    var result = new Comparison
    {
        Problems = [new("disc", disc) { Target = -1.99, Objective = -2 }],
        Solvers = [ComparedSolver.Parse("random"), new("cma", new() { Solver = Solver.Cma })],
        Seeds = 3,
        MaxEvals = 2000,
        Progress = heard,
    }.Run();

    Check(result.Complete && result.SolvedWithin("cma", 2000) == 1 && heard.Last is { Finished: 6, Total: 6 });
    Check(result.Results[1] is { Solver: "cma", SolvedShare: 1, Median: < -1.98, Runs: [{ SolvedAt: > 0, Error: null }, _, _] });
    Check(new[] { result.ToString(), result.ToJson(), result.ToCsv(), result.ToHtml() }.All(text => text.Contains("cma")));
}

void Finds(double best, Result result, [CallerLineNumber] int line = 0) =>
    Check(result.Feasible && Math.Abs(result.Objective - best) <= 1e-3 * Math.Abs(best), line);

void Check(bool holds, [CallerLineNumber] int line = 0) =>
    checks += holds ? 1 : throw new InvalidOperationException($"The check on line {line} of Program.cs fails.");

static Exception? Thrown(Action action)
{
    try
    {
        action();
        return null;
    }
    catch (Exception exception)
    {
        return exception;
    }
}

internal sealed class Listener<T> : IProgress<T>
{
    public T? Last { get; private set; }

    public void Report(T value) => Last = value;
}

internal sealed class UniformMutation : ICustomMutation
{
    public void Mutate(Child child)
    {
        child.AdaptStepSizes();
        for (var i = 0; i < child.Step.Length; i++)
        {
            child.Step[i] = child.StepSizes[i] * ((2 * child.Uniform()) - 1);
        }
    }
}

internal sealed class LinearPenalty : ICustomConstraintHandler
{
    public IEnumerable<Contestant> Rank(Contest contest) =>
        contest.Points.OrderBy(point => point.Cost + (contest.Generation * point.Violation));
}

internal sealed class Climb(SearchSetup setup) : ICustomSolver
{
    private readonly Random _random = new(setup.Seed);
    private SearchAnswer? _best;

    public IReadOnlyList<double[]> Ask()
    {
        var reach = Math.Pow(10, -3 * _random.NextDouble());
        return [[.. setup.Ranges.Select((range, i) =>
            (_best?.X[i] ?? range.Start) + (reach * range.Step * ((2 * _random.NextDouble()) - 1)))]];
    }

    public void Tell(IReadOnlyList<SearchAnswer> answers) =>
        _best = answers.Append(_best).OfType<SearchAnswer>().MinBy(answer => (answer.Violation, answer.Cost));
}
