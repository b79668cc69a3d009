using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>The terms of a local polynomial: 1, the coordinates, their squares, and perhaps their products.</summary>
internal sealed class PolynomialBasis(int n, bool hasProducts)
{
    public int Dimensions => n;

    public int Count { get; } = 1 + (2 * n) + (hasProducts ? n * (n - 1) / 2 : 0);

    public void Fill(ReadOnlySpan<double> u, Span<double> terms)
    {
        terms[0] = 1;
        u.CopyTo(terms[1..]);
        var k = 1 + n;
        for (var i = 0; i < n; i++)
        {
            terms[k++] = u[i] * u[i];
        }

        for (var i = 1; hasProducts && i < n; i++)
        {
            for (var j = 0; j < i; j++)
            {
                terms[k++] = u[i] * u[j];
            }
        }
    }

    public void Gradient(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> u, Span<double> gradient)
    {
        coefficients.Slice(1, n).CopyTo(gradient);
        var k = 1 + n;
        for (var i = 0; i < n; i++)
        {
            gradient[i] += 2 * coefficients[k++] * u[i];
        }

        for (var i = 1; hasProducts && i < n; k += i++)
        {
            gradient[i] += Spans.Dot(u[..i], coefficients[k..]);
            Spans.AddScaled(gradient[..i], u[i], coefficients[k..]);
        }
    }

    public void AddHessian(SymmetricMatrix hessian, double factor, ReadOnlySpan<double> coefficients)
    {
        var k = 1 + n;
        for (var i = 0; i < n; i++)
        {
            hessian[i, i] += 2 * factor * coefficients[k++];
        }

        for (var i = 1; hasProducts && i < n; k += i++)
        {
            Spans.AddScaled(hessian.Row(i)[..i], factor, coefficients[k..]);
        }
    }
}
