using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>A point relative to the models' origin, in the units of their frame.</summary>
internal sealed class LocalPoint(PolynomialBasis basis)
{
    /// <summary>The fullest basis's terms. A smaller basis uses the first of them.</summary>
    public double[] Terms { get; } = new double[PaddedMatrix.Pad(basis.Count)];

    public ReadOnlySpan<double> U => Terms.AsSpan(1, basis.Dimensions);

    public double Distance { get; private set; }

    public void Set(ReadOnlySpan<double> u)
    {
        basis.Fill(u, Terms);
        Distance = Spans.Norm(u);
    }
}
