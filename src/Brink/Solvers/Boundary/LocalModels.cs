using Brink.Problems;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>What the latest points say of the cost, the verdicts and the measured limits around the best of them.</summary>
internal sealed class LocalModels
{
    private const int PointsADimension = 30;
    private const int MostForFullQuadratic = 20;

    private readonly List<Observation> _memory = [];
    private readonly PiecewiseClassifier[] _boundaries;

    public LocalModels(Dimension[] dimensions, Row[] rows, Observation start)
    {
        var n = dimensions.Length;
        (Basis, Frame, Best) = (new PolynomialBasis(n, hasProducts: n <= MostForFullQuadratic), new LocalFrame(dimensions, start.X), start);

        // A verdict may stand for many limits at once, the more likely the fewer verdicts there are. So may the model's failing.
        var wallBasis = new PolynomialBasis(n, hasProducts: false);
        int[] verdicts = [.. Enumerable.Range(0, rows.Length).Where(j => rows[j].Kind == ConstraintKind.PassFail)];
        _boundaries =
        [
            .. verdicts.Select(j => new PiecewiseClassifier(j, wallBasis, mostWalls: Math.Max(3, 2 * n / verdicts.Length))),
            new PiecewiseClassifier(rows.Length, wallBasis, mostWalls: 2 * n),
        ];
        (Cost, Limits) = (new PolynomialRegression(Basis, 1, (point, _) => point.Cost), new ConstraintModels(rows, Basis));
    }

    public PolynomialBasis Basis { get; }

    public LocalFrame Frame { get; }

    public PolynomialRegression Cost { get; }

    public ConstraintModels Limits { get; }

    /// <summary>The point of least merit, or of least violation while no point has a cost.</summary>
    public Observation Best { get; private set; }

    public IEnumerable<ProbitClassifier> Walls => _boundaries.SelectMany(boundary => boundary.Walls);

    /// <summary>The cost with the penalty for measured limits; NaN where there is no cost.</summary>
    public double Merit(Observation point) => point.Cost + Limits.Penalty(point);

    public void Add(Observation point, double radius)
    {
        point.Local = new(Basis);
        Frame.Place(point);
        _memory.Add(point);
        Cost.Add(point);
        Limits.Add(point);
        foreach (var boundary in _boundaries)
        {
            boundary.Add(point, _memory, radius);
        }

        Consider(point);
    }

    /// <summary>Moves the origin to the best point, forgets the oldest points, and fits everything afresh.</summary>
    public void Rebuild(double radius, bool isLingeringOutside)
    {
        Frame.Origin = Best.X;
        Frame.Rescale([.. Walls]);
        for (var i = 0; i < _memory.Count - (PointsADimension * Basis.Dimensions); i++)
        {
            _memory[i].IsForgotten = _memory[i] != Best;
        }

        _memory.RemoveAll(point => point.IsForgotten);
        _memory.ForEach(Frame.Place);
        Cost.Rebuild(_memory, radius);
        Limits.Rebuild(_memory, radius, Cost.Steepness(0), isLingeringOutside);
        foreach (var boundary in _boundaries)
        {
            boundary.Rebuild(_memory, radius);
        }

        _memory.ForEach(Consider);
    }

    private void Consider(Observation point) =>
        Best = (Best.HasCost ? Merit(point) < Merit(Best) : point.Beats(Best)) ? point : Best;
}
