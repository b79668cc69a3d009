using System.CommandLine;
using Brink.Cli.Commands;
using Brink.Cli.Shell;
using Brink.Runs.Reports;

namespace Brink.Cluster.Cli;

/// <summary>brink-cluster worker. Being asked to stop is its normal end.</summary>
internal sealed class WorkerCommand : BrinkCommand
{
    private static readonly string[] SecretPrefixes =
        ["TEMPORAL_API_KEY", "TEMPORAL_TLS_CLIENT_KEY", "TEMPORAL_GRPC_META_", "TEMPORAL_CODEC_AUTH"];

    private readonly SolveCommand _solve;
    private readonly Argument<string> _problem;
    private readonly ServerOptions _server;

    public WorkerCommand(SolveCommand solve)
        : base("worker", "Evaluate a problem's points for any solver, until stopped",
            "worker bracket.toml --temporal 127.0.0.1:7233 --workers 8")
    {
        _solve = solve;
        _problem = AddArgument("PROBLEM", "This machine's copy of the problem file");
        AddSet();
        _server = new(this);
        AddSettings("workers");
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Value(_problem);
        var file = invocation.LoadProblem(name).Evaluable();
        invocation.Fallback = _solve.SectionOf(file);
        var workers = invocation.Settings(invocation.Fallback.Options).Workers;
        var cluster = _server.Connect(invocation, new());
        ForgetSecrets();
        var serving = cluster.ServeAsync(file.Problem, workers, invocation.Cancellation);
        invocation.Terminal.Note(
            $"Serving {name} on the queue {cluster.QueueOf(file.Problem)}, up to {Figures.Count(workers, "point")} at a time.");
        serving.GetAwaiter().GetResult();
        return ExitCode.Success;
    }

    // A simulator inherits the environment, and what it prints on failing goes into the run file.
    private static void ForgetSecrets()
    {
        foreach (string name in Environment.GetEnvironmentVariables().Keys)
        {
            if (SecretPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            {
                Environment.SetEnvironmentVariable(name, null);
            }
        }
    }
}
