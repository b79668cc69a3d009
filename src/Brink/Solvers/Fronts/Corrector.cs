using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Interpolating;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Brings a point that has slipped over a curved limit back inside, by Newton's steps on the real variables. It takes the
/// slopes of the nearest point at which it has measured them, so that the whole front shares a few sets of differences.
/// </summary>
internal sealed class Corrector(ScaledProblem problem, WorkingFront front)
{
    private readonly int[] _reals = [.. Enumerable.Range(0, problem.Box.Count).Except(problem.Box.Discrete)];
    private readonly List<Anchor> _anchors = [];
    private bool _isMeasuring;

    /// <summary>The last point that it reaches, which may still be infeasible.</summary>
    public async Work<Evaluation> Restore(Evaluation point)
    {
        if (_reals.Length is 0 or > MostCorrectedDimensions || !point.IsUsable)
        {
            return point;
        }

        var anchor = _anchors.MinBy(each => problem.Box.Distance(each.Point.X, point.X));
        var isFresh = false;
        for (var steps = 0; steps < MostCorrections && !point.IsFeasible; steps++)
        {
            var next = anchor is not null && Step(anchor, point) is { } x ? await problem.EvaluateAt(x, "corrector") : point;
            var hasContracted = next.IsUsable && next.Violation < Contraction * point.Violation;
            anchor = hasContracted ? Updated(anchor!, point, next) : anchor;
            point = next.IsUsable && next.Violation < point.Violation ? next : point;
            if (!hasContracted)
            {
                if (isFresh || _isMeasuring || !(front.Surface.Gain(point.Costs(front.Objectives).ToArray(), front.Scale) > 0))
                {
                    break;
                }

                anchor = await Measure(point);
                isFresh = true;
            }
        }

        return point;
    }

    // Broyden's (1965) update, which makes the slopes agree with the last step.
    private Anchor Updated(Anchor anchor, Evaluation from, Evaluation to)
    {
        double[] step = [.. _reals.Select((i, r) => (to.Coordinates[i] - from.Coordinates[i]) / anchor.Scales[r])];
        double[] Corrected(double[] slopes, int function)
        {
            double[] corrected = [.. slopes];
            var surprise = to.Values[function] - from.Values[function] - Spans.Dot(slopes, step);
            var factor = surprise / Spans.Dot(step, step);
            Spans.AddScaled(corrected, double.IsFinite(factor) && Spans.Norm(slopes) > 0 ? factor : 0, step);
            return corrected;
        }

        return anchor with { Slopes = [.. anchor.Slopes.Select(Corrected)] };
    }

    // A variable's scale is how far it varies along the front, or its size.
    private async Work<Anchor> Measure(Evaluation point)
    {
        var dimensions = problem.Context.Dimensions;
        var scales = Array.ConvertAll(_reals, i => Math.Clamp(
            front.Points.Max(other => Math.Abs(other.Coordinates[i] - point.Coordinates[i])) + Math.Abs(point.Coordinates[i]),
            LeastScale * dimensions[i].Width, dimensions[i].Width));
        double[] Moved(int i, int r)
        {
            double[] x = [.. point.Coordinates];
            var length = FiniteDifference.Length(DifferenceStep * scales[r], problem.Box.GapAt(i, x[i]));
            x[i] += FiniteDifference.Offset(x[i], length, dimensions[i].Lower, dimensions[i].Upper);
            return x;
        }

        _isMeasuring = true;
        try
        {
            var probes = await problem.EvaluateAt([.. _reals.Select(Moved)], "differences");
            double[] Slopes(int function) => [.. _reals.Select((i, r) => FiniteDifference.Slope(
                probes[r].Values[function] - point.Values[function],
                (probes[r].Coordinates[i] - point.Coordinates[i]) / scales[r]))];
            _anchors.RemoveRange(0, _anchors.Count < MostAnchors ? 0 : 1);
            _anchors.Add(new(point, scales, [.. Enumerable.Range(0, problem.FunctionCount).Select(Slopes)]));
            return _anchors[^1];
        }
        finally
        {
            _isMeasuring = false;
        }
    }

    // The shortest step that meets the linearised rows and the bounds; null if there is none.
    private double[]? Step(Anchor anchor, Evaluation point)
    {
        var n = _reals.Length;
        int[] functions = [.. Enumerable.Range(1, problem.Rows.Length).Skip(front.Objectives)
            .Where(function => Spans.Norm(anchor.Slopes[function]) > 0)];
        var norms = Array.ConvertAll(functions, function => Spans.Norm(anchor.Slopes[function]));
        var length = functions.Select((f, j) => problem.RowOf(f).Violation(point.Values[f]) / norms[j]).DefaultIfEmpty().Max();
        var program = QuadraticProgram.WithDiagonal([.. _reals.Select(_ => 1.0)], functions.Length, problem.Context.Effort);
        foreach (var (r, i) in _reals.Index())
        {
            program.Lower[r] = (problem.Context.Dimensions[i].Lower - point.Coordinates[i]) / anchor.Scales[r];
            program.Upper[r] = (problem.Context.Dimensions[i].Upper - point.Coordinates[i]) / anchor.Scales[r];
        }

        foreach (var (j, function) in functions.Index())
        {
            Spans.AddScaled(program.Row(j), 1 / norms[j], anchor.Slopes[function]);
            var margin = norms[j] * Math.Max(Overshoot * length, LeastOvershoot);
            var (lower, upper) = problem.RowOf(function).AllowedChange(point.Values[function], margin);
            program.Lower[n + j] = lower / norms[j];
            program.Upper[n + j] = upper / norms[j];
        }

        if (length == 0 || !program.Solve())
        {
            return null;
        }

        double[] x = [.. point.Coordinates];
        foreach (var (r, i) in _reals.Index())
        {
            var dimension = problem.Context.Dimensions[i];
            x[i] = Math.Clamp(x[i] + (program.X[r] * anchor.Scales[r]), dimension.Lower, dimension.Upper);
        }

        return x;
    }

    // The slopes are those of each function, in the real variables over their scales.
    private sealed record Anchor(Evaluation Point, double[] Scales, double[][] Slopes);
}
