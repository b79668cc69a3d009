using System.CommandLine;
using Brink.Cli.Results;
using Brink.Cli.Shell;
using Brink.Modeling.Text;

namespace Brink.Cluster.Cli;

/// <summary>Has the points of solve and resume evaluated by the workers.</summary>
internal sealed class ClusterVenue(BrinkCommand command) : Venue
{
    private readonly ServerOptions _server = new(command);
    private readonly Option<string> _heartbeat = command.AddOption("heartbeat-timeout", "TIME",
        "How long a worker may be silent before another gets its points; 15s by default");

    public override RunOutcome Run(Invocation invocation, Problem problem, SolveOptions options,
        Func<Problem, SolveOptions, Result> solve)
    {
        if (problem.Outputs.Count == 0)
        {
            invocation.Terminal.Warn("The problem has no simulator, so its formulas are evaluated here and no worker is used.");
            return base.Run(invocation, problem, options, solve);
        }

        // A file's or an earlier session's number of workers was meant for one machine, so only the flag limits the cluster.
        var defaults = new ClusterOptions();
        var cluster = _server.Connect(invocation, defaults with
        {
            MaxPending = invocation.Settings(new() { Workers = defaults.MaxPending }).Workers,
            HeartbeatTimeout = invocation.Read(_heartbeat, TypedNumber.Duration, defaults.HeartbeatTimeout),
        });
        var set = string.Concat(invocation.Assignments.Select(assignment => $" --set {ShellWord.Of(assignment)}"));
        var start = $"brink-cluster worker {Path.GetFileName(problem.Parts.Origin?.Path)}{set}{_server.Flags(invocation)}";
        var nobody = $"No worker is serving this version of the problem (queue {cluster.QueueOf(problem)}). "
            + $"The run waits. To start one: {start}";
        using var roll = new RollCall(cluster.RosterOf(problem), invocation.Terminal, nobody);
        return Watched.Run(invocation.Terminal, options, watched => solve(cluster.Spread(problem), watched), () => roll.Summary);
    }

    public override string ResumeLine(Invocation invocation, string run) =>
        $"brink-cluster resume {run}{_server.Flags(invocation)}";
}
