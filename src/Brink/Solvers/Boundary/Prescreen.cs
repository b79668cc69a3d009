using Brink.Numerics;
using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Boundary.BoundaryParameters.Screening;

namespace Brink.Solvers.Boundary;

/// <summary>A quadratic fitted to the latest costs, which spares the evaluation of points that are clearly too costly.</summary>
internal sealed class Prescreen
{
    private readonly Queue<TrainingPoint> _memory = new();
    private readonly PolynomialRegression _cost;
    private readonly PolynomialBasis _basis;
    private readonly LocalPoint _probe;
    private readonly int _n;
    private double[][] _whitening = [];
    private double[] _origin = [];
    private int _sinceRebuild;

    public Prescreen(int n)
    {
        _n = n;
        _basis = new PolynomialBasis(n, hasProducts: n <= MostForFullQuadratic);
        _probe = new LocalPoint(_basis);
        _cost = new PolynomialRegression(_basis, 1, (point, _) => point.Cost);
    }

    public bool IsDue => _sinceRebuild >= RefitPointsADimension * _n;

    private bool IsReady => _origin.Length > 0;

    /// <summary>Fits afresh, in the coordinates in which the coming points are standard normal.</summary>
    public void Rebuild(double[] origin, double[][] whitening)
    {
        _origin = origin;
        _whitening = whitening;
        _sinceRebuild = 0;
        while (_memory.Count > PointsADimension * _n)
        {
            _memory.Dequeue();
        }

        foreach (var point in _memory)
        {
            Place(point.Evaluation.X, point.Local);
        }

        _cost.Rebuild(_memory, radius: 1);
    }

    /// <summary>Takes a measured point, and keeps it.</summary>
    public void Add(Evaluation evaluation)
    {
        var point = new TrainingPoint(evaluation, _basis);
        _memory.Enqueue(point);
        _sinceRebuild++;
        if (IsReady)
        {
            Place(point.Evaluation.X, point.Local);
            _cost.Add(point);
        }
    }

    /// <summary>Whether the cost there is expected to exceed the level by more than the fit's error.</summary>
    public bool RulesOut(ReadOnlySpan<double> x, double level)
    {
        if (!IsReady)
        {
            return false;
        }

        Place(x, _probe);
        var excess = Spans.Dot(_cost.Coefficients(0), _probe.Terms) - level;
        return excess > 0 && excess > _cost.Slope(0) * _cost.ErrorRatio(0) * _cost.Deviation(_probe);
    }

    private void Place(ReadOnlySpan<double> x, LocalPoint local)
    {
        Span<double> offset = stackalloc double[_n];
        Span<double> u = stackalloc double[_n];
        x.CopyTo(offset);
        Spans.AddScaled(offset, -1, _origin);
        for (var i = 0; i < _n; i++)
        {
            u[i] = Spans.Dot(offset, _whitening[i]) / Math.Sqrt(_n);
        }

        local.Set(u);
    }
}
