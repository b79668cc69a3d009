using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Returning;

namespace Brink.Solvers.Local;

/// <summary>
/// A response that is clipped or saturates has no slope beyond its limit, so no step can restore it. A slope must lie on the way
/// back to a point that met the limit, and bisection finds it.
/// </summary>
internal sealed class FlatViolations(ScaledProblem problem)
{
    private readonly Evaluation?[] _lastMet = new Evaluation?[problem.FunctionCount];
    private readonly List<(int Function, double Excess)> _plateaus = [];
    private int _returnsLeft = MostReturns;

    /// <summary>Takes the centre that the descent is about to leave.</summary>
    public void Remember(QuadraticModel model)
    {
        foreach (var j in model.Limits)
        {
            _lastMet[j] = model.Centre.IsUsable && Excess(j, model.Centre) <= 0 ? model.Centre : _lastMet[j];
        }
    }

    /// <summary>Whether a point lies on a plateau that the descent has had to leave.</summary>
    public bool IsOnPlateau(Evaluation point) => _plateaus.Exists(plateau =>
        Math.Abs(Excess(plateau.Function, point) - plateau.Excess) <= LevelShare * plateau.Excess);

    /// <summary>A point at which a row that is violated and flat at the centre has a slope; null if none is found.</summary>
    public async Work<Evaluation?> GoBack(SqpSearch search, TrustRegion region)
    {
        var model = search.Model;
        var centre = model.Centre;
        foreach (var j in centre.IsUsable && _returnsLeft > 0 ? model.Limits : [])
        {
            if (_lastMet[j] is { } met
                && Excess(j, centre) > FlatFactor * Spans.Norm(model.Gradients[j]) * centre.DistanceTo(met.X))
            {
                var sloped = await Bisect(search, region, j, met);
                _returnsLeft = sloped is null ? 0 : _returnsLeft - 1;
                _plateaus.Add((j, Excess(j, centre)));
                return sloped;
            }
        }

        return null;
    }

    private double Excess(int function, Evaluation point) => problem.RowOf(function).Excess(point.Values[function]);

    // The row may be flat on the side that meets it too, so the point must differ from both ends.
    private async Work<Evaluation?> Bisect(SqpSearch search, TrustRegion region, int function, Evaluation met)
    {
        var flat = search.Model.Centre;
        var low = Excess(function, met);
        var high = Excess(function, flat);
        var inner = met.X.Map((x, i) => region.Moves(i) ? x : flat.X[i]);
        var outer = flat.X;
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            double[] middle = [.. inner.Zip(outer, (a, b) => (a + b) / 2)];
            var point = await problem.Evaluate(middle, "restoration");
            search.KeepIfBest(point);
            var excess = Excess(function, point);
            if (!point.IsUsable)
            {
                return null;
            }

            if (excess >= (1 - LevelShare) * high)
            {
                outer = middle;
            }
            else if (Math.Abs(excess - low) <= LevelShare * (high - low))
            {
                inner = middle;
            }
            else
            {
                return point;
            }
        }

        return null;
    }
}
