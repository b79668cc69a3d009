using System.Numerics;
using System.Runtime.InteropServices;

namespace Brink.Surrogates;

/// <summary>Points as one column a feature, padded so that a loop over the points needs no tail.</summary>
/// <param name="features">How many each point has.</param>
/// <param name="capacity">The most points.</param>
internal sealed class FeatureTable(int features, int capacity)
{
    private readonly int _stride = PaddedMatrix.Pad(capacity);
    private readonly double[] _columns = new double[features * PaddedMatrix.Pad(capacity)];

    public int Count { get; set; }

    /// <summary>The first values of a padded array, as whole vectors.</summary>
    public static Span<Vector<double>> Vectors(Span<double> values, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(values[..PaddedMatrix.Pad(count)]);

    public Span<double> Column(int feature) => _columns.AsSpan(feature * _stride, _stride);

    public double[] NewColumn() => new double[_stride];

    public void Add(ReadOnlySpan<double> point)
    {
        for (var f = 0; f < point.Length; f++)
        {
            Column(f)[Count] = point[f];
        }

        Count++;
    }

    public void Read(int index, Span<double> point)
    {
        for (var f = 0; f < point.Length; f++)
        {
            point[f] = Column(f)[index];
        }
    }
}
