using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>The Cholesky factor L of a kernel's matrix K over its points, noise included. It grows a row at a time.</summary>
internal sealed class KernelFactor(TrendKernel kernel, int capacity, Effort effort)
{
    // Of a point's prior variance. It keeps the factor sound where points nearly coincide.
    private const double Jitter = 1e-12;

    private readonly SymmetricMatrix _rows = new(capacity);
    private readonly double[] _row = kernel.Points.NewColumn();
    private readonly double[] _x = new double[(kernel.Parameters.Length / 2) - 1];

    /// <summary>Each point's own noise, beyond the kernel's.</summary>
    public double[] SiteVariances { get; } = new double[capacity];

    /// <summary>Of L.</summary>
    public double LogDeterminant => Enumerable.Range(0, Count).Sum(i => Math.Log(_rows[i, i]));

    private int Count => kernel.Points.Count;

    /// <summary>Factors K anew, after a change of the parameters or of the points.</summary>
    public void Refactor()
    {
        for (var i = 0; i < Count; i++)
        {
            FactorRow(i);
        }
    }

    public void Append(ReadOnlySpan<double> x)
    {
        kernel.Points.Add(x);
        FactorRow(Count - 1);
    }

    /// <summary>v ← L⁻¹ v, over the length of v.</summary>
    public void Solve(Span<double> v)
    {
        effort.Spend(v.Length * ((v.Length / 2) + (2 * _x.Length)));
        CholeskyFactor.Solve(_rows, v);
    }

    /// <summary>v ← L⁻ᵀ v.</summary>
    public void SolveTransposed(Span<double> v) => CholeskyFactor.SolveTransposed(_rows, v);

    /// <summary>
    /// The gradient in the parameters of the log likelihood of some values: ½ tr((ααᵀ/σ² − K⁻¹) ∂K), where α = K⁻¹z and σ² is the
    /// factor on the whole kernel (Rasmussen and Williams, 2006, equation 5.9).
    /// </summary>
    public double[] LikelihoodGradient(double[] z, Func<double[], double> varianceOfWhitened)
    {
        double[] alpha = [.. z];
        Solve(alpha);
        var variance = varianceOfWhitened(alpha);
        SolveTransposed(alpha);
        var weights = Inverse();
        weights.Scale(-1);
        weights.AddOuter(1 / variance, alpha);

        var gradient = new double[kernel.Parameters.Length];
        for (var i = 0; i < Count; i++)
        {
            // The row stands for its mirror image too, and the diagonal only for itself.
            weights[i, i] /= 2;
            gradient[^1] += weights[i, i];
            kernel.Points.Read(i, _x);
            kernel.Row(_x, i + 1, _row);
            kernel.AddParameterGradient(_x, weights.Row(i), gradient);
        }

        return gradient;
    }

    /// <summary>K⁻¹ = L⁻ᵀL⁻¹, as the sum of the outer products of the rows of L⁻¹.</summary>
    public SymmetricMatrix Inverse()
    {
        effort.Spend((long)Count * Count * ((Count / 3) + (3 * _x.Length)));
        var lower = new SymmetricMatrix(Count);
        var inverse = new SymmetricMatrix(Count);
        for (var i = 0; i < Count; i++)
        {
            var row = lower.Row(i);
            var factor = _rows.Row(i);
            row[i] = 1;
            for (var j = 0; j < i; j++)
            {
                Spans.AddScaled(row[..(j + 1)], -factor[j], lower.Row(j));
            }

            Spans.Scale(row, 1 / factor[i]);
            for (var j = 0; j <= i; j++)
            {
                Spans.AddScaled(inverse.Row(j), row[j], row);
            }
        }

        return inverse;
    }

    private void FactorRow(int i)
    {
        kernel.Points.Read(i, _x);
        kernel.Row(_x, i, _row);
        var row = _rows.Row(i);
        _row.AsSpan(0, i).CopyTo(row);
        Solve(row[..i]);
        var variance = kernel.Variance(_x);
        var least = kernel.Noise + SiteVariances[i] + (Jitter * variance);
        row[i] = Math.Sqrt(Math.Max(variance - Spans.Dot(row[..i], row), 0) + least);
    }
}
