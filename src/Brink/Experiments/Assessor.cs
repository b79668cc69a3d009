using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Running;
using Brink.Solvers.Surrogate;
using Brink.Surrogates;
using static Brink.Experiments.ExperimentParameters.Confirming;

namespace Brink.Experiments;

/// <summary>
/// Estimates the means at the settings of noisy experiments. Few are ever repeated, so the models of all experiments give the
/// estimates, which a lucky reading moves only a little. Where there is no model, a setting's own replicates do.
/// </summary>
internal sealed class Assessor
{
    private readonly ProblemLayout _layout;
    private readonly KnownPointScorer _scorer;
    private readonly ExperimentModel _model;
    private readonly Dictionary<int, Response> _responses = [];
    private readonly WarpedProcess?[] _outputs;

    public Assessor(Problem problem, IReadOnlyList<Measurement> measurements, Effort effort)
    {
        _layout = problem.Layout;
        _scorer = new(_layout);
        _model = new(problem, measurements, isNoisy: true, seed: 0, effort);
        if (_model.Results >= LeastResults && _model.Region.Count > 0)
        {
            _responses = Enumerable.Range(0, _layout.StatedRowCount + 1)
                .Where(function => function > 0 || _layout.ObjectiveRows == 0)
                .Take(MostFunctionsModelled).Select(Fitted)
                .Where(response => Freedom(response) >= SparePoints).ToDictionary(response => response.Function);
        }

        _outputs = [.. Enumerable.Range(0, _layout.Names.OutputCount)
            .Select(k => k < MostOutputsModelled && _responses.Count > 0 ? ProcessOfOutput(k, measurements) : null)];
    }

    private int LeastResults => _model.Region.Count + SparePoints;

    /// <summary>One for each group of experiments at the same allowed settings. It can be called only once.</summary>
    public List<Assessment> Assess(List<Measurement[]> groups)
    {
        var samples = groups.ConvertAll(group => _model.SampleOf(group[0])!);
        var medians = samples.ConvertAll(sample =>
            _responses.ToDictionary(each => each.Key, each => each.Value.Median(sample.Features, sample.Baseline)));
        foreach (var response in _responses.Values)
        {
            (response.Process as WarpedProcess)?.AssumeMostNoise(LikelihoodDrop);
        }

        var quantiles = _responses.ToDictionary(each => each.Key, each => Moments.Quantile(Freedom(each.Value)));
        return [.. groups.Select((group, k) => Assess(group, samples[k], medians[k], quantiles))];
    }

    private static bool AreAlike(Measurement[] group, int function) =>
        group.Where(each => !each.Evaluation.HasFailed).DistinctBy(each => each.Scores[function]).Count() == 1;

    private Response Fitted(int function)
    {
        var row = function > _layout.ObjectiveRows ? _layout.Rows[function - 1] : (Row?)null;
        var response = new Response(function, row, _model.Region, _model.Context.Effort, _model.Tuning);
        response.Fit(_model.Surrogate.Training.Samples, tunes: true);
        return response;
    }

    private int Freedom(Response response) =>
        _model.Surrogate.Training.Samples.Count(sample => double.IsFinite(response.ValueAt(sample))) - _model.Region.Count;

    private WarpedProcess? ProcessOfOutput(int k, IReadOnlyList<Measurement> measurements)
    {
        var training = _model.Surrogate.Training.Samples.Select(sample => sample.Point)
            .ToHashSet(ReferenceEqualityComparer.Instance);
        Measurement[] known = [.. measurements.Where(each => each.Point.Failure is null
            && Math.Abs(each.Point.Outputs[k]) < SurrogateParameters.Training.Vast
            && training.Contains(_model.SampleOf(each)?.Point))];
        if (known.Length < LeastResults || known.DistinctBy(each => each.Point.Outputs[k]).Count() <= 2)
        {
            return null;
        }

        var process = new WarpedProcess(_model.Region.IsLabel, known.Length, _model.Context.Effort, _model.Tuning);
        process.Fit(Array.ConvertAll(known, each => _model.SampleOf(each)!.Features),
            Array.ConvertAll(known, each => each.Point.Outputs[k]), tunes: true);
        return process;
    }

