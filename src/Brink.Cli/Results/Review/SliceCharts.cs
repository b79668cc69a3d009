using Brink.Judging;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Searching;

namespace Brink.Cli.Results.Review;

/// <summary>The objective against each variable, with feasible, infeasible and failed points apart.</summary>
internal sealed class SliceCharts
{
    // With these, the plots take about 2 MB at most.
    private const int MostPlots = 18;
    private const int MostOfAKind = 350;

    // Points in one cell of such a grid would hide each other.
    private const int Cells = 60;

    // An axis leaves out a share of the points at an end, where they would stretch it by more than this factor.
    private const double OutlierShare = 0.1;
    private const double MostStretch = 5;
    private const double LogRatio = 1000;

    // Failed points have no objective, and lie past the worst by this share of the axis.
    private const double FailureGap = 0.1;

    private readonly Result _result;
    private readonly KeptPoint[] _answered;
    private readonly Span _objective;
    private readonly double _failureLevel;

    private SliceCharts(Result result)
    {
        _result = result;
        _answered = Array.FindAll(result.Evidence.Answered, point => double.IsFinite(point.Cost));
        _objective = Span.Of(_answered.Select(ObjectiveOf), result.Objective, mayBeLog: true);
        _failureLevel = _objective.At(result.Problem.IsMaximized ? -FailureGap : 1 + FailureGap);
    }

    // A false verdict can leave a point without an objective, too.
    private KeptPoint[] Refused => Array.FindAll(_result.Evidence.Answered, point => !double.IsFinite(point.Cost));

    private string ObjectiveName => _result.Problem.Objectives is [var first, ..] ? first.Name : "Objective";

    /// <param name="result">The run.</param>
    /// <param name="ranked">The free variables, the most influential first.</param>
    public static IEnumerable<Block> Of(Result result, int[] ranked)
    {
        var slices = new SliceCharts(result);
        Chart[] charts = slices._objective.Low < slices._objective.High
            ? [.. ranked.Take(MostPlots).Select(slices.Plot).OfType<Chart>()]
            : [];
        if (charts is [])
        {
            return [];
        }

        var evidence = result.Evidence;
        string?[] notes =
        [
            "Each mark is an evaluated point, at which the other variables have any values. A search crowds its points "
                + "around the best designs.",
            result.Noise is null ? null : "The marks are single noisy readings.",
            evidence.Answered.Length < evidence.AnsweredCount || evidence.AnsweredCount > MostOfAKind
                ? "The plots show a sample, and leave out points that would hide each other." : null,
            slices._objective.IsCut ? "Objectives beyond the axis are drawn at its end." : null,
            evidence.FailedCount + slices.Refused.Length > 0 ? "Points with no objective lie in a row past the worst." : null,
            ranked.Length > MostPlots ? $"These are {MostPlots} of the {Figures.Count(ranked.Length)} variables." : null,
        ];
        return
        [
            new Subheading($"{slices.ObjectiveName} against each variable"), new Charts(charts),
            new Paragraph(string.Join(' ', notes.OfType<string>())),
        ];
    }

    private double ObjectiveOf(KeptPoint point) => _result.Problem.Layout.Sign * point.Cost;

