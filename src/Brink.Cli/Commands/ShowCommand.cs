using System.CommandLine;
using Brink.Cli.Inputs;
using Brink.Cli.Results;
using Brink.Cli.Results.Fronts;
using Brink.Cli.Shell;
using Brink.Modeling.Simulators.Streams;
using Brink.Modeling.Text;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Cli.Commands;

/// <summary>brink show. It reads the run file alone, so it needs no problem file and never starts a simulator.</summary>
internal sealed class ShowCommand : BrinkCommand
{
    private readonly Argument<string> _run;
    private readonly Option<string> _csv;
    private readonly Option<string> _pick;
    private readonly OutputOptions _output;

    public ShowCommand()
        : base("show", "Print a run's result from its file, also while it runs", "show bracket.brink",
            "show bracket.brink --csv points.csv", "show amplifier.brink --pick \"bandwidth >= 2\"")
    {
        _run = AddArgument("RUN", "A run file");
        _csv = AddOption("csv", "FILE", "Also write every reused point and evaluation as a table");
        _pick = AddOption("pick", "RULE",
            "With several objectives, show the point that is best in the first among those that meet the rule");
        _output = OutputOptions.OfRun(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var path = invocation.Value(_run);
        using var run = StoredRun.Read(path);
        var presenter = _output.For(invocation);
        presenter.Check(run.Problem, invocation.PathOf(_csv));
        var csv = invocation.PathOf(_csv) is { } table ? OutputFile.At(table, ".csv") : null;
        var result = StoredResult.Of(run);
        if (new ProvisionalLedger(run).Count is > 0 and var provisional)
        {
            invocation.Terminal.Warn(PairingAudit.Unconfirmed(provisional));
        }

        var outcome = new RunOutcome(result)
        {
            Source = Path.GetFileName(run.Latest.Source ?? path),
            Assignments = run.Latest.Set ?? [],
            IsOfExperiments = run.IsOfExperiments,
            FormulaSource = new(() => StoredFormulas.Of(run, result)),
        };
        if (invocation.Text(_pick) is { } rule)
        {
            outcome = result.Objectives.Count > 0 ? Picking.Apply(outcome, rule)
                : throw new InvalidInputException(Presenter.OneObjective(_pick.Name));
        }

        csv?.Write(writer => RunCsv.Write(run, writer));
        outcome = RunFileNotes.With(outcome, path, name => $"brink resume {name}");

        // Only the program that has the model can go on with a run that keeps no problem file.
        presenter.Show(run.Text is null ? outcome
            : run.IsOfExperiments ? outcome with { Extension = Extension.Ask(run.Latest.Source ?? "PROBLEM", path) }
            : Extension.With(outcome, $"brink resume {ShellWord.Of(path)}", run.Latest.Settings));
        if (outcome.Picking is { IsMet: false } miss)
        {
            invocation.Terminal.Error(miss.Regret);
            return ExitCode.NoFeasiblePoint;
        }

        // However the run ended, this command has done its work.
        return result.Feasible ? ExitCode.Success : ExitCode.NoFeasiblePoint;
    }
}
