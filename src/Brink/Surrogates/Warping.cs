using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>
/// z = (asinh((y − centre) / width) − mean) / deviation: Johnson's S_U transformation (1949). It spans the identity, a logarithm
/// from any origin to either side, and one that compresses both tails, and it is defined everywhere.
/// </summary>
internal readonly record struct Warping(double Centre, double Width, double Mean = 0, double Deviation = 1)
{
    public double Apply(double y) => (Math.Asinh((y - Centre) / Width) - Mean) / Deviation;

    public double Invert(double z) => Centre + (Width * Math.Sinh(Mean + (z * Deviation)));

    /// <summary>dz/dy.</summary>
    public double Slope(double y) => 1 / (Deviation * double.Hypot(y - Centre, Width));

    /// <summary>The one that gives these values a mean of 0 and a deviation of 1, and their images under it.</summary>
    public Warping Standardise(double[] values, double[] images)
    {
        var plain = new Warping(Centre, Width);
        var sum = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            sum += images[k] = plain.Apply(values[k]);
        }

        var mean = sum / values.Length;
        var squares = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            images[k] -= mean;
            squares += images[k] * images[k];
        }

        var deviation = Math.Sqrt(squares / values.Length);
        Spans.Scale(images, 1 / deviation);
        return new(Centre, Width, mean, deviation);
    }
}
