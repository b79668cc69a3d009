using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// The expected improvement times the chance of meeting each limit (Schonlau, Welch and Jones, 1998), as a loss: its negated
/// logarithm, which has slopes where the product underflows (Ament and others, 2023). With several costs it is the product of
/// their improvements, the expected volume between a point and the bars (Gaudrie and others, 2020).
/// </summary>
internal sealed class ExpectedImprovement
{
    private readonly SurrogateModel _model;
    private readonly int _n;
    private readonly List<(Response Response, double Side, TangentFactor Factor)> _chances = [];
    private readonly DeviationFactor[] _deviations;
    private readonly double[] _meanSlope;
    private readonly double[] _varianceSlope;
    private readonly double[] _baselineSlope;

    public ExpectedImprovement(SurrogateModel model)
    {
        _model = model;
        _n = model.Region.Count;
        _deviations = Array.ConvertAll(model.Costs, _ => new DeviationFactor(_n));
        _meanSlope = new double[model.Region.IsLabel.Length];
        _varianceSlope = new double[_meanSlope.Length];
        _baselineSlope = new double[_n];
        _chances.AddRange(model.Costs.Where(cost => cost.IsInformed)
            .Select(cost => (cost, 1.0, (TangentFactor)new ImprovementFactor(_n))));
        foreach (var limit in model.Limits)
        {
            _chances.Add((limit, 1, new TangentFactor(_n)));
            _chances.AddRange(double.IsFinite(limit.Allowed.Least) ? [(limit, -1, new TangentFactor(_n))] : []);
        }

        Factors = [.. _deviations, .. _chances.Select(chance => chance.Factor)];
    }

    public TangentFactor[] Factors { get; }

    /// <summary>The chance of meeting every limit, at the point computed last.</summary>
    public double Chance => Math.Exp(-_chances.Where(chance => chance.Factor is not ImprovementFactor)
        .Sum(chance => chance.Factor.Loss(chance.Factor.LatestScore).Value));

    /// <summary>
    /// The loss at a point, where no deviation is under a floor. It sets each factor's latest score, and perhaps its gradient.
    /// </summary>
    public double Loss(double[] u, double floor, bool needsGradients)
    {
        var features = _model.Region.Features(u);
        _model.Baseline.MoveTo(u, needsGradients);
        var loss = 0.0;
        foreach (var (response, side, factor) in _chances)
        {
            var (mean, variance) = Predict(response, features, needsGradients);
            var baseline =
                response.HasBaseline ? _model.Baseline.Read(response.Function, needsGradients ? _baselineSlope : []) : 0;
            var cost = Array.IndexOf(_model.Costs, response);
            var isCost = cost >= 0;
            var limit = isCost ? _model.Bars[cost] : side > 0 ? response.Allowed.Most : response.Allowed.Least;
            var (room, slope) = response.RoomBelow(limit, baseline, mean);
            var deviation = Math.Sqrt(variance + (floor * floor));
            var score = side * room / deviation;
            var widening = 1 / (2 * deviation * deviation);
            for (var i = 0; needsGradients && i < _n; i++)
            {
                var roomSlope = -_meanSlope[i] - (response.HasBaseline ? slope * _baselineSlope[i] : 0);
                factor.LatestGradient[i] = (side * roomSlope / deviation) - (score * widening * _varianceSlope[i]);
            }

            if (isCost)
            {
                _deviations[cost].LatestScore = Math.Log(deviation);
                for (var i = 0; needsGradients && i < _n; i++)
                {
                    _deviations[cost].LatestGradient[i] = widening * _varianceSlope[i];
                }
            }

            // A limit that is known exactly is not worth any risk.
            factor.LatestScore = response.Process is null && !isCost && !double.IsFinite(response.Allowed.Least)
                ? score - ExactMargin : score;
            loss += factor.Loss(factor.LatestScore).Value;
        }

        return double.IsNaN(loss) ? double.PositiveInfinity : loss - _deviations.Sum(deviation => deviation.LatestScore);
    }

    private (double Mean, double Variance) Predict(Response response, double[] features, bool needsGradients)
    {
        if (response.Process is not { } process)
        {
            Array.Clear(_meanSlope);
            Array.Clear(_varianceSlope);
            return (0, 0);
        }

        var prediction = process.Predict(features, needsGradients ? _meanSlope : [], _varianceSlope);
        if (needsGradients)
        {
            _model.Region.PullBack(features, _meanSlope);
            _model.Region.PullBack(features, _varianceSlope);
        }

        return prediction;
    }
}
