using Brink.Cli.Results;
using Brink.Modeling.Text;

namespace Brink.Cli.Shell;

/// <summary>The command line that gives a run as many evaluations again.</summary>
internal static class Extension
{
    private const int LeastBudget = 20;

    /// <summary>Experiments have no budget.</summary>
    public static string Ask(string problem, string run) => $"brink ask {ShellWord.Of(problem)} --run {ShellWord.Of(run)}";

    /// <summary>Gives the outcome the command, unless going on would not help.</summary>
    /// <param name="outcome">The run so far.</param>
    /// <param name="command">A command that resumes or repeats the run, with no limit.</param>
    /// <param name="generations">The run's limit on generations, which would stop it first.</param>
    public static RunOutcome With(RunOutcome outcome, string command, long? generations)
    {
        var result = outcome.Result;
        var limit = $"--max-evals {TypedNumber.Text(Math.Max(LeastBudget, 2 * result.Evaluations))}"
            + (generations is null ? "" : $" --generations {TypedNumber.Text(2 * generations.Value)}");
        var hasBudgetLeft = result.Status is Status.Cancelled or Status.Failed && outcome.RunFile is not null;

        // Only the default solver searches for longer when it is given more.
        var wouldEndAlike = result.Status == Status.Stalled
            || (result.Status == Status.Converged && result.Solver != Solver.Auto.Name);
        return result.Outlook.Verdict is OutlookVerdict.Complete or OutlookVerdict.Blocked || result.Status == Status.Running
            || wouldEndAlike
            ? outcome
            : outcome with { Extension = hasBudgetLeft ? command : $"{command} {limit}" };
    }

    /// <summary>The same for a run with a file, which has these settings.</summary>
    public static RunOutcome With(RunOutcome outcome, string command, IReadOnlyDictionary<string, string> settings) =>
        With(outcome, command, settings.TryGetValue("generations", out var text) ? TypedNumber.Count(text) : null);
}
