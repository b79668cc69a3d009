using Brink.Numerics;

namespace Brink.Solvers.Local;

/// <summary>The change of a piece, to first order in its members and in the values of the kinks that are kept.</summary>
internal sealed class LinearForm
{
    public double Offset { get; set; }

    public List<(int Function, double Weight)> Members { get; } = [];

    /// <summary>By their numbers in the <see cref="PiecewiseModel"/>.</summary>
    public List<(int Kink, double Weight)> Kinks { get; } = [];

    /// <summary>The members' weighted sum of some quantity.</summary>
    public double Sum(Func<int, double> ofFunction)
    {
        var sum = 0.0;
        foreach (var (function, weight) in Members)
        {
            sum += weight * ofFunction(function);
        }

        return sum;
    }

    /// <summary>Likewise for a bound on an error, where nothing cancels.</summary>
    public double Bound(double[] errors)
    {
        var sum = 0.0;
        foreach (var (function, weight) in Members)
        {
            sum += Math.Abs(weight) * errors[function];
        }

        return sum;
    }

    public void WriteGradient(double[][] gradients, Span<double> target)
    {
        target.Clear();
        foreach (var (function, weight) in Members)
        {
            Spans.AddScaled(target, weight, gradients[function]);
        }
    }

    public void AddWeights(double[] weights, double factor) =>
        Members.ForEach(member => weights[member.Function] += factor * member.Weight);
}
