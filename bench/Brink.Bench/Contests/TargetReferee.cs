namespace Brink.Bench;

/// <summary>Ends a peer's run at its first feasible point that reaches the target.</summary>
internal sealed class TargetReferee(Problem problem, double target, long budget, bool showsResiduals = false)
    : Referee(problem, budget)
{
    private readonly FitResiduals? _fit = showsResiduals ? new(problem) : null;
    private bool _isSolved;

    public override int Residuals => _fit?.Count ?? 0;

    public override bool IsOver => _isSolved || base.IsOver;

    public override Outcome Outcome => Outcome.OfTarget(Layout.Space.Count, Evaluations, _isSolved);

    protected override void Compute(double[] variables, Span<double> values)
    {
        base.Compute(variables, values);
        _fit?.Compute(variables, values[(Costs + Limits)..]);
    }

    protected override void SeeFeasible(ReadOnlySpan<double> costs) => _isSolved |= costs[0] <= Layout.Sign * target;
}
