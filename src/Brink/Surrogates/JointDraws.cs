using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>
/// Several joint draws of a process's true values at a growing list of points, by a Cholesky factor that grows too.
/// </summary>
/// <param name="process">It has been fitted.</param>
/// <param name="count">How many draws. They come in opposite pairs.</param>
/// <param name="random">Gives their normal numbers.</param>
internal sealed class JointDraws(GaussianProcess process, int count, RandomSource random)
{
    // In a process's units. A point that the others fix so closely would only make the factor unsound.
    private const double LeastDeviation = 1e-4;

    private readonly List<(Conditional Point, double[] Scores)> _drawn = [];

    /// <summary>What each draw leaves to be expected at another point.</summary>
    public Conditional At(double[] x)
    {
        var posterior = process.At(x);
        var loadings = new double[_drawn.Count];
        var means = new double[count];
        Array.Fill(means, posterior.Mean);
        for (var j = 0; j < loadings.Length; j++)
        {
            var (other, scores) = _drawn[j];
            loadings[j] =
                (process.Covariance(posterior, other.Posterior) - Spans.Dot(other.Loadings, loadings)) / other.Deviation;
            Spans.AddScaled(means, loadings[j], scores);
        }

        var variance = process.Covariance(posterior, posterior) - Spans.Dot(loadings, loadings);
        return new(posterior, loadings, means, Math.Sqrt(Math.Max(0, variance)));
    }

    /// <summary>Extends each draw to a point, and gives the values there.</summary>
    public double[] Extend(double[] x)
    {
        var point = At(x);
        if (!(point.Deviation > LeastDeviation))
        {
            return point.Means;
        }

        var scores = new double[count];
        for (var s = 0; s < count; s++)
        {
            scores[s] = s % 2 == 0 ? random.Normal() : -scores[s - 1];
        }

        _drawn.Add((point, scores));
        return [.. point.Means.Zip(scores, (mean, score) => mean + (point.Deviation * score))];
    }

    /// <summary>A point's row of the factor, its mean in each draw, and the deviation that remains in all.</summary>
    internal sealed record Conditional(Posterior Posterior, double[] Loadings, double[] Means, double Deviation);
}
