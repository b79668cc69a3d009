using Brink.Numerics;

namespace Brink.Solvers.Cma;

/// <summary>
/// The normal distribution of CMA-ES, with the active update (Hansen, 2016, "The CMA evolution strategy: a tutorial", arXiv
/// 1604.00772). It knows only ranks. A Cholesky factor stands in for the symmetric root, which saves the eigendecomposition.
/// </summary>
internal sealed class CmaDistribution
{
    // The covariance is factored anew once its learning rates, times n, have added up to this.
    private const double FactoringLag = 0.3;

    private readonly CmaParameters _parameters;
    private readonly double[] _scales;
    private readonly (SymmetricMatrix Matrix, CholeskyFactor Factor)? _covariance;
    private readonly double[][] _normals;
    private readonly double[][] _steps;
    private readonly double[] _stepPath;
    private readonly double[] _path;
    private readonly double[] _average;
    private readonly int _generationsAFactor;
    private double _pathVariance;

    public CmaDistribution(CmaParameters parameters, ReadOnlySpan<double> mean, ReadOnlySpan<double> stepSizes)
    {
        var n = mean.Length;
        _parameters = parameters;
        Mean = mean.ToArray();
        _scales = stepSizes.ToArray();
        _stepPath = new double[n];
        _path = new double[n];
        _average = new double[n];
        _covariance = parameters.AdaptsCovariance ? (new(n, diagonal: 1), new(n)) : null;
        _normals = parameters.Weights.Map(_ => new double[n]);
        _steps = parameters.Weights.Map(_ => new double[n]);
        _generationsAFactor = 1 + (int)(FactoringLag / (n * (parameters.RankOneRate + parameters.RankMuRate)));
    }

    public double[] Mean { get; }

    /// <summary>The overall step size, as a multiple of the first ones.</summary>
    public double Sigma { get; set; } = 1;

    public long Generation { get; private set; }

    /// <summary>Whether the covariance has become too thin to factor.</summary>
    public bool IsDegenerate { get; private set; }

    /// <summary>The standard deviation of a coordinate.</summary>
    public double StepSize(int i) => Sigma * _scales[i] * Math.Sqrt(_covariance?.Matrix[i, i] ?? 1);

    /// <summary>Draws one child of this generation, and gives its offset from the mean.</summary>
    public void Sample(int child, RandomSource random, Span<double> offset)
    {
        var normal = _normals[child];
        var step = _steps[child];
        for (var i = 0; i < normal.Length; i++)
        {
            step[i] = normal[i] = random.Normal();
        }

        _covariance?.Factor.Multiply(step);
        for (var i = 0; i < step.Length; i++)
        {
            offset[i] = Sigma * _scales[i] * step[i];
        }
    }

    /// <summary>Learns from the children, listed best first.</summary>
    public void Update(ReadOnlySpan<int> order)
    {
        Assertions.Require(order.Length == _parameters.Offspring, "Every child is ranked.");
        var p = _parameters;
        var n = Mean.Length;
        Generation++;
        Cumulate(_stepPath, p.StepPathRate, Average(_normals, order), isFed: true);
        _pathVariance += p.StepPathRate * (2 - p.StepPathRate) * (1 - _pathVariance);
        var length = Spans.Norm(_stepPath) / p.ExpectedNorm;

        // The tutorial's h_σ: while the step size is still catching up, a long path says nothing about the shape.
        var isSteady = length / Math.Sqrt(_pathVariance) < 1.4 + (2.0 / (n + 1));
        var shift = Average(_steps, order);
        Cumulate(_path, p.PathRate, shift, isSteady);
        for (var i = 0; i < n; i++)
        {
            Mean[i] += Sigma * _scales[i] * shift[i];
        }

        Sigma *= Math.Exp(Math.Min(1, p.StepPathRate / p.Damping * (length - 1)));
        if (_covariance is var (matrix, factor))
        {
            Reshape(matrix, order, isSteady);
            IsDegenerate |= Generation % _generationsAFactor == 0 && !factor.TryFactor(matrix);
        }
    }

    private void Reshape(SymmetricMatrix matrix, ReadOnlySpan<int> order, bool isSteady)
    {
        var p = _parameters;
        var withheld = isSteady ? 0 : p.PathRate * (2 - p.PathRate);
        matrix.Scale(1 - (p.RankOneRate * (1 - withheld)) - (p.RankMuRate * p.WeightSum));
        matrix.AddOuter(p.RankOneRate, _path);
        for (var rank = 0; rank < order.Length; rank++)
        {
            var weight = p.Weights[rank];
            var normal = _normals[order[rank]];
            var restraint = weight < 0 ? matrix.Size / Spans.Dot(normal, normal) : 1;
            matrix.AddOuter(p.RankMuRate * weight * restraint, _steps[order[rank]]);
        }
    }

    private double[] Average(double[][] vectors, ReadOnlySpan<int> order)
    {
        Array.Clear(_average);
        for (var rank = 0; rank < _parameters.Parents; rank++)
        {
            Spans.AddScaled(_average, _parameters.Weights[rank], vectors[order[rank]]);
        }

        return _average;
    }

    private void Cumulate(double[] path, double rate, double[] step, bool isFed)
    {
        Spans.Scale(path, 1 - rate);
        Spans.AddScaled(path, isFed ? Math.Sqrt(rate * (2 - rate) * _parameters.Mass) : 0, step);
    }
}
