using Brink.Numerics;
using Brink.Solvers.Surrogate;
using Brink.Surrogates;
using static Brink.Experiments.ExperimentParameters.Acquiring;

namespace Brink.Experiments;

/// <summary>
/// What one more experiment is expected to add to the truly best feasible one among those done and pending: the noisy expected
/// improvement (Letham, Karrer, Ottoni and Bakshy, 2019, "Constrained Bayesian optimization with noisy experiments"). Each draw
/// has its own best, so a batch spreads over what the models are unsure of, such as which side of a limit a point lies on.
/// </summary>
internal sealed class JointImprovement
{
    // Only their losses are used.
    private readonly TangentFactor _chance = new(0);
    private readonly ImprovementFactor _improvement = new(0);

    private readonly SurrogateModel _model;
    private readonly DrawnResponse _cost;
    private readonly DrawnResponse[] _limits;
    private readonly double[] _bars = new double[Draws];
    private readonly double[] _losses = new double[Draws];

    /// <summary>The model has been fitted, and has one cost.</summary>
    public JointImprovement(SurrogateModel model, RandomSource random)
    {
        _model = model;
        _cost = new(model.Cost, random);
        _limits = [.. model.Limits.Select(limit => new DrawnResponse(limit, random))];
        Array.Fill(_bars, model.Training.Samples.Select(model.Cost.ValueAt).Where(double.IsFinite).DefaultIfEmpty().Max());

        // The likeliest to be the best, and then those that may lie on the right side of a limit after all.
        var measured = model.Training.Samples.Where(sample => sample.Point.IsMeasured);
        Leaders = [.. model.Ranked().Take(MostLeaders / 2)
            .Union(measured.OrderBy(sample => Loss(sample.U))).Take(MostLeaders)];
        foreach (var sample in Leaders)
        {
            Take(sample.Features, sample.Baseline, _limits.Where(limit => limit.Response.Process is not ProbitProcess));
        }
    }

    /// <summary>The experiments that may truly be the best.</summary>
    public Sample[] Leaders { get; }

    /// <summary>Counts on a pending experiment.</summary>
    public void Await(double[] u) => Take(_model.Region.Features(u), BaselinesAt(u), _limits);

    /// <summary>The negated logarithm of the expected improvement at a point of the region.</summary>
    public double Loss(double[] u)
    {
        var features = _model.Region.Features(u);
        var baselines = BaselinesAt(u);
        Array.Clear(_losses);
        AddImprovement(features, baselines);
        foreach (var limit in _limits)
        {
            AddChance(limit, features, baselines);
        }

        var least = _losses.Min();
        var loss = least - Math.Log(_losses.Sum(each => Math.Exp(least - each)) / Draws);
        return double.IsNaN(loss) ? double.PositiveInfinity : loss;
    }

    private double[] BaselinesAt(double[] u) => _model.Baseline.At(_model.Region.Coordinates(u));

    private void Take(double[] features, double[] baselines, IEnumerable<DrawnResponse> limits)
    {
        var costs = _cost.Extend(features, baselines);
        foreach (var limit in limits)
        {
            var values = limit.Extend(features, baselines);
            costs = [.. costs.Select((cost, s) => limit.Response.IsMet(values[s]) ? cost : double.NaN)];
        }

        for (var s = 0; s < Draws; s++)
        {
            _bars[s] = double.MinNumber(_bars[s], costs[s]);
        }
    }

    private void AddImprovement(double[] features, double[] baselines)
    {
        var cost = _cost.Response;
        var (means, deviation) = _cost.At(features);
        for (var s = 0; cost.IsInformed && s < Draws; s++)
        {
            var room = cost.RoomBelow(_bars[s], cost.BaselineOf(baselines), means[s]).Room;
            _losses[s] += _improvement.Loss(room / deviation).Value - Math.Log(deviation);
        }
    }

    private void AddChance(DrawnResponse limit, double[] features, double[] baselines)
    {
        var response = limit.Response;
        var (means, deviation) = limit.At(features);
        foreach (var (bound, side) in (ReadOnlySpan<(double, int)>)[(response.Allowed.Most, 1), (response.Allowed.Least, -1)])
        {
            var room = response.RoomBelow(bound, response.BaselineOf(baselines), mean: 0).Room;
            for (var s = 0; double.IsFinite(bound) && s < Draws; s++)
            {
                _losses[s] += _chance.Loss(side * (room - means[s]) / deviation).Value;
            }
        }
    }
}
