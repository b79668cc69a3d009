namespace Brink.Numerics;

/// <summary>The lower triangular L for which L Lᵀ is a given positive definite matrix. It starts as the identity.</summary>
internal sealed class CholeskyFactor(int size)
{
    private SymmetricMatrix _rows = new(size, diagonal: 1);
    private SymmetricMatrix _spare = new(size);

    public double Diagonal(int index) => _rows[index, index];

    /// <summary>A row up to and including the diagonal.</summary>
    public ReadOnlySpan<double> Row(int index) => _rows.Row(index);

    /// <summary>Keeps the old factor and gives false if, as rounded, the matrix is not positive definite.</summary>
    public bool TryFactor(SymmetricMatrix matrix)
    {
        for (var i = 0; i < size; i++)
        {
            var row = _spare.Row(i);
            var given = matrix.Row(i);
            for (var j = 0; j < i; j++)
            {
                var above = _spare.Row(j);
                row[j] = (given[j] - Spans.Dot(row[..j], above)) / above[j];
            }

            var pivot = given[i] - Spans.Dot(row[..i], row);
            if (!(pivot > 1e-15 * given[i]) || !double.IsFinite(pivot))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        (_rows, _spare) = (_spare, _rows);
        return true;
    }

    /// <summary>The factor of the matrix with further variables, each with this diagonal element and no others.</summary>
    public CholeskyFactor Extended(int variables, double diagonal)
    {
        var extended = new CholeskyFactor(size + variables);
        for (var i = 0; i < size + variables; i++)
        {
            extended._rows[i, i] = Math.Sqrt(diagonal);
            (i < size ? Row(i) : []).CopyTo(extended._rows.Row(i));
        }

        return extended;
    }

    /// <summary>Becomes the factor of L Lᵀ + v vᵀ, by one plane rotation a column.</summary>
    public void AddOuter(ReadOnlySpan<double> v)
    {
        var cosines = _spare.Row(size - 1);
        var sines = size <= 512 ? stackalloc double[size] : new double[size];
        for (var i = 0; i < size; i++)
        {
            var row = _rows.Row(i);
            var rest = v[i];
            for (var j = 0; j < i; j++)
            {
                (row[j], rest) = ((cosines[j] * row[j]) + (sines[j] * rest), (cosines[j] * rest) - (sines[j] * row[j]));
            }

            var length = Math.Sqrt((row[i] * row[i]) + (rest * rest));
            (cosines[i], sines[i], row[i]) = (row[i] / length, rest / length, length);
        }
    }

    /// <summary>v ← L v.</summary>
    public void Multiply(Span<double> v)
    {
        for (var i = size - 1; i >= 0; i--)
        {
            v[i] = Spans.Dot(_rows.Row(i), v);
        }
    }

    /// <summary>v ← L⁻¹ v.</summary>
    public void Solve(Span<double> v) => Solve(_rows, v[..size]);

    /// <summary>v ← L⁻ᵀ v.</summary>
    public void SolveTransposed(Span<double> v) => SolveTransposed(_rows, v[..size]);

    /// <summary>v ← L⁻¹ v, where L is as many of these rows as v is long.</summary>
    public static void Solve(SymmetricMatrix rows, Span<double> v)
    {
        for (var i = 0; i < v.Length; i++)
        {
            var row = rows.Row(i);
            v[i] = (v[i] - Spans.Dot(row[..i], v)) / row[i];
        }
    }

    /// <summary>v ← L⁻ᵀ v, for the same L.</summary>
    public static void SolveTransposed(SymmetricMatrix rows, Span<double> v)
    {
        for (var i = v.Length - 1; i >= 0; i--)
        {
            var row = rows.Row(i);
            v[i] /= row[i];
            Spans.AddScaled(v[..i], -v[i], row);
        }
    }
}
