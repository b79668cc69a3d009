using Brink.Searching;

namespace Brink.Solvers.Noisy;

/// <summary>Names what a noisy run is doing, for its log and its run file.</summary>
internal sealed class Phases(ScaledProblem problem)
{
    private int _count;

    public void Begin(string part, FormattableString reason)
    {
        problem.Requests.End(problem.Episode);
        problem.Requests.Begin(new(++_count, part));
        problem.Context.Log?.Add($"{problem.Episode} begins: {reason}");
    }
}
