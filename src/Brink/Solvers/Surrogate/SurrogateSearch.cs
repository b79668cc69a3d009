using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters.Stepping;
using static Brink.Solvers.Surrogate.SurrogateParameters.Training;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Bayesian optimisation on the whole archive. After a Latin hypercube, each point is the one with the greatest expected
/// improvement, given all points that are known or pending.
/// </summary>
internal sealed class SurrogateSearch(ScaledProblem problem)
{
    private const string Local = "local";
    private const string Global = "global";
    private const string Design = "design";

    private readonly SolverContext _context = problem.Context;
    private readonly ScaledProblem _problem = problem.WithoutStructure();
    private readonly TrustSchedule _schedule = new();
    private readonly List<double[]> _pending = [];
    private Queue<double[]> _design = new();
    private (SurrogateModel Model, AcquisitionSearch Acquisition, UnitBox Box, double Reach)? _state;

    /// <summary>How many of its steps in a row have gained nothing to speak of.</summary>
    public int Misses { get; private set; }

    /// <summary>Suggests one point and evaluates it. Several steps may be under way at once.</summary>
    public async Work<Evaluation> Step()
    {
        var (model, acquisition) = Prepare();
        var (u, purpose) = _design.TryDequeue(out var planned) ? (planned, Design) : Suggest(model, acquisition);
        var coordinates = model.Region.Coordinates(u);
        var before = _problem.Best;
        _pending.Add(coordinates);
        try
        {
            var point = await _problem.EvaluateAt(coordinates, purpose);
            Learn(point, purpose, hasGained: Gains(point, before, model) && _problem.IsLeading(point));
            return problem.Take(point);
        }
        finally
        {
            _pending.Remove(coordinates);
        }
    }

    /// <summary>The points that the models know, in the order of what they expect of them without noise.</summary>
    public IReadOnlyList<Evaluation> Ranked()
    {
        var (model, _) = Prepare();
        model.Fit(pending: []);
        return [.. model.Ranked().Select(sample => sample.Point)];
    }

    // A large constant in the cost must not hide a gain.
    private static bool Gains(Evaluation point, Evaluation? before, SurrogateModel model) => before is null ? !point.HasFailed
        : point.Gains(before, TellingGain * double.MinNumber(1, model.Cost.Spread / Math.Abs(before.Cost)));

    private void Learn(Evaluation point, string purpose, bool hasGained)
    {
        Misses = hasGained ? 0 : purpose == Design ? Misses : Misses + 1;
        if (purpose == Local)
        {
            _schedule.AfterLocalStep(hasGained);
        }
        else if (purpose == Global)
        {
            _schedule.AfterGlobalStep(hasGained);
        }

        // The archive stores neither a forbidden point nor a known one.
        _state!.Value.Model.Training.Add(point.IsForbidden || !_context.Options.Noisy ? point : null, Twin);
    }

    // The region follows the learnt scales, and widens when the best point reaches an edge that is no bound.
    private (SurrogateModel, AcquisitionSearch) Prepare()
    {
        var box = _problem.Scale.Box;
        var isOutgrown = _problem.Best is { } best && _state?.Model.Region.IsOutgrownBy(best.Coordinates) == true;
        var reach = _state is { } last && last.Box == box ? Math.Min(last.Reach * (isOutgrown ? Growth : 1), MostReach) : 0.5;
        if (_state is not { } state || state.Box != box || state.Reach != reach)
        {
            var model = new SurrogateModel(_context, new SurrogateRegion(_context, box, reach));
            model.Training.Update();
            _design = new(LatinHypercube.For(model.Region, model.Training.Samples, _problem.Random));
            _state = state = (model, new(model, _problem.Random, _context.Effort), box, reach);
        }

        state.Model.Training.Update();
        return (state.Model, state.Acquisition);
    }

    private (double[] U, string Purpose) Suggest(SurrogateModel model, AcquisitionSearch acquisition)
    {
        var region = model.Region;
        double[][] pending = [.. _pending.Select(region.ToUnit)];
        bool IsNew(Candidate candidate) => double.IsFinite(candidate.Loss) && (_context.Options.Noisy
            || pending.Concat(model.Training.Samples.Select(sample => sample.U))
                .All(u => region.SquaredDistance(u, candidate.U) > Twin * Twin));
        Candidate? BestWithin(double radius) => acquisition.Run(new(region, model.Best.U, radius)).Find(IsNew);
        if (!model.Fit(pending))
        {
            return (region.Random(_problem.Random), "random");
        }

        // What a far point teaches is of no use once the budget ends.
        var isEnding = _context.MaxEvaluations - _context.Evaluations <= LastLocalSteps;
        if (_schedule.IsLocal || isEnding)
        {
            if (BestWithin(_schedule.Radius) is { Loss: < MostLocalLoss } near)
            {
                return (near.U, Local);
            }

            _schedule.AfterNoLocalPromise();
        }

        return (BestWithin(radius: 1)?.U ?? region.Random(_problem.Random), Global);
    }
}
