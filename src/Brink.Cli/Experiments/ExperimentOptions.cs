using System.CommandLine;
using Brink.Cli.Commands;
using Brink.Cli.Shell;
using Brink.Modeling.Text;

namespace Brink.Cli.Experiments;

/// <summary>What ask and tell share: the run file, the seed, and changes to the problem.</summary>
internal sealed class ExperimentOptions
{
    public const string ProblemHelp = "A problem file with an [experiment] section";

    private readonly Option<string> _run;

    public ExperimentOptions(BrinkCommand command)
    {
        _run = command.AddOption("run", "FILE", "The run file; by default the problem file's name with .brink, beside it");
        command.AddSettings("seed");
        command.AddSet();
    }

    public static string DefaultRun(string problem) => Path.ChangeExtension(problem, ".brink");

    /// <summary>Loads the problem. It reads no run file yet.</summary>
    public (Experiment Experiment, ProblemFile File, string Run) Open(Invocation invocation, string problem)
    {
        var file = invocation.LoadProblem(problem);
        if (!file.IsExperiment)
        {
            var advice = file.Problem.Outputs.Count > 0 ? "write [experiment] in place of [simulator]" : "add [experiment]";
            throw new InvalidInputException($"'{problem}' has no [experiment] section, so Brink can evaluate it itself: "
                + $"brink solve {ShellWord.Of(problem)}. If someone else is to measure it, {advice}, with the outputs' names.");
        }

        invocation.Fallback = new SolveCommand().SectionOf(file);
        var run = invocation.PathOf(_run) ?? DefaultRun(problem);
        var experiment = new Experiment(file.Problem, run)
        {
            Seed = invocation.Settings(invocation.Fallback.Options).Seed,
            Warn = invocation.Terminal.Warn,
            Cancellation = invocation.Cancellation,
        };
        return (experiment, file, run);
    }
}