    // Also a number that has had only one value on each side of its limit. It is taken at its word while its replicates agree.
    private bool IsVerdict(int function) => (function > 0 && _layout.Rows[function - 1].Kind == ConstraintKind.PassFail)
        || _responses.GetValueOrDefault(function)?.Process is ProbitProcess;

    private Assessment Assess(
        Measurement[] group, Sample sample, Dictionary<int, double> medians, Dictionary<int, double> quantiles)
    {
        var replicates = Replicates(group);
        var isExact = ExactFunctions(group.First(each => !each.Evaluation.HasFailed));
        (double Value, double Low, double High)? Estimated(int function, double measured)
        {
            if (isExact[function] || IsVerdict(function))
            {
                return isExact[function] || AreAlike(group, function) ? (measured, measured, measured) : null;
            }

            if (double.IsNaN(measured) || !medians.TryGetValue(function, out var median))
            {
                return null;
            }

            var at = _responses[function].Quantiles(sample.Features, sample.Baseline);
            return (median, Math.Min(median, at(-quantiles[function])), Math.Max(median, at(quantiles[function])));
        }

        RowAssessment[] rows =
            [.. replicates.Rows.Take(_layout.StatedRowCount)
                .Select((mean, j) => RowOf(j, mean, Estimated(j + 1, mean), replicates))];
        var cost = (_layout.ObjectiveRows > 0 ? Estimated(1, replicates.Cost) : Estimated(0, replicates.Cost))
            ?? (replicates.Cost, replicates.CostInterval.Low, replicates.CostInterval.High);
        return new()
        {
            Id = replicates.Number,
            Variables = replicates.Variables,
            Outputs = [.. replicates.Outputs.Select((mean, k) => _outputs[k] is { } process && !double.IsNaN(mean)
                ? process.Warping.Invert(process.Mean(sample.Features))
                : mean)],
            Cost = cost.Value,
            CostLow = cost.Low,
            CostHigh = cost.High,
            Rows = rows,
            Violation = replicates.MostlyFails ? double.PositiveInfinity
                : rows.Select(row => row.Violation).Where(miss => miss > 0).Sum(),
            Replicates = replicates.Replicates,
            Failures = replicates.Failures,
        };
    }

    private RowAssessment RowOf(int j, double mean, (double Value, double Low, double High)? estimated, Estimate replicates)
    {
        var row = _layout.Rows[j];
        if (estimated is not var (value, low, high))
        {
            var interval = replicates.ExcessInterval(j);
            return new(mean, replicates.ViolationOf(j), interval.Low, interval.High, replicates.Holds(j));
        }

        var least = row.Kind == ConstraintKind.Equality ? row.Excess(Math.Clamp(0, low, high)) : low;
        var most = Math.Max(row.Excess(low), row.Excess(high));
        return new(value, row.Violation(value), least, most, most <= 0);
    }

    private Estimate Replicates(Measurement[] group)
    {
        Estimate? estimate = null;
        foreach (var measurement in group)
        {
            _scorer.Score(measurement.Point);
            estimate ??= new(_layout, _scorer.Batch, 0, measurement.Id, isFinal: true);
            estimate.Add(_scorer.Batch, 0);
        }

        return estimate!;
    }

    // A function that needs no output has no noise. Delegates cannot be looked into, so it is tried with other outputs.
    private bool[] ExactFunctions(Measurement measurement)
    {
        bool[] isExact = [.. measurement.Scores.Select(score => !double.IsNaN(score))];
        foreach (var shift in (double[])[double.NaN, -1e3, 1e3, -1, 1])
        {
            double[] outputs = [.. measurement.Point.Outputs.Select(value => value + (shift * (1 + Math.Abs(value))))];
            var isScored = _scorer.TryScore(new(measurement.Point.Variables, outputs)) is not null;
            var scores = _scorer.ObjectiveAndRows();
            isExact =
                [.. isExact.Select((exact, function) => exact && isScored && scores[function] == measurement.Scores[function])];
        }

        return isExact;
    }
}
