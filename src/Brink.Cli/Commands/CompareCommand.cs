using System.CommandLine;
using Brink.Cli.Disguises;
using Brink.Cli.Shell;
using Brink.Cli.Suites;
using Brink.Runs.Comparisons;
using Brink.Runs.Settings;

namespace Brink.Cli.Commands;

/// <summary>brink compare.</summary>
internal sealed class CompareCommand : BrinkCommand
{
    private readonly Argument<string[]> _problems;
    private readonly Option<string[]> _solvers;
    private readonly RepeatOptions _repeats;
    private readonly Option<bool> _fullBudget;
    private readonly Option<string> _disguise;
    private readonly Option<string> _baseline;
    private readonly Option<string> _csv;
    private readonly Option<string> _runsCsv;
    private readonly OutputOptions _output;

    public CompareCommand()
        : base("compare", "Run several solvers many times, and test which is better",
            "compare g04 g09 --solver bmo --solver es:mutation=correlated --report mutations.html",
            "compare cec2006 --solver auto --seeds 25 --baseline bench/peers.csv --csv cec2006.csv")
    {
        _problems = AddArguments("PROBLEM",
            "Problem files, built-in problems or suites from 'brink list'. rough:g04 is g04 in a disguise");
        _solvers = AddRepeatedOption("solver", "NAME", "A solver to compare, once for each. Settings may follow, as in "
            + "es:mutation=correlated,gamma=0.3. By default: auto, bmo and es, or auto and random for several objectives");
        _repeats = new(this, Comparison.DefaultSeeds);
        AddSettings([.. SettingTable.All.Select(setting => setting.Name).Except(["solver", "seed", "workers"])]);
        AddSet();
        _fullBudget = AddSwitch("full-budget", "Go on past each problem's target, to compare final objectives");
        _disguise = AddOption("disguise", "NAME",
            "Disguise every problem: " + string.Join(", ", Disguise.All.Select(each => each.Name)));
        _baseline = AddOption("baseline", "FILE.csv", "Give expected evaluations as ratios to the best in this file");
        _csv = AddOption("csv", "FILE.csv", "Also write a row for each problem and solver");
        _runsCsv = AddOption("runs-csv", "FILE.csv", "Also write a row for each run");
        _output = new(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var comparison = ComparisonOf(invocation);
        if (invocation.PathOf(_baseline) is not null && comparison.Problems.All(problem => problem.HasFronts))
        {
            throw new InvalidInputException(
                "--baseline compares the evaluations to a target, which problems with several objectives do not have.");
        }

        var baseline = invocation.PathOf(_baseline) is { } path ? Baseline.Load(path) : null;
        var (presenter, csv, runsCsv) = (_output.For(invocation), CsvAt(invocation, _csv), CsvAt(invocation, _runsCsv));

        var result = Watched.Runs(invocation.Terminal, progress =>
            (comparison with { Progress = progress }).Run(invocation.Cancellation));
        result.Baseline = baseline;
        foreach (var warning in ComparisonBlocks.Warnings(result))
        {
            invocation.Terminal.Warn(warning);
        }

        presenter.Show(() => ComparisonBlocks.Of(result), result.ToJson, result.ToHtml);
        csv?.Write(result.ToCsv());
        runsCsv?.Write(ComparisonCsv.OfRuns(result));
        return !result.Complete ? ExitCode.Interrupted
            : result.Results.SelectMany(series => series.Runs).Any(run => run.Error is not null) ? ExitCode.CouldNotGoOn
            : ExitCode.Success;
    }

    public override string AdviceOnRepeating(Option option) => Settings.Exists(flag => flag.Option == option)
        ? $" To compare its values, give --solver es:{option.Name[2..]}=VALUE once for each."
        : "";

    private Comparison ComparisonOf(Invocation invocation)
    {
        var (seed, seeds, workers) = _repeats.Read(invocation);
        var shared = invocation.Settings(new());
        var disguise = invocation.Read(_disguise, Disguise.Parse, otherwise: null);
        var problems = ProblemSets.Load(invocation.Value(_problems), disguise, Load, shared.Target);
        var named = invocation.Texts(_solvers) is { Length: > 0 } given ? given
            : shared.ChosenSolver != Solver.Auto ? [shared.ChosenSolver.Name]
            : problems.Any(problem => problem.HasFronts) ? ["auto", "random"] : ["auto", "bmo", "es"];
        return new()
        {
            Solvers = [.. named.Select(text => Invocation.Named(_solvers, () => ComparedSolver.Parse(text, shared)))],
            Problems = problems,
            Seed = seed,
            Seeds = seeds,
            Workers = workers,
            FullBudget = invocation.IsOn(_fullBudget),
        };

        (ProblemFile, SolveOptions) Load(string name)
        {
            var file = invocation.LoadProblem(name, ProblemSets.Suites).Evaluable();
            return (file, new SolveCommand().SectionOf(file).Options);
        }
    }

    private OutputFile? CsvAt(Invocation invocation, Option<string> option)
    {
        if (invocation.PathOf(option) is not { } path)
        {
            return null;
        }

        var twin = new[] { _baseline, _csv, _runsCsv }.FirstOrDefault(other =>
            other != option && invocation.PathOf(other) is { } otherPath
                && Path.GetFullPath(otherPath) == Path.GetFullPath(path));
        return twin is null ? OutputFile.At(path, ".csv")
            : throw new InvalidInputException($"{option.Name} and {twin.Name} name the same file.");
    }
}
