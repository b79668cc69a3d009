using System.CommandLine;
using Brink.Cli.Inputs;
using Brink.Cli.Shell;
using Brink.Modeling.Simulators;
using Brink.Modeling.Text;
using Brink.Running;
using Brink.Runs.RunFiles;

namespace Brink.Cli.Commands;

/// <summary>brink solve. Another tool can give it a venue at which the points are evaluated.</summary>
internal sealed class SolveCommand : BrinkCommand
{
    public const string ProblemHelp = "A problem file, or a built-in problem from 'brink list'";

    private readonly Argument<string> _problem;
    private readonly Option<string> _run;
    private readonly Option<bool> _noRun;
    private readonly Option<string> _reuse;
    private readonly Option<bool> _ignoreChanges;
    private readonly VerboseOption _verbose;
    private readonly OutputOptions _output;
    private readonly Venue _venue;

    public SolveCommand()
        : this(_ => new(), "Find the best feasible point of a problem",
            "solve g04", "solve bracket.toml --max-evals 2000 --workers 8 --report bracket.html",
            "solve g09 --solver es:mutation=correlated --seed 1 --json")
    {
    }

    public SolveCommand(Func<BrinkCommand, Venue> venue, string description, params string[] examples)
        : base("solve", description, examples)
    {
        _problem = AddArgument("PROBLEM", ProblemHelp);
        _venue = venue(this);
        AddSet();
        AddSettings();
        _run = AddOption("run", "FILE", "Keep every evaluation in a new run file. A simulator's run keeps one by default");
        _noRun = AddSwitch("no-run", "Keep no run file");
        _reuse = AddOption("reuse", "FILE",
            "Start from the evaluations in an earlier run file or a table, at no cost to the budget");
        _ignoreChanges = AddSwitch("ignore-changes", "Reuse them although the simulator has changed");
        _verbose = new(this);
        _output = OutputOptions.OfRun(this);
    }

    /// <summary>A file's [solver] section, which may hold any option of this command but --set.</summary>
    public SolverSection SectionOf(ProblemFile file) =>
        new(file, Options.Where(option => option != SetOption).Select(option => option.Name[2..]));

    public override ExitCode Run(Invocation invocation)
    {
        var (name, flags) = (invocation.Value(_problem), invocation.Settings(new()));
        var file = invocation.LoadProblem(name).Evaluable();
        invocation.Fallback = SectionOf(file);
        var options = invocation.Settings(invocation.Fallback.OptionsUnder(flags)) with { Log = _verbose.LogFor(invocation) };
        var presenter = _output.For(invocation);
        presenter.Check(file.Problem, invocation.PathOf(_reuse), invocation.PathOf(_run));
        if (invocation.PathOf(_reuse) is { } earlier)
        {
            options = options with { StartFrom = RunFile.Reuse(file.Problem, earlier, invocation.IsOn(_ignoreChanges)) };
        }

        var setup = new RunSetup { Trace = presenter.WritesReport, Model = new() { Warn = invocation.Terminal.Warn } };
        var paths = PathsFor(invocation, file);
        string? kept = null;
        void Created(string path)
        {
            kept = path;
            if (file.Problem.Parts.Model is SimulatorModel)
            {
                invocation.Terminal.Note($"Every evaluation is kept in {path}");
            }
        }

        var outcome = _venue.Run(invocation, file.Problem, options, (problem, watched) => paths is null
            ? Runner.Solve(problem, watched, setup, invocation.Cancellation)
            : RecordedRun.Solve(problem, paths, watched, setup, Created, invocation.Cancellation));
        outcome = RunFileNotes.With(outcome, kept, run => _venue.ResumeLine(invocation, run));
        var command = outcome.RunFile is { } stored ? _venue.ResumeLine(invocation, ShellWord.Of(stored))
            : invocation.LineWithout("seed", "max-evals", "generations", "json", "report", "front", "verbose")
                + $" --seed {TypedNumber.Text(outcome.Result.Seed)}";
        outcome = Extension.With(outcome, command, options.Generations);
        return presenter.Show((outcome with { Source = name }).Against(file));
    }

    // The names that the run file may have, of which the first free one is taken; null for no run file.
    private IEnumerable<string>? PathsFor(Invocation invocation, ProblemFile file) => invocation.IsOn(_noRun) ? null
        : invocation.PathOf(_run) is { } path ? [path]
        : file.Problem.Parts.Model is SimulatorModel
            ? RecordedRun.NamesAfter(Path.GetFileNameWithoutExtension(file.Path) ?? "run")
        : null;
}
