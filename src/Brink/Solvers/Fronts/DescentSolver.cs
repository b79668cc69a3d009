using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Auto;
using Brink.Solvers.Local;

namespace Brink.Solvers.Fronts;

/// <summary>One local search, from the archive's best point or else from near the middle.</summary>
internal sealed class DescentSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly LocalSearch _local;
    private Work? _work;

    public DescentSolver(SolverContext context, AutoParts parts)
    {
        _problem = new ScaledProblem(context, Workspaces.ScoringFor(context, parts));
        _local = new LocalSearch(_problem, parts);
    }

    public Status? Stop => _work is { IsCompleted: true } ? Status.Converged : null;

    public bool SuspectsNoise => _local.Findings.IsNoisy;

    public void Learn(Batch batch)
    {
    }

    public Batch? Ask()
    {
        _work ??= Run();
        _work.GetResult();
        return _problem.Requests.HasNext && !_problem.Requests.IsHeld ? _problem.Requests.Next() : null;
    }

    public void Tell(Batch batch) => _problem.Requests.Answer();

    private async Work Run()
    {
        _problem.Requests.Begin(new Episode(1, "descent"));
        try
        {
            await new Multistart(_problem, _local).RunEpisode();
        }
        catch (EpisodeStalledException)
        {
            // It has nothing new to try, which is an end like any other.
        }
    }
}
