using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Measuring;

namespace Brink.Solvers.Local;

/// <summary>
/// Measures variables' scales at one point, by parabolas through three points along each. A scale is the move over which some
/// function bends by its own size. Where none does, it is the variable's size, or the move that changes a typical function by
/// its size if that is more. The range only caps it. The step is found by trial, as in Gill, Murray, Saunders and Wright (1983,
/// "Computing forward-difference intervals for numerical optimization").
/// </summary>
/// <param name="problem">Gives the scales to begin from.</param>
/// <param name="centre">A usable point.</param>
/// <param name="sizes">Each function's size there: its value, and the terms that may cancel in it.</param>
internal sealed class ScaleMeter(ScaledProblem problem, Evaluation centre, double[] sizes)
{
    private Evaluation? _best;

    public Evaluation Centre => centre;

    /// <summary>The best point that it has met.</summary>
    public Evaluation Best => _best ?? centre;

    /// <summary>Whether a slight bend may be a narrow feature on a plateau, whose width is then the scale.</summary>
    public bool ExpectsPlateau { get; init; }

    /// <summary>The greatest scale that a variable can have.</summary>
    public static double CapOf(ScaledProblem problem, int i)
    {
        var d = problem.Context.Dimensions[i];
        return d.IsBounded ? d.Width : Math.Min(d.Upper - d.Lower, Reach * Math.Max(1, d.Width));
    }

    /// <summary>The scale of a real variable; null if no function shows one.</summary>
    public async Work<double?> Measure(int i, double guess)
    {
        var x = centre.Coordinates[i];
        var cap = CapOf(problem, i);
        var floor = Math.Min(cap, Math.Max(
            LeastScaleInGaps * problem.Box.GapAt(i, x), LeastScale * Math.Min(1, problem.Context.Dimensions[i].Width)));
        var leastStep = Math.Max(StepShare * floor, 2 * problem.Box.GapAt(i, x));
        var step = Math.Max(StepShare * guess, leastStep);
        var tooWide = double.PositiveInfinity;
        double? scale = null;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var (bend, line) = await LengthsOver(i, step);
            if (bend == 0)
            {
                // A pure power looks the same at every scale.
                return scale;
            }

            if (step > WidestStepShare * bend)
            {
                tooWide = step;
                if (step <= leastStep)
                {
                    return floor;
                }

                step = Math.Max(StepShare * bend, leastStep);
                continue;
            }

            if (ExpectsPlateau && double.IsFinite(bend) && await WidthOfFeature(i, step, bend, leastStep) is { } width)
            {
                return Math.Max(width, floor);
            }

            var wanted = Math.Min(Math.Min(bend, tooWide), Math.Max(ScaleInSizes * Math.Abs(x), line));
            scale = double.IsFinite(wanted) ? Math.Clamp(wanted, floor, cap) : null;
            var next = Math.Min(StepShare * (scale ?? cap), MostStepFactor * step);
            if (step >= NarrowestStepShare * (scale ?? cap) || next >= StepShare * tooWide)
            {
                break;
            }

            step = next;
        }

        return scale;
    }

    /// <summary>
    /// A smaller scale, where the functions are not yet parabolas on the measured one; else that one. A large constant in a
    /// function hides the width of its hollow, which from far away looks like a kink.
    /// </summary>
    public async Work<double> Refine(int i, double scale)
    {
        var leastStep = StepShare * LeastScaleInGaps * problem.Box.GapAt(i, centre.Coordinates[i]);
        var step = StepShare * scale;
        var (bend, line) = await LengthsOver(i, step);
        for (var tries = 0; tries < MostTries && bend > 0; tries++, step /= CloserLook)
        {
            var mayLookCloser = double.IsFinite(bend) && step / CloserLook > leastStep;
            var (closerBend, closerLine) = mayLookCloser ? await LengthsOver(i, step / CloserLook) : (bend, line);
            if (!mayLookCloser || closerBend / bend is > 1 / ParabolaAgreement and < ParabolaAgreement)
            {
                var resolved = Math.Min(LeastBendShare * bend, LeastLineShare * line);
                var fine = Math.Max(FineScaleInSteps * step, double.IsFinite(resolved) ? resolved : 0);
                return tries == 0 ? scale : Math.Min(scale, fine);
            }

            (bend, line) = (closerBend, closerLine);
        }

        return scale;
    }

    // A true parabola gives the same length over any step. Across a narrow feature, the length shrinks with the step.
    private async Work<double?> WidthOfFeature(int i, double step, double bend, double leastStep)
    {
        double? width = null;
        for (; step / CloserLook > leastStep; step /= CloserLook)
        {
            var (closer, _) = await LengthsOver(i, step / CloserLook);
            if (!(closer < SameLength * bend))
            {
                return double.IsFinite(closer) ? width : null;
            }

            bend = closer;
            width = step / CloserLook;
        }

        return null;
    }

    // Through f(x + t) = f + g t + c t² / 2: the least t with |c| t² = size + |g| t, and the median of size / |g|.
    private async Work<(double Bend, double Line)> LengthsOver(int i, double step)
    {
        var d = problem.Context.Dimensions[i];
        var x = centre.Coordinates[i];
        var first = FiniteDifference.Offset(x, step, d.Lower, d.Upper);
        var second = FiniteDifference.SecondOffset(x, first, d.Lower, d.Upper);
        var points = await problem.EvaluateAlong(centre, i, [x + first, x + second], "scale");
        _best = points.Aggregate(Best, Evaluation.Better);
        var a = (points[0].Coordinates[i] - x) / step;
        var b = (points[1].Coordinates[i] - x) / step;
        if (!points[0].IsUsable || !points[1].IsUsable || a == b || a == 0 || b == 0)
        {
            // The edge of a region where the model fails says nothing about the scale, unless it is the variable's zero.
            return (step > WidestStepShare * Math.Abs(x) && x != 0 ? Math.Abs(x) : 0, 0);
        }

        var bend = double.PositiveInfinity;
        List<double> lines = [];

        // A composed function's kinks would pass for narrow bends, and its members tell the rest.
        foreach (var j in Arrays.Indices(sizes.Length, j => !problem.Scoring.IsComposed[j]))
        {
            var changeA = points[0].Values[j] - centre.Values[j];
            var changeB = points[1].Values[j] - centre.Values[j];
            var (signedSlope, curvature) = FiniteDifference.Parabola(a, changeA, b, changeB);
            var slope = Math.Abs(signedSlope);
            var rounding = Rounding * (sizes[j] + Math.Abs(changeA) + Math.Abs(changeB) + (slope * Math.Abs(x) / step));
            if (Math.Abs(curvature) > rounding)
            {
                var half = slope > rounding ? slope / Math.Abs(2 * curvature) : 0;
                var length = half + Math.Sqrt((half * half) + (sizes[j] / Math.Abs(curvature)));
                bend = Math.Min(bend, length > 0 || j == 0 ? length : bend);
            }

            if (slope > rounding && sizes[j] > 0)
            {
                lines.Add(sizes[j] / slope);
            }
        }

        lines.Sort();
        return (step * bend, lines.Count > 0 ? step * lines[lines.Count / 2] : double.PositiveInfinity);
    }
}
