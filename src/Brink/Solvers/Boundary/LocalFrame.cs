using Brink.Problems;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>The origin and the units in which the local models are fitted. A unit starts as the coordinate's range.</summary>
internal sealed class LocalFrame(Dimension[] dimensions, double[] origin)
{
    private const double Rate = 0.3;

    // Without evidence the units drift back to the ranges.
    private const double Pull = 0.3;

    private readonly double[] _stretches = new double[dimensions.Length];
    private readonly double[] _units = [.. dimensions.Select(FirstUnit)];

    public double[] Origin { get; set; } = origin;

    public double Unit(int i) => _units[i];

    public double ToLocal(int i, double x) => (x - Origin[i]) / _units[i];

    public double ToSearch(int i, double u) => Origin[i] + (_units[i] * u);

    public double Distance(Observation one, Observation other)
    {
        var (x, y, square) = (one.X, other.X, 0.0);
        for (var i = 0; i < x.Length; i++)
        {
            square += (x[i] - y[i]) * (x[i] - y[i]) / (_units[i] * _units[i]);
        }

        return Math.Sqrt(square);
    }

    public void Place(Observation point)
    {
        Span<double> u = stackalloc double[_units.Length];
        for (var i = 0; i < u.Length; i++)
        {
            u[i] = ToLocal(i, point.X[i]);
        }

        point.Local.Set(u);
    }

    /// <summary>
    /// Shortens the units of the coordinates in which the walls have proved steeper than their prior expects, and lengthens
    /// the others (MacKay's evidence rule). A range often says little about how much a variable matters.
    /// </summary>
    public void Rescale(IReadOnlyList<ProbitClassifier> walls)
    {
        for (var i = 0; i < _units.Length; i++)
        {
            var (size, learnt) = (0.5, 0.5);
            foreach (var wall in walls)
            {
                size += wall.Mean[i + 1] * wall.Mean[i + 1];
                learnt += 1 - wall.Covariance[i + 1, i + 1];
            }

            var change = Math.Log(size / learnt) / 2;
            _stretches[i] -= Rate * ((Pull * _stretches[i]) + (double.IsFinite(change) ? change : 0));
        }

        var mean = _stretches.Average();
        for (var i = 0; i < _units.Length; i++)
        {
            _units[i] = FirstUnit(dimensions[i]) * Math.Exp(_stretches[i] -= mean);
        }
    }

    // A step of the first radius must be able to reach the next whole number.
    private static double FirstUnit(Dimension dimension) => Math.Max(dimension.Step / 0.3, dimension.IsDiscrete ? 5 : 0);
}
