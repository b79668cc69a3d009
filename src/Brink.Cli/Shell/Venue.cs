using Brink.Cli.Results;

namespace Brink.Cli.Shell;

/// <summary>Where solve and resume have their points evaluated: on this machine, unless another tool derives from it.</summary>
internal class Venue
{
    /// <summary>Runs under a progress bar, perhaps with another model in place of the problem's own.</summary>
    public virtual RunOutcome Run(Invocation invocation, Problem problem, SolveOptions options,
        Func<Problem, SolveOptions, Result> solve) =>
        Watched.Run(invocation.Terminal, options, watched => solve(problem, watched));

    /// <summary>The command line that goes on with a run, given its file's name as a shell takes it.</summary>
    public virtual string ResumeLine(Invocation invocation, string run) => $"brink resume {run}";
}
