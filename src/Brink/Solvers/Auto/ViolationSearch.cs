using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Cma;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Auto;

/// <summary>
/// While no point is feasible, runs CMA-ES on the summed violation. The other parts weigh each row by its own scale, so they
/// stop short of the least violating point, which is the answer if none is feasible.
/// </summary>
internal sealed class ViolationSearch(ScaledProblem problem) : IPart, IRanking
{
    private NestedSolver? _guest;
    private double _settled = double.PositiveInfinity;

    /// <summary>It waits until the local searches have had their chance.</summary>
    public double Claim =>
        problem.Uses(AutoParts.Cma) && problem.Box.HasReals && problem.Context.Evaluations > 100 * problem.Box.Count && HasWork ? 1 : 0;

    public bool IsReentrant => false;

    public bool IsSettled => true;

    private bool HasWork =>
        problem.Best is { IsUsable: true, IsFeasible: false } best && (_guest is not null || best.Violation < 0.99 * _settled);

    public async Work<Evaluation?> Episode()
    {
        var offspring = CmaParameters.DefaultOffspring(problem.Box.Count);
        var guest = _guest ??= CmaRuns.Around(problem, problem.Best!.X, step: 0.03, offspring, ranking: this);
        var found = await guest.RunFor(20 * (problem.Box.Count + 2));
        if (guest.HasStopped || guest.Spread < 1e-5)
        {
            (_guest, _settled) = (null, problem.Best!.Violation);
        }

        return found;
    }

    public double Rank(Batch generation, Span<int> order)
    {
        double ViolationOf(int lane) =>
            double.IsFinite(generation.Cost[lane]) ? generation.Violation[lane] : double.PositiveInfinity;
        Enumerable.Range(0, order.Length).OrderBy(ViolationOf).ToArray().CopyTo(order);
        return ViolationOf(order[0]);
    }
}
