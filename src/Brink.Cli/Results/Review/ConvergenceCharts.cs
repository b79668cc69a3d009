using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;
using Brink.Searching;

namespace Brink.Cli.Results.Review;

/// <summary>How the best point and the solver's own state changed over a run. A plot that shows no change is left out.</summary>
internal static class ConvergenceCharts
{
    // Up to so many evaluations, a log scale would spend half its width on the first few.
    private const int ShortRun = 300;

    // The best so far in one of several objectives says nothing of a front.
    public static Chart[] Of(RunOutcome outcome) => Array.FindAll<Chart>(outcome.Result switch
    {
        { Objectives.Count: 0 } result and ({ Feasible: true } or { Noise: not null }) =>
            [Objective(outcome), Violation(result), .. Gap(outcome), .. InnerState(result)],
        { Feasible: false } result => [Violation(result), .. InnerState(result)],
        _ => [],
    }, ShowsChange);

    private static bool ShowsChange(Chart chart) => chart.Curves.Any(curve => curve.Style != CurveStyle.Guide
        && curve.Points.Select(point => point.Y).Where(chart.Y.Shows).Distinct().Skip(1).Any());

    private static Chart Objective(RunOutcome outcome)
    {
        var result = outcome.Result;
        List<Curve> curves =
            [new("Best feasible point", 0, Steps(result, step => step.Violation == 0 ? step.Objective : double.NaN))];
        if (result.Noise is not null)
        {
            curves = [new("Most promising point, as then estimated", 0, Steps(result, step => step.Objective))];
        }
        else if (outcome.Reference is { } reference)
        {
            curves.Add(Curve.Level("Best known", reference, Math.Max(2, result.Evaluations)));
        }

        return new("Objective", EvaluationsOf(result), new("Objective"), curves);
    }

    private static Chart Violation(Result result)
    {
        double[] broken =
            [.. result.History.Select(step => step.Violation).Where(violation => violation > 0 && double.IsFinite(violation))];
        var isLog = broken.Length > 0 && broken.Max() > 100 * broken.Min();
        var firstFeasible = Math.Max(1, result.History.FirstOrDefault(step => step.Violation == 0).Evaluation);
        var title = result.Noise is not null ? "Violation of the most promising point, as then estimated"
            : result.Feasible ? $"Violation: none from evaluation {Figures.Count(firstFeasible)} on"
            : "Violation: no feasible point was found";
        var axis = new ChartAxis("Summed violation of the best point", isLog)
        {
            Range = isLog ? null : (0, broken.DefaultIfEmpty(1).Max()),
        };
        return new(title, EvaluationsOf(result), axis, [new(null, 1, Steps(result, step => step.Violation))]);
    }

    // A gap to the run's own last value would always plunge, and make any run look finished.
    private static IEnumerable<Chart> Gap(RunOutcome outcome)
    {
        var result = outcome.Result;
        if (outcome.Reference is { } goal && result.Noise is null)
        {
            var sign = result.Problem.Layout.Sign;
            var gaps = Steps(result, step => step.Violation == 0 ? sign * (step.Objective - goal) : double.NaN);
            yield return new("Gap to the best known objective",
                EvaluationsOf(result), new("Gap", IsLog: true), [new(null, 0, gaps)]);
        }
    }

    private static ChartAxis EvaluationsOf(Result result) => result.Evaluations > ShortRun ? ChartAxis.Evaluations
        : ChartAxis.Evaluations with { IsLog = false, Range = (0, Math.Max(6, result.Evaluations)) };

    private static (double X, double Y)[] Steps(Result result, Func<Improvement, double> value) =>
        Curve.Steps([.. result.History.Select(step => (Math.Max(1.0, step.Evaluation), value(step)))], result.Evaluations);

    // The default solver's trace is a medley of its parts' runs.
    private static IEnumerable<Chart> InnerState(Result result)
    {
        if (result.Solver == Solver.Auto.Name)
        {
            return [];
        }

        var mostSuccess = (result.Trace?.Of(TraceKind.SuccessRate) ?? []).Select(sample => sample.Values[0]).Append(0.1).Max();
        return
        [
            Traced(result, TraceKind.StepSizes, "Step sizes", new("Step size, in search units", IsLog: true)),
            Traced(result, TraceKind.Bias, "Bias", new("Bias coefficient ξ") { Range = (-1, 1) }),
            Traced(result, TraceKind.SuccessRate, "Success rate",
                new("Share of draws that beat their parents") { Range = (0, mostSuccess) }),
        ];
    }

    private static Chart Traced(Result result, TraceKind kind, string title, ChartAxis axis)
    {
        var (samples, space) = (result.Trace?.Of(kind) ?? [], result.Problem.Layout.Space);
        var count = samples.Count == 0 ? 0 : samples.Min(sample => sample.Values.Length);
        var isNamed = kind != TraceKind.SuccessRate && samples.All(sample => sample.Values.Length == space.Count);
        Curve[] curves = count > Palette.Count ? [Together()] : [.. Enumerable.Range(0, count).Select(Alone)];
        return new(title, new("Evaluations"), axis, curves);

        Curve Alone(int i) => new(
            isNamed ? PlainText.Shorten(space.Axes[space.VariableOf[i]].Variable.Name, 40) : null, i, Along(values => values[i]));

        Curve Together() => new(
            $"Median and range of {Figures.Count(count)} variables", 0,
            Along(values => Sample.Quantile([.. values.Order()], 0.5)))
        {
            Band = [.. samples.Select(sample => ((double)sample.Evaluations, sample.Values.Min(), sample.Values.Max()))],
        };

        (double, double)[] Along(Func<double[], double> figure) =>
            [.. samples.Select(sample => ((double)sample.Evaluations, figure(sample.Values)))];
    }
}
