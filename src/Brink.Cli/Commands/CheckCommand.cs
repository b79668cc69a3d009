using System.CommandLine;
using Brink.Cli.Checks;
using Brink.Cli.Shell;

namespace Brink.Cli.Commands;

/// <summary>brink check. A start that is not feasible is no fault, so it still ends with success.</summary>
internal sealed class CheckCommand : BrinkCommand
{
    private readonly Argument<string> _problem;
    private readonly Option<bool> _json;

    public CheckCommand()
        : base("check", "Explain a problem as it is understood, and evaluate it at the start point", "check bracket.toml")
    {
        _problem = AddArgument("PROBLEM", SolveCommand.ProblemHelp);
        AddSet();
        _json = OutputOptions.AddJson(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Value(_problem);
        var file = invocation.LoadProblem(name);
        var options = new SolveCommand().SectionOf(file).Options;
        ProblemCheck.Validate(file.Problem, options);
        var summary = new ProblemSummary(file, options);
        var presenter = new Presenter(invocation.Terminal, invocation.IsOn(_json), report: null);
        if (file.IsExperiment)
        {
            var experiment = new ExperimentCheck(summary, name);
            presenter.Show(experiment.Blocks, experiment.Json, page: () => "");
            return ExitCode.Success;
        }

        var simulator = new SimulatorCheck();
        var problem = simulator.Overhear(file.Problem, invocation.Terminal.Warn);
        var start = Watched.Run(invocation.Terminal, new(), _ => ProblemCheck.EvaluateStart(problem, invocation.Cancellation));
        var repeats = RepeatCheck.Run(file.Problem, start.Result, options.Noisy, invocation.Cancellation);
        var longNumbers = LongNumberCheck.Run(file.Problem, start.Result, invocation.Cancellation);
        var check = new ProblemCheck(summary, start with { Source = name }, simulator, repeats, longNumbers);
        presenter.Show(check.Blocks, check.Json, page: () => "");
        Array.ForEach(repeats.Warnings, invocation.Terminal.Warn);
        if ((start.Error ?? longNumbers.Fault) is { } error)
        {
            invocation.Terminal.Error(error);
        }

        return start.Result.Status switch
        {
            _ when invocation.Cancellation.IsCancellationRequested => ExitCode.Interrupted,
            Status.Failed => ExitCode.CouldNotGoOn,
            _ when simulator.HasGoneWrong || longNumbers.Fault is not null => ExitCode.CouldNotGoOn,
            _ => ExitCode.Success,
        };
    }
}
