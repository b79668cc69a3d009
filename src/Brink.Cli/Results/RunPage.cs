using Brink.Cli.Results.Fronts;
using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;
using Brink.Searching;

namespace Brink.Cli.Results;

/// <summary>The report of one run.</summary>
internal static class RunPage
{
    // Up to so many evaluations, a log scale would spend half its width on the first few.
    private const int ShortRun = 300;

    public static string Of(RunOutcome outcome) => HtmlRenderer.Render(outcome.Title, Blocks(outcome));

    private static IEnumerable<Block> Blocks(RunOutcome outcome)
    {
        var result = outcome.Result;
        yield return ResultBlocks.Summary(outcome);
        if (outcome.Error is { } error)
        {
            yield return new Paragraph(error);
        }

        foreach (var block in ResultBlocks.Warnings(result).Concat(FitBlocks.Of(result)).Concat(FrontPage.Of(outcome)))
        {
            yield return block;
        }

        // The best so far in one of several objectives says nothing of a front.
        Chart[] convergence = result.Objectives.Count == 0
            ? [Objective(outcome), Violation(result), .. Gap(outcome), .. InnerState(result)]
            : result.Feasible ? [] : [Violation(result)];
        if (convergence.Length > 0)
        {
            yield return new Heading("Convergence");
            yield return new Charts(convergence);
        }

        var where = result.Front.Count > 1 ? $" at the {outcome.ChosenAs}" : "";
        yield return new Heading($"Variables{where}");
        Gauge?[] places = [.. result.Problem.Layout.Space.Axes.Select((axis, i) => PlaceOf(axis, result.Variables[i]))];
        yield return ResultBlocks.Variables(result) with
        {
            Gauges = places.Any(place => place is not null) ? ("Place in its range", places) : null,
        };
        if (result.Constraints.Count > 0)
        {
            yield return new Heading($"Constraints{where}");
            Gauge?[] room = [.. result.Constraints.Select(RoomOf)];
            yield return ResultBlocks.Constraints(result) with { Gauges = ("Broken ← edge → room", room) };
            yield return new Paragraph(
                "A bar shows the margin as a share of the constraint's usual size, or of an equality's tolerance.");
        }

        if (result.Outputs.Count > 0)
        {
            yield return new Heading($"Outputs{where}");
            yield return ResultBlocks.Outputs(result);
        }
    }

    private static Chart Objective(RunOutcome outcome)
    {
        var result = outcome.Result;
        List<Curve> curves =
            [new("Best feasible point", 0, Steps(result, step => step.Violation == 0 ? step.Objective : double.NaN))];
        if (result.Noise is not null)
        {
            curves = [new("Most promising point, as then estimated", 0, Steps(result, step => step.Objective))];
        }
        else if (!result.Feasible)
        {
            curves = [new("Least violating point, which is not feasible", 1, Steps(result, step => step.Objective))];
        }
        else if (outcome.Reference is { } reference)
        {
            curves.Add(Curve.Level("Best known", reference, Math.Max(2, result.Evaluations)));
        }

        return new("Objective", EvaluationsOf(result), new("Objective"), curves)
        {
            WhenEmpty = "No evaluation gave an objective.",
        };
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
        return new(title, EvaluationsOf(result), axis, [new(null, 1, Steps(result, step => step.Violation))])
        {
            WhenEmpty = "No evaluation gave a violation that could be measured.",
        };
    }

    private static IEnumerable<Chart> Gap(RunOutcome outcome)
    {
        var result = outcome.Result;
        var (sign, goal) = (result.Problem.Layout.Sign, outcome.Reference ?? result.Objective);
        var gaps = Steps(result, step => step.Violation == 0 ? sign * (step.Objective - goal) : double.NaN);
        var title = outcome.Reference is null ? "Gap to the final objective" : "Gap to the best known objective";
        var chart = new Chart(title, EvaluationsOf(result), new("Gap", IsLog: true), [new(null, 0, gaps)]);
        return chart.IsEmpty || result.Noise is not null ? [] : [chart];
    }

    private static ChartAxis EvaluationsOf(Result result) => result.Evaluations > ShortRun ? ChartAxis.Evaluations
        : ChartAxis.Evaluations with { IsLog = false, Range = (0, Math.Max(6, result.Evaluations)) };

    private static (double X, double Y)[] Steps(Result result, Func<Improvement, double> value) =>
        Curve.Steps([.. result.History.Select(step => (Math.Max(1.0, step.Evaluation), value(step)))], result.Evaluations);

    private static IEnumerable<Chart> InnerState(Result result)
    {
        var mostSuccess = (result.Trace?.Of(TraceKind.SuccessRate) ?? []).Select(sample => sample.Values[0]).Append(0.1).Max();
        Chart[] charts =
        [
            Traced(result, TraceKind.StepSizes, "Step sizes", new("Step size, in search units", IsLog: true)),
            Traced(result, TraceKind.Bias, "Bias", new("Bias coefficient ξ") { Range = (-1, 1) }),
            Traced(result, TraceKind.SuccessRate, "Success rate",
                new("Share of draws that beat their parents") { Range = (0, mostSuccess) }),
        ];
        return charts.Where(chart => !chart.IsEmpty);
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

    private static Gauge? PlaceOf(Axis axis, double value) =>
        VariableText.PlaceOf(axis, value) is { } place ? new(place, place) : null;

    private static Gauge? RoomOf(ConstraintResult constraint)
    {
        var end = 0.5 + (Math.Clamp(constraint.RelativeMargin, -1, 1) / 2);
        return double.IsNaN(end) ? null : new(Math.Min(0.5, end), Math.Max(0.5, end), IsBad: !constraint.Satisfied);
    }
}
