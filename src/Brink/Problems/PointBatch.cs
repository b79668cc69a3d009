using Brink.Problems;

namespace Brink;

/// <summary>
/// Many points at once, as one span a variable with the points side by side, and one span an output to fill in the same
/// order. An output left as NaN fails its point. The spans are reused once the model returns.
/// </summary>
public sealed class PointBatch
{
    private readonly NameTable _names;
    private double[] _columns = [];
    private Func<int, int> _seedOf = _ => 0;
    private int[]? _seeds;

    internal PointBatch(NameTable names) => _names = names;

    /// <summary>The number of points, which is the length of every span.</summary>
    public int Count { get; private set; }

    /// <summary>Every point's <see cref="Point.Seed"/>.</summary>
    public ReadOnlySpan<int> Seeds => _seeds ??= [.. Enumerable.Range(0, Count).Select(_seedOf)];

    /// <summary>Every point's value of the variable at a position, from 0.</summary>
    public ReadOnlySpan<double> this[int index] => (uint)index < _names.VariableCount ? Column(index)
        : throw NameTable.NoVariableAt(index);

    /// <summary>Every point's value of the named variable.</summary>
    public ReadOnlySpan<double> this[string name] => Column(_names.PlaceOf(name));

    /// <summary>The span to fill for the named output. An array's elements are named from 1, as in "stress[1]".</summary>
    public Span<double> Output(string name) => _names.FindOutput(name) is { IsArray: false } slot
        ? Column(_names.VariableCount + slot.Start)
        : Column(_names.PlaceOf(name));

    internal Span<double> Column(int place) => _columns.AsSpan(place * Count, Count);

    internal void Reset(int count, Func<int, int> seedOf)
    {
        (Count, _seedOf, _seeds) = (count, seedOf, null);
        if (_columns.Length < count * _names.Count)
        {
            _columns = new double[2 * count * _names.Count];
        }

        _columns.AsSpan(_names.VariableCount * count, _names.OutputCount * count).Fill(double.NaN);
    }
}
