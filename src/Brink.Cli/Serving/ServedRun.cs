using System.CommandLine;
using Brink.Cli.Commands;
using Brink.Cli.Shell;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Cli.Serving;

/// <summary>The run that a first line asks for. It is a command so that its options are read exactly as flags are.</summary>
internal sealed class ServedRun : BrinkCommand
{
    private readonly Opening _opening;
    private readonly Caller _caller;
    private readonly Messages _messages;
    private readonly Option<string> _run;
    private readonly Option<bool> _noRun;
    private readonly Option<string> _reuse;
    private readonly Option<bool> _ignoreChanges;
    private readonly Option<bool> _retryFailed;
    private readonly VerboseOption _verbose;
    private readonly OutputOptions _output;

    public ServedRun(Opening opening, Caller caller, Messages messages)
        : base("serve", "")
    {
        _opening = opening;
        _caller = caller;
        _messages = messages;
        AddSet();
        AddSettings();
        _run = AddOption("run", "FILE", "");
        _noRun = AddSwitch("no-run", "");
        _reuse = AddOption("reuse", "RUN", "");
        _ignoreChanges = AddSwitch("ignore-changes", "");
        _retryFailed = AddSwitch("retry-failed", "");
        _verbose = new(this);
        _output = OutputOptions.OfRun(this);
    }

    /// <summary>Sends the result last, when every file is written and closed.</summary>
    public ExitCode Serve()
    {
        using StringWriter result = new(), notes = new NoteWriter(_messages);
        var terminal = new Terminal(result, notes);
        ExitCode code;
        try
        {
            code = Run(new(ParseOptions(), terminal, _caller.Stop));
        }
        catch (IOException fault) when (terminal.HasPrinted)
        {
            // A report that cannot be written must not cost the result.
            _messages.Warning(fault.Message);
            code = ExitCode.CouldNotGoOn;
        }

        _messages.Result(result.ToString());
        return _caller.Fault is null ? code : ExitCode.BadInput;
    }

    public override ExitCode Run(Invocation invocation)
    {
        var flags = invocation.Settings(new());
        var file = Load(invocation);
        invocation.Fallback = new SolveCommand().SectionOf(file);
        var options = invocation.Settings(invocation.Fallback.OptionsUnder(flags)) with { Log = _verbose.LogFor(invocation) };
        var problem = _opening.HasModel && file.Problem.Outputs.Count > 0
            ? CallerModel.Replace(file.Problem, _caller, _messages)
            : file.Evaluable().Problem;
        var path = invocation.IsOn(_noRun) ? null : invocation.PathOf(_run);
        var presenter = _output.For(invocation);
        presenter.Check(problem, invocation.PathOf(_reuse), path);
        var setup = new RunSetup { Trace = presenter.WritesReport, Model = new() { Warn = invocation.Terminal.Warn } };
        var outcome = Watched.Run(invocation.Terminal, options, watched => File.Exists(path)
            ? Resume(invocation, problem, watched, setup, path)
            : Solve(invocation, problem, watched, setup, path));
        outcome = outcome with
        {
            Source = _opening.File,
            RunFile = File.Exists(path) ? path : null,
            Error = outcome.Error ?? _caller.Fault,
        };
        return presenter.Show(outcome.Against(file));
    }

    private ParseResult ParseOptions()
    {
        string[] keys = [.. Options.Select(option => option.Name[2..].Replace('-', '_')).Where(key => key != "json")];
        List<string> flags = ["--json"];
        foreach (var (key, value) in _opening.Options)
        {
            if (!keys.Contains(key))
            {
                throw new InvalidInputException(
                    $"There is no option '{key}'.{Spelling.Hint(key, keys)} The options are {string.Join(", ", keys)}.");
            }

            var flag = $"--{key.Replace('_', '-')}";
            if (Options.Any(option => option.Name == flag && option is Option<bool>) && !bool.TryParse(value, out _))
            {
                throw new InvalidInputException($"The option '{key}' takes true or false, not '{value}'.");
            }

            flags.Add(value.Length > 0 ? $"{flag}={value}"
                : throw new InvalidInputException($"The option '{key}' needs a value."));
        }

        var parsed = Parse(flags, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..] ? throw new InvalidInputException($"In the options: {error.Message}") : parsed;
    }

    private ProblemFile Load(Invocation invocation)
    {
        if (_opening.Text is null)
        {
            return invocation.LoadProblem(_opening.File!);
        }

        var file = ProblemFile.Parse(_opening.Text, path: null, invocation.Assignments);
        foreach (var warning in file.Warnings)
        {
            invocation.Terminal.Warn(warning);
        }

        return file;
    }

    private Result Solve(Invocation invocation, Problem problem, SolveOptions options, RunSetup setup, string? path)
    {
        if (invocation.PathOf(_reuse) is { } earlier)
        {
            options = options with { StartFrom = RunFile.Reuse(problem, earlier, invocation.IsOn(_ignoreChanges)) };
        }

        return path is null ? Runner.Solve(problem, options, setup, invocation.Cancellation)
            : RecordedRun.Solve(problem, [path], options, setup, created: null, invocation.Cancellation);
    }

    private Result Resume(Invocation invocation, Problem problem, SolveOptions options, RunSetup setup, string path)
    {
        var resume = new ResumeOptions
        {
            RetryFailed = invocation.IsOn(_retryFailed),
            IgnoreChanges = invocation.IsOn(_ignoreChanges),
            Warn = invocation.Terminal.Warn,
        };
        using var writer = RunWriter.Open(path);

        // Brink cannot see a change in the caller's model, so the user must know that stored answers are in use.
        invocation.Terminal.Note($"Resuming {path}, which holds {Figures.Count(writer.Run.Evaluations.Count(), "evaluation")}.");
        return Resumption.Run(writer, problem, options, resume, setup, invocation.Cancellation);
    }
}