    private Chart? Plot(int variable)
    {
        var declared = _result.Problem.Variables[variable];
        var labels = declared.Choices;
        double ValueOf(KeptPoint point) => point.Variables[variable] - (labels is null ? 0 : 1);
        var best = _result.Variables[variable] - (labels is null ? 0 : 1);
        double[] values = [.. _result.Evidence.Answered.Concat(_result.Evidence.Failed).Select(ValueOf)];
        var (min, max) = VariableText.EndsOf(_result.Problem.Layout.Space.Axes[variable]);
        var span = labels is not null ? new Span(0, labels.Count - 1)
            : declared.Scale == Scale.Log || declared.Series != ESeries.None ? new Span(min, max, IsLog: true)
            : max - min <= LearntScale.VastWidth * Math.Max(1, Math.Abs(best)) ? new Span(min, max)
            : Span.Of(values, best, mayBeLog: false);
        if (values.Min() == values.Max() || !(span.Low < span.High))
        {
            return null;
        }

        // Labels stand on the upright axis, where there is room for them.
        (double, double) Turned(double value, double objective) => labels is null ? (value, objective) : (objective, value);
        Curve Marks(string label, int ink, IEnumerable<KeptPoint> points, CurveStyle style)
        {
            var places = points.Select(point => (Value: ValueOf(point), Objective: double.IsFinite(point.Cost)
                    ? Math.Clamp(ObjectiveOf(point), _objective.Low, _objective.High) : _failureLevel))
                .Where(place => place.Value >= span.Low && place.Value <= span.High)
                .DistinctBy(place => (Cell(span, place.Value), Cell(_objective, place.Objective))).ToArray();
            var spacing = 1 + ((places.Length - 1) / MostOfAKind);
            return new(label, ink, [.. places.Where((_, k) => k % spacing == 0).Select(p => Turned(p.Value, p.Objective))])
            {
                Style = style,
            };
        }

        Curve[] curves =
        [
            Marks("Infeasible", 1, _result.Evidence.Answered.Where(point => !point.IsFeasible), CurveStyle.Rings),
            Marks("Feasible", 0, _answered.Where(point => point.IsFeasible), CurveStyle.Points),
            Marks("Failed", Palette.Alarm, _result.Evidence.Failed, CurveStyle.Crosses),
            new("Reported", 2, double.IsFinite(_result.Objective) ? [Turned(best, _result.Objective)] : [])
            {
                Style = CurveStyle.Diamond,
            },
        ];
        var hasRow = _result.Evidence.FailedCount + Refused.Length > 0;
        var level = hasRow ? _failureLevel : _objective.Low;
        var up = ChartAxis.For(ObjectiveName, Math.Min(level, _objective.Low), Math.Max(level, _objective.High)) with
        {
            IsLog = _objective.IsLog,
        };
        var along = labels is not null ? new ChartAxis("") { Labels = labels }
            : ChartAxis.For(declared.Name, span.Low, span.High) with { IsLog = span.IsLog, IsWhole = declared.Integer };
        return new($"{ObjectiveName} against {declared.Name}",
            labels is null ? along : up, labels is null ? up : along,
            Array.FindAll(curves, curve => curve.Points.Count > 0))
        {
            Shape = ChartShape.Square,
        };
    }

    private static int Cell(Span span, double value) => (int)(Cells * span.ShareOf(value));

    /// <summary>The stretch of values that an axis shows.</summary>
    private sealed record Span(double Low, double High, bool IsLog = false, bool IsCut = false)
    {
        /// <summary>One that holds the reported value and the bulk of the others.</summary>
        public static Span Of(IEnumerable<double> values, double reported, bool mayBeLog)
        {
            double[] finite = [.. values.Append(reported).Where(double.IsFinite)];
            if (finite is [])
            {
                return new(0, 0);
            }

            // A search repeats nearly the same value very often, which would make all else look like outliers.
            var digits = Figures.DigitsFor(finite.Min(), finite.Max(), usual: 3);
            double[] sorted = [.. finite.DistinctBy(value => Figures.Number(value, digits)).Order()];
            var outliers = (int)(OutlierShare * sorted.Length);
            var low = double.MinNumber(sorted[outliers], reported);
            var high = double.MaxNumber(sorted[^(outliers + 1)], reported);
            var isLog = mayBeLog && sorted[0] > 0 && high > LogRatio * low;
            var bulk = new Span(low, high, isLog);
            var keepsLow = low == high || bulk.ShareOf(sorted[0]) > -(isLog ? 1 : MostStretch);
            var keepsHigh = low == high || bulk.ShareOf(sorted[^1]) < 1 + (isLog ? 1 : MostStretch);
            return new(keepsLow ? double.MinNumber(sorted[0], reported) : low,
                keepsHigh ? double.MaxNumber(sorted[^1], reported) : high, isLog, IsCut: !keepsLow || !keepsHigh);
        }

        public double ShareOf(double value) =>
            IsLog ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

        public double At(double share) => IsLog ? Low * Math.Pow(High / Low, share) : Low + (share * (High - Low));
    }
}
