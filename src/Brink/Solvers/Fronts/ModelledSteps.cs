using Brink.Searching;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Auto.AutoParameters.Surrogates;
using static Brink.Solvers.Fronts.FrontParameters.Modelling;

namespace Brink.Solvers.Fronts;

/// <summary>Bayesian optimisation of the hypervolume, with one model for the whole front, where evaluations are costly.</summary>
internal sealed class ModelledSteps : IFrontPart
{
    private readonly ScaledProblem _problem;
    private readonly SolverContext _context;
    private readonly WorkingFront _front;
    private readonly GapChooser _gaps;
    private readonly TrustSchedule _schedule = new();
    private readonly List<double[]> _pending = [];
    private Queue<double[]> _design = new();
    private SurrogateModel? _model;
    private long _operations;

    public ModelledSteps(ScaledProblem problem, WorkingFront front)
    {
        _problem = problem;
        _context = problem.Context;
        _front = front;
        _gaps = new(front, problem.Random);
    }

    public string Name => "surrogate";

    public double LeastShare => IsAffordable ? Share / (1 + (_context.Evaluations / (Fading * (_problem.Box.Count + 2)))) : 0;

    public bool IsReentrant => true;

    /// <summary>Whether the other parts should wait. Descents find an equality sooner, and need no bounds.</summary>
    public bool Leads => IsAffordable && _context.Evaluations < Lead * (_problem.Box.Count + 2) && !_context.HasEqualityToFind
        && Array.TrueForAll(_context.Dimensions, d => d.IsBounded && d.Width < LearntScale.VastWidth);

    private bool IsAffordable => _context.IsCostly && _problem.Box.Count <= MostDimensions && _context.DistinctGroups is []
        && _operations < OperationsAnEvaluation * SolverContext.CostlyBudget;

    public async Work RunEpisode()
    {
        var operations = _context.Effort.Operations;
        var model = Prepare();
        var isLocal = _schedule.IsLocal;
        var candidate = _design.Count > 0 ? null : Suggest(model, isLocal ? _schedule.Radius : 1);
        var coordinates = model.Region.Coordinates(
            candidate?.U ?? (_design.TryDequeue(out var u) ? u : model.Region.Random(_problem.Random)));
        _operations += _context.Effort.Operations - operations;
        _pending.Add(coordinates);
        if (candidate?.Gap is { } gap)
        {
            _gaps.Attempt(gap);
        }

        var point = await _problem.EvaluateAt(coordinates, candidate is null ? "design" : isLocal ? "local" : "global");
        _pending.Remove(coordinates);

        // The archive stores no forbidden point.
        model.Training.Add(point.IsForbidden ? point : null, SurrogateParameters.Training.Twin);
        if (candidate is not null)
        {
            Learn(candidate, isLocal, _front.Claim(point) > TellingShare * (_front.Points is [] ? 0 : candidate.Gain));
        }
    }

    private void Learn(FrontCandidate candidate, bool isLocal, bool hasGained)
    {
        (isLocal ? (Action<bool>)_schedule.AfterLocalStep : _schedule.AfterGlobalStep)(hasGained);
        if (hasGained && candidate.Gap is { } gap)
        {
            _gaps.Succeed(gap);
        }
    }

    private SurrogateModel Prepare()
    {
        if (_model is null)
        {
            _model = new(_context, new SurrogateRegion(_context, _problem.Box, reach: 0.5), limitTuning: LimitTuning);
            _model.Training.Update();
            _design = new(LatinHypercube.For(_model.Region, _model.Training.Samples, _problem.Random));
        }

        _model.Training.Update();
        return _model;
    }

    private FrontCandidate? Suggest(SurrogateModel model, double radius)
    {
        double[][] pending = [.. _pending.Select(model.Region.ToUnit)];
        const double Twin = SurrogateParameters.Training.Twin;
        return !model.Fit(pending) ? null
            : new FrontAcquisition(model, _front, _gaps, _problem.Random, _context.Effort).Run(radius).Find(candidate =>
                pending.Concat(model.Training.Samples.Select(sample => sample.U))
                    .All(u => model.Region.SquaredDistance(u, candidate.U) > Twin * Twin));
    }
}
