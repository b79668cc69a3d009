using Brink.Judging;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Results;

/// <summary>Describes the fit at a run's best point, from what has been evaluated already.</summary>
internal static class FitReview
{
    private const int MostPlotted = 2000;

    // Gradients from further away, in the unit box, do not describe the point.
    private const double FarthestSlopes = 0.01;

    // Of the run's whole gain; a smaller sum of squares is only rounding.
    private const double PerfectShare = 1e-20;

    /// <summary>Null unless the objective is a sum of squares that looks like a fit, and the point is feasible.</summary>
    public static Fit? Of(ProblemLayout layout, Incumbent best, Slopes? slopes, Status status)
    {
        if (layout.Structure?.Squares is not { } squares || !best.IsFeasible || !IsFit(layout, squares))
        {
            return null;
        }

        var scoring = slopes?.Scoring ?? new(layout, layout.Structure, keepsPieces: true, usesFreeFormulas: false);
        var point = scoring.Complete(new([.. best.X], [best.Cost, .. best.Rows], Fitness.Of(Tier.Measured, 0, best.Cost))
        {
            Outputs = best.Point.Outputs.Values,
        });
        var residuals = Array.ConvertAll(squares.Residuals, residual => point.Values[scoring.FirstMember + residual.Member]);
        var sum = residuals.Select((residual, k) => squares.Residuals[k].Weight * residual * residual).Sum();
        var errors = slopes is not null && slopes.Box.ToUnit(point) is var near
            && slopes.Point.DistanceTo(near.X) < FarthestSlopes
            ? new StandardErrors(layout, slopes, near)
            : null;
        var freedom = errors?.DegreesOfFreedom ?? (residuals.Length - layout.Space.Count);
        var spacing = Math.Max(1, residuals.Length / (double)MostPlotted);
        return new()
        {
            Count = residuals.Length,
            DegreesOfFreedom = freedom,
            Deviation = freedom > 0 ? Math.Sqrt(sum / freedom) : double.NaN,
            StandardErrors = errors?.Values,
            Warnings = errors is null ? []
                : [.. errors.Warnings, .. Provisional(errors, status == Status.Converged || IsPerfect(best, sum))],
            Abscissa = squares.Abscissa?.Name,
            Points = [.. Enumerable.Range(0, Math.Min(residuals.Length, MostPlotted)).Select(k => (int)(k * spacing))
                .Select(k => PointAt(squares, k, residuals[k]))],
        };
    }

    // A few squares under constraints are only a distance. Too few measurements are a fit that deserves a warning.
    private static bool IsFit(ProblemLayout layout, SumOfSquares squares) => squares.Residuals.Length > layout.Space.Count
        || (squares.Residuals.Length > 1 && layout.Rows.Length == 0
            && (layout.Names.OutputCount > 0 || squares.Abscissa is not null));

    private static bool IsPerfect(Incumbent best, double sum) => sum <= PerfectShare
        * Math.Abs(Array.Find(best.History.ToArray(), step => step.Violation == 0).Objective - best.Objective);

    // At a perfect fit, the step is only rounding.
    private static string[] Provisional(StandardErrors errors, bool hasEnded) => errors.IsUnsettled && !hasEnded
        ? ["The run stopped short of the best fit, and standard errors hold only there."]
        : [];

    // By convention a residual is the measured value less the fitted one.
    private static FitPoint PointAt(SumOfSquares squares, int k, double residual)
    {
        var place = squares.Abscissa?.Values[k] ?? (k + 1);
        var weighted = Math.Sqrt(squares.Residuals[k].Weight) * residual;
        return squares.Measurements?[k] is var (measured, factor)
            ? new(place, -Math.Sign(factor) * weighted, measured, measured + (residual / factor))
            : new(place, weighted, double.NaN, double.NaN);
    }
}
