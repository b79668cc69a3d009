using Brink.Numerics;
using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Climbing;

namespace Brink.Solvers.Surrogate;

/// <summary>A point of the region, and its <see cref="ExpectedImprovement.Loss"/>.</summary>
internal sealed record Candidate(double[] U, double Loss);

/// <summary>
/// Climbs to a local maximum of the expected improvement by the Levenberg-Marquardt method: each step is the best for the
/// tangents of the scores, within a soft radius. Choices stay as they are.
/// </summary>
internal sealed class AcquisitionAscent
{
    private readonly SurrogateRegion _region;
    private readonly TrustBox _box;
    private readonly ExpectedImprovement _improvement;
    private readonly AcquisitionOptimizer _optimizer;

    public AcquisitionAscent(SurrogateRegion region, TrustBox box, ExpectedImprovement improvement, Effort effort)
    {
        _region = region;
        _box = box;
        _improvement = improvement;
        _optimizer = new(new PolynomialBasis(region.Count, hasProducts: false), effort);
        _optimizer.Factors.AddRange(improvement.Factors);
    }

    /// <summary>Climbs with the integers as they are, or first as real numbers and then again with them rounded.</summary>
    public Candidate From(double[] start, double floor, bool movesIntegers)
    {
        var hasIntegers = _region.Discrete.Length > _region.Choices.Length;
        return Climb(movesIntegers && hasIntegers ? _box.Confine(Climb(start, floor, true).U) : start, floor, false);
    }

    private Candidate Climb(double[] u, double floor, bool movesIntegers)
    {
        for (var i = 0; i < u.Length; i++)
        {
            var isHeld = _region.IsLabel[i] || (_region.IsDiscrete(i) && !movesIntegers);
            _optimizer.Lower[i] = isHeld ? u[i] : _box.Lower[i];
            _optimizer.Upper[i] = isHeld ? u[i] : _box.Upper[i];
        }

        var loss = _improvement.Loss(u, floor, needsGradients: true);
        Linearise(u);
        _optimizer.ProximalWeight = FirstDamping;
        for (var step = 0; step < Steps && double.IsFinite(loss); step++)
        {
            double[] trial = [.. u];
            var promised = loss - _optimizer.Improve(trial);
            if (!(promised > LeastGain))
            {
                break;
            }

            var reached = _improvement.Loss(trial, floor, needsGradients: true);
            if (reached < loss)
            {
                _optimizer.ProximalWeight /= loss - reached > GoodRatio * promised ? DampingFactor : 1;
                u = trial;
                loss = reached;
                Linearise(u);
            }
            else
            {
                // Less damping than this would leave the step as it was.
                var binding = promised / _region.SquaredDistance(u, trial);
                _optimizer.ProximalWeight = Math.Max(DampingFactor * _optimizer.ProximalWeight, binding);
            }
        }

        return new(u, loss);
    }

    private void Linearise(double[] u)
    {
        u.CopyTo(_optimizer.Anchor);
        Array.ForEach(_improvement.Factors, factor => factor.Linearise(u));
    }
}
