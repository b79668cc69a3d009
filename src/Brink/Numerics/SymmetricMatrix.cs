namespace Brink.Numerics;

/// <summary>A symmetric matrix, of which only the lower triangle is stored, row by row.</summary>
internal sealed class SymmetricMatrix
{
    private readonly double[] _items;

    public SymmetricMatrix(int size, double diagonal = 0)
    {
        (Size, _items) = (size, new double[(long)size * (size + 1) / 2]);
        AddToDiagonal(diagonal);
    }

    public int Size { get; }

    public ref double this[int row, int column] =>
        ref _items[row >= column ? (row * (row + 1) / 2) + column : (column * (column + 1) / 2) + row];

    /// <summary>A row up to and including the diagonal.</summary>
    public Span<double> Row(int row) => _items.AsSpan(row * (row + 1) / 2, row + 1);

    public void Clear() => Array.Clear(_items);

    public void Scale(double factor) => Spans.Scale(_items, factor);

    public void Add(double factor, SymmetricMatrix other) => Spans.AddScaled(_items, factor, other._items);

    public void AddToDiagonal(double value)
    {
        for (var i = 0; i < Size; i++)
        {
            this[i, i] += value;
        }
    }

    /// <summary>Adds factor × v vᵀ.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> v)
    {
        for (var i = 0; i < Size; i++)
        {
            if (v[i] != 0)
            {
                Spans.AddScaled(Row(i), factor * v[i], v);
            }
        }
    }

    public void Multiply(ReadOnlySpan<double> v, Span<double> product)
    {
        for (var i = 0; i < Size; i++)
        {
            var row = Row(i);
            product[i] = Spans.Dot(row, v);
            Spans.AddScaled(product[..i], v[i], row);
        }
    }
}
