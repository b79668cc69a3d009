using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters.Sizes;

namespace Brink.Solvers.Surrogate;

/// <summary>The surrogate's search on its own. It cannot tell an optimum, so it goes on until a limit ends the run.</summary>
internal sealed class SurrogateSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly SurrogateSearch _search;
    private readonly List<Work> _steps = [];

    public SurrogateSolver(SolverContext context)
    {
        if (context.Dimensions.Length is > MostDimensions and var count)
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"The solver 'surrogate' takes at most {MostDimensions} variables, not {count}. Use 'auto'."));
        }

        _problem = new ScaledProblem(context);
        _problem.Requests.Begin(new Episode(1, "surrogate"));
        _search = new SurrogateSearch(_problem);
    }

    public Status? Stop { get; private set; }

    /// <summary>The archive has these points already.</summary>
    public void Learn(Batch batch)
    {
    }

    public Batch? Ask()
    {
        _steps.Add(_search.Step());
        try
        {
            _steps.ForEach(step => step.GetResult());
        }
        catch (EpisodeStalledException)
        {
            Stop = Status.Stalled;
        }

        _steps.RemoveAll(step => step.IsCompleted);
        return Stop is null ? _problem.Requests.Next() : null;
    }

    public void Tell(Batch batch) => _problem.Requests.Answer();
}
