using System.CommandLine;
using Brink.Cli.Inputs;
using Brink.Cli.Results;
using Brink.Cli.Shell;
using Brink.Modeling.Text;
using Brink.Running;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;
using Brink.Runs.Settings;

namespace Brink.Cli.Commands;

/// <summary>brink resume.</summary>
internal sealed class ResumeCommand : BrinkCommand
{
    private readonly Argument<string> _run;
    private readonly Option<string> _problem;
    private readonly Option<bool> _retryFailed;
    private readonly Option<bool> _ignoreChanges;
    private readonly VerboseOption _verbose;
    private readonly OutputOptions _output;
    private readonly Venue _venue;

    public ResumeCommand()
        : this(_ => new(), "resume bracket.brink", "resume bracket.brink --max-evals 5000 --workers 16",
            "resume bracket.brink --retry-failed")
    {
    }

    public ResumeCommand(Func<BrinkCommand, Venue> venue, params string[] examples)
        : base("resume", "Continue a run from its file, or extend it with new limits", examples)
    {
        _run = AddArgument("RUN", "A run file");
        _venue = venue(this);
        AddSettings([.. Resumption.Changeable]);
        _retryFailed = AddSwitch("retry-failed", "First give each failed evaluation another attempt");
        _ignoreChanges = AddSwitch("ignore-changes",
            "Go on although the simulator, or the problem file outside its formulas, has changed");
        _problem = AddOption("problem", "FILE", "The problem file, if it has moved");
        AddSet();
        _verbose = new(this);
        _output = OutputOptions.OfRun(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var (path, flags, presenter) = (invocation.Value(_run), invocation.Settings(new()), _output.For(invocation));
        var resume = new ResumeOptions
        {
            RetryFailed = invocation.IsOn(_retryFailed),
            IgnoreChanges = invocation.IsOn(_ignoreChanges),
            Warn = invocation.Terminal.Warn,
        };
        ProblemFile file;
        RunOutcome outcome;
        IReadOnlyDictionary<string, string> settings;
        using (var writer = RunWriter.Open(path))
        {
            invocation.Assignments = invocation.Assignments is [_, ..] again ? again : writer.Run.Latest.Set ?? [];
            file = invocation.PathOf(_problem) is { } moved ? invocation.LoadProblem(moved)
                : StoredProblem.Load(writer.Run, invocation.Assignments);
            if (file.IsExperiment)
            {
                throw new InvalidInputException($"The model of '{path}' is a program that calls brink serve, such as a Python "
                    + "function. Resume it there, by naming the same run file again.");
            }

            presenter.Check(file.Problem, path);
            var given = invocation.Settings(
                SettingTable.FromText(writer.Run.Latest.Settings.Where(setting => setting.Key is "workers" or "max-time")));
            var setup = new RunSetup { Trace = presenter.WritesReport };
            outcome = _venue.Run(invocation, file.Problem, given with { Log = _verbose.LogFor(invocation) },
                (problem, watched) => Resumption.Run(writer, problem, watched with { MaxTime = flags.MaxTime }, resume, setup,
                    invocation.Cancellation));
            settings = writer.Run.Latest.Settings;
        }

        outcome = RunFileNotes.With(outcome, path, run => _venue.ResumeLine(invocation, run));
        outcome = Extension.With(outcome, _venue.ResumeLine(invocation, ShellWord.Of(path)), settings);
        return presenter.Show((outcome with { Source = Path.GetFileName(file.Path ?? path) }).Against(file));
    }
}
