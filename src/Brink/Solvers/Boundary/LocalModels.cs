using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Boundary.BoundaryParameters.Modelling;

namespace Brink.Solvers.Boundary;

/// <summary>What the latest points say of the cost, the verdicts and the measured limits around the best of them.</summary>
internal sealed class LocalModels
{
    private readonly List<TrainingPoint> _memory = [];
    private readonly PiecewiseClassifier[] _verdicts;

    public LocalModels(SolverContext context, Evaluation start, double radius)
    {
        var n = context.Dimensions.Length;
        Basis = new PolynomialBasis(n, hasProducts: n <= MostForFullQuadratic);
        Frame = new LocalFrame(context.Dimensions, start.X);
        Cost = new PolynomialRegression(Basis, 1, (point, _) => CostOf(point), context.Effort);
        Limits = new ConstraintModels(context.Rows, Basis, context.Effort);

        // A verdict may stand for many limits at once, the more likely the fewer verdicts there are. So may the model's failing.
        var separable = new PolynomialBasis(n, hasProducts: false);
        var pieces = Math.Min(ClassifiersADimension * n, MostCovariancesHeld / (separable.Count * separable.Count));
        _verdicts =
        [
            .. context.VerdictRows.Select(row => new PiecewiseClassifier(point => point.Values[row + 1], separable,
                Math.Max(FewestClassifiers, pieces / context.VerdictRows.Length), context.Effort)),
            new PiecewiseClassifier(
                point => point.HasFailed ? 1 : point.IsMeasured ? 0 : double.NaN, separable, pieces, context.Effort),
        ];
        Best = Train(start, radius);
    }

    public PolynomialBasis Basis { get; }

    public LocalFrame Frame { get; }

    public PolynomialRegression Cost { get; }

    public ConstraintModels Limits { get; }

    /// <summary>The point of least merit, or the fittest while no point is measured.</summary>
    public TrainingPoint Best { get; private set; }

    public IEnumerable<ProbitClassifier> Classifiers => _verdicts.SelectMany(verdict => verdict.Pieces);

    /// <summary>The cost with the penalty for measured limits; NaN unless the point is measured.</summary>
    public double Merit(Evaluation point) => CostOf(point) + Limits.Penalty(point);

    public void Add(Evaluation evaluation, double radius) => Consider(Train(evaluation, radius));

    /// <summary>Moves the origin to the best point, forgets the oldest points, and fits everything afresh.</summary>
    public void Rebuild(double radius, bool hasViolationStalled)
    {
        Frame.Origin = Best.Evaluation.X;
        Frame.Rescale([.. Classifiers]);
        for (var i = 0; i < _memory.Count - (PointsADimension * Basis.Dimensions); i++)
        {
            _memory[i].IsForgotten = _memory[i] != Best;
        }

        _memory.RemoveAll(point => point.IsForgotten);
        _memory.ForEach(Frame.Place);
        Cost.Rebuild(_memory, radius);
        Limits.Rebuild(_memory, radius, Cost.Steepness(0), hasViolationStalled);
        foreach (var verdict in _verdicts)
        {
            verdict.Rebuild(_memory, radius);
        }

        _memory.ForEach(Consider);
    }

    private static double CostOf(Evaluation point) => point.IsMeasured ? point.Cost : double.NaN;

    private TrainingPoint Train(Evaluation evaluation, double radius)
    {
        var point = new TrainingPoint(evaluation, Basis);
        Frame.Place(point);
        _memory.Add(point);
        Cost.Add(point);
        Limits.Add(point);
        foreach (var verdict in _verdicts)
        {
            verdict.Add(point, _memory, radius);
        }

        return point;
    }

    private void Consider(TrainingPoint point)
    {
        var best = Best.Evaluation;
        if (best.IsMeasured ? Merit(point.Evaluation) < Merit(best) : point.Evaluation.IsBetterThan(best))
        {
            Best = point;
        }
    }
}
