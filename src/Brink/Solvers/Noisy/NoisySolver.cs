using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Noisy;

/// <summary>
/// Any solver, on a random model. In each stage a search gives contenders, a contest picks one, and fresh replicates confirm it.
/// Under noise no optimum can be told, so it never converges.
/// </summary>
internal sealed class NoisySolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly SolverContext _context;
    private readonly Action _endConfirmation;
    private readonly DrawSearch? _draws;
    private readonly long _defaultEnd;
    private readonly double[]? _start;
    private Work? _work;
    private Status? _ending;

    /// <param name="context">With an archive that holds every replicate.</param>
    /// <param name="endConfirmation">Hears when a confirmation is complete.</param>
    /// <param name="start">Where to descend from; null to look at the whole range first.</param>
    public NoisySolver(SolverContext context, Action endConfirmation, double[]? start = null)
    {
        _start = start;
        _context = context;
        _problem = new ScaledProblem(context);
        _endConfirmation = endConfirmation;
        _defaultEnd = context.Evaluations + Limits.NoisyBudget(context.Dimensions.Length);
        var regresses = context.Options.ChosenSolver.Regresses && Descents.Suit(_problem);
        _draws = regresses || context.Dimensions is [] ? null : new DrawSearch(_problem);
    }

    public Status? Stop => _work is { IsCompleted: true } ? _ending : null;

    // A run that has found the noise by itself has the default budget of one without.
    private long Budget =>
        Math.Min(_context.MaxEvaluations, _context.HasDefaultBudget && !_context.HasTarget ? _defaultEnd : long.MaxValue);

    public void Learn(Batch batch) => _draws?.Learn(batch);

    public Batch? Ask()
    {
        _work ??= Run();
        _work.GetResult();
        return _problem.Requests.HasNext ? _problem.Requests.Next() : null;
    }

    public void Tell(Batch batch) => _problem.Requests.Answer();

    private async Work Run()
    {
        var phases = new Phases(_problem);
        IContender? winner = null;
        try
        {
            while (_draws?.Stop is null && _context.Evaluations < Budget)
            {
                var stage = new Stage(_context, Budget);
                var contenders = _draws is null && _start is not null ? [winner ?? Descents.From(_problem, _start)]
                    : await (_draws?.Contenders(stage, winner, phases) ?? Descents.Contenders(_problem, stage, winner, phases));
                if (contenders is not [])
                {
                    var contest = new Contest(_problem, stage, contenders);
                    phases.Begin(contenders[0] is FixedPoint ? "selection" : "regression", $"contenders: {contenders.Length}");
                    await contest.Search();
                    phases.Begin("confirmation", $"fresh replicates until evaluation {stage.End}");
                    await contest.Confirm();
                    _endConfirmation();
                    winner = contest.Winner;
                }
            }

            _ending = _draws?.Stop ?? Status.Budget;
        }
        catch (EpisodeStalledException)
        {
            _ending = Status.Stalled;
        }
    }
}
