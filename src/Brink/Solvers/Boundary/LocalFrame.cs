using Brink.Problems;
using Brink.Surrogates;
using static Brink.Solvers.Boundary.BoundaryParameters.Modelling;

namespace Brink.Solvers.Boundary;

/// <summary>The origin and the units in which the local models are fitted. A unit starts as the coordinate's range.</summary>
internal sealed class LocalFrame(Dimension[] dimensions, double[] origin)
{
    private readonly double[] _stretches = new double[dimensions.Length];
    private readonly double[] _units = [.. dimensions.Select(FirstUnit)];

    public double[] Origin { get; set; } = origin;

    public double Unit(int i) => _units[i];

    public double ToLocal(int i, double x) => (x - Origin[i]) / _units[i];

    public double ToSearch(int i, double u) => Origin[i] + (_units[i] * u);

    public double Distance(double[] x, double[] y)
    {
        var square = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            square += (x[i] - y[i]) * (x[i] - y[i]) / (_units[i] * _units[i]);
        }

        return Math.Sqrt(square);
    }

    public void Place(TrainingPoint point)
    {
        Span<double> u = stackalloc double[_units.Length];
        for (var i = 0; i < u.Length; i++)
        {
            u[i] = ToLocal(i, point.Evaluation.X[i]);
        }

        point.Local.Set(u);
    }

    /// <summary>
    /// Shortens the units of the coordinates in which the classifiers have proved steeper than their prior expects, and
    /// lengthens the others, by the evidence rule (MacKay, 1992, "Bayesian interpolation"). A range says little of what matters.
    /// </summary>
    public void Rescale(IReadOnlyList<ProbitClassifier> classifiers)
    {
        for (var i = 0; i < _units.Length; i++)
        {
            var size = EvidencePrior;
            var learnt = EvidencePrior;
            foreach (var classifier in classifiers)
            {
                size += classifier.Mean[i + 1] * classifier.Mean[i + 1];
                learnt += 1 - classifier.Covariance[i + 1, i + 1];
            }

            var change = Math.Log(size / learnt) / 2;
            _stretches[i] -= RescalingRate * ((RescalingPull * _stretches[i]) + (double.IsFinite(change) ? change : 0));
        }

        var mean = _stretches.Average();
        for (var i = 0; i < _units.Length; i++)
        {
            _units[i] = FirstUnit(dimensions[i]) * Math.Exp(_stretches[i] -= mean);
        }
    }

    private static double FirstUnit(Dimension dimension) =>
        Math.Max(dimension.Step / SearchSpace.StepShare, dimension.IsDiscrete ? LeastIntegerUnit : 0);
}
