using Brink.Numerics;
using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Climbs to a local maximum of the expected improvement by the Levenberg-Marquardt method: each step is the best for the tangents
/// of the scores, within a soft radius. Choices stay as they are.
/// </summary>
internal sealed class AcquisitionAscent
{
    private readonly SurrogateRegion _region;
    private readonly double[] _home;
    private readonly double _radius;
    private readonly ExpectedImprovement _improvement;
    private readonly AcquisitionOptimizer _optimizer;

    public AcquisitionAscent(SurrogateRegion region, ExpectedImprovement improvement, double[] home, double radius, Effort effort)
    {
        _home = home; _radius = radius;
        _region = region;
        _improvement = improvement;
        _optimizer = new(new PolynomialBasis(region.Count, hasProducts: false), effort);
        _optimizer.Factors.AddRange(improvement.Factors);
    }

    /// <summary>Gives the point reached. Integers that move may end between their values.</summary>
    public (double[] U, double Loss) From(double[] u, double floor, int steps, bool movesIntegers)
    {
        for (var i = 0; i < u.Length; i++)
        {
            var isHeld = _region.IsLabel[i] || (_region.IsDiscrete(i) && !movesIntegers);
            _optimizer.Lower[i] = isHeld ? u[i] : Math.Min(u[i], Math.Max(0, _home[i] - _radius));
            _optimizer.Upper[i] = isHeld ? u[i] : Math.Max(u[i], Math.Min(1, _home[i] + _radius));
        }

        var loss = _improvement.Loss(u, floor, needsGradients: true);
        Linearise(u);
        _optimizer.ProximalWeight = FirstDamping;
        var isCorrected = false;
        for (var step = 0; step < steps && double.IsFinite(loss); step++)
        {
            double[] trial = [.. u];
            var promised = loss - _optimizer.Improve(trial);
            if (!isCorrected && !(promised > LeastGain))
            {
                break;
            }

            var reached = _improvement.Loss(trial, floor, needsGradients: true);
            if (reached < loss)
            {
                _optimizer.ProximalWeight *= loss - reached > GoodRatio * promised ? 1 / DampingFactor : 1;
                u = trial;
                loss = reached;
                isCorrected = false;
                Linearise(u);
            }
            else
            {
                Damp(u, trial, promised, reached - loss);
            }
        }

        return (u, loss);
    }

    // What the tangents missed, as a curvature along the step, is the least damping that would have stopped it.
    private void Damp(double[] u, double[] trial, double promised, double rise)
    {
        var needed = promised / _region.SquaredDistance(u, trial);
        _optimizer.ProximalWeight = Math.Max(DampingFactor * _optimizer.ProximalWeight, K.V("dn", 1) * needed);
    }

    private void Linearise(double[] u)
    {
        u.CopyTo(_optimizer.Anchor);
        Array.ForEach(_improvement.Factors, factor => factor.Linearise(u));
    }
}
