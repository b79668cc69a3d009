using Brink.Numerics;
using Brink.Solvers.Surrogate;
using Brink.Surrogates;
using static Brink.Experiments.ExperimentParameters.Acquiring;

namespace Brink.Experiments;

/// <summary>One function's true values at the leading and the pending settings, in each of many draws from its model.</summary>
internal sealed class DrawnResponse(Response response, RandomSource random)
{
    private readonly JointDraws? _draws = response.Process is { } process ? new(process, Draws, random) : null;
    private readonly double[] _zeros = new double[Draws];

    public Response Response => response;

    /// <summary>Extends the draws to a point, and gives the values there. A verdict's lies on its side of the limit.</summary>
    public double[] Extend(double[] features, double[] baselines) =>
        Array.ConvertAll(_draws?.Extend(features) ?? _zeros, drawn => response.ValueOf(drawn, baselines));

    /// <summary>
    /// What each draw leaves to be expected at a point, and the deviation that remains, in the process's units.
    /// </summary>
    public (double[] Means, double Deviation) At(double[] features)
    {
        var point = _draws?.At(features);
        var noise = (response.Process as ProbitProcess)?.NoiseDeviation ?? LeastDeviation;
        return (point?.Means ?? _zeros, double.Hypot(point?.Deviation ?? 0, noise));
    }
}
