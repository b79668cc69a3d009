using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Checks;

namespace Brink.Solvers.Auto;

/// <summary>
/// Tests the best point without trusting any scale that led to it. It measures each variable's scale afresh, tries each across
/// all decades, tries its alternatives, and descends with central differences until only rounding is left. No run converges on
/// an unchecked point.
/// </summary>
internal sealed class LastCheck(ScaledProblem problem, LocalSearch local, Func<double, bool> hasWaited) : IPart
{
    private readonly AlternativeCheck _alternatives = new(problem, local);
    private Evaluation? _checked;

    public string Name => "check";

    public Claim? Claim => !IsNeeded ? null
        : local.Findings.IsInDoubt ? new(Share, "the descent to the best point may have had the wrong scale")
        : hasWaited(DelayADimension * (problem.Box.Count + 2)) ? new(Share, "the best point has not been checked")
        : null;

    public bool IsReentrant => false;

    /// <summary>Whether the best point has yet to pass.</summary>
    public bool IsNeeded => problem.Best is { IsUsable: true } best && local.Optima.Found.Count > 0
        && (_checked is null || Portfolio.IsProgress(problem, best, _checked)
            || (!local.Findings.IsNoisy && best.Gains(_checked, NewGain)));

    /// <summary>Whether the last point that it checked lay on a plateau in every variable; null before the first.</summary>
    public bool? IsFlat { get; private set; }

    /// <summary>Whether a descent from beside that point ended at another value, so that descents are in doubt.</summary>
    public bool IsUneven { get; private set; }

    public async Work<Evaluation?> RunEpisode()
    {
        var start = _checked = problem.Best!;
        var box = await Fit(local.Findings.BoxAtBest, start);
        var best = await ClimbLadders(start, box);
        best = await _alternatives.Run(best);
        IsFlat &= _alternatives.IsFlat;
        var hasLeapt = Portfolio.IsProgress(problem, best, over: start);
        box = hasLeapt ? await Fit(box, best) : box;
        var isSettled = !box.HasReals;
        for (var k = 0; k < MostPolishes && !isSettled; k++)
        {
            var before = best;
            best = await local.Polish(best, box);
            if (!best.Gains(before, NewGain) && await Refine(box, best) is { } fine)
            {
                best = await local.Polish(best, fine);
            }

            isSettled = !best.Gains(before, LeastGain)
                || (!best.Gains(before, NewGain) && box.ToUnit(before).DistanceTo(box.ToUnit(best).X) < SettledMove);
            box = isSettled ? box : await Fit(box, best);
        }

        // A point that has moved far has not had its ladders yet.
        if (box.HasReals && !Portfolio.IsProgress(problem, best, over: start))
        {
            // Beside a large constant every gain is relatively small, so only settling shows the end.
            _checked = isSettled || local.Findings.IsNoisy ? best : null;
            IsUneven = false;
            for (var k = 0; k < Returns && !IsUneven; k++)
            {
                best = Evaluation.Better(best, await Return(best, box));
            }
        }

        problem.Episode.Ending = best.IsBetterThan(start) ? "it has found a better point" : "the best point stands";
        return best;
    }

    private async Work<Evaluation> ClimbLadders(Evaluation best, UnitBox box)
    {
        IsFlat = true;
        foreach (var i in Arrays.Indices(box.Count, box.HasOrder))
        {
            var ladder = new Ladder(problem, best, i);
            await ladder.Climb(box.ScaleAt(i, best.Coordinates[i]));
            IsFlat = IsFlat == true && ladder.IsFlat;
            best = ladder.Best;
        }

        return best;
    }

    // On smooth ground a descent from nearby comes back to the same value.
    private async Work<Evaluation> Return(Evaluation best, UnitBox box)
    {
        double[] Beside() => box.ToUnit(best.Coordinates).Map((x, i) =>
            box.IsDiscrete(i) ? x : box.Reflect(i, x + (ReturnDistance * problem.Random.Normal())));
        if (!best.IsFeasible || local.Findings.IsNoisy
            || await problem.In(box).Evaluate(Beside(), "start") is not { IsUsable: true } near)
        {
            return best;
        }

        var end = await local.Polish(near, box);
        var rise = Math.Max(Math.Abs(near.Cost - best.Cost), SameEnd * Math.Abs(best.Cost));
        IsUneven = !end.IsFeasible || Math.Abs(end.Cost - best.Cost) > SameEnd * rise;
        return end;
    }

    private async Work<UnitBox> Fit(UnitBox box, Evaluation point) =>
        box.Around(point, await Remeasure(box, point, async (meter, i, scale) => await meter.Measure(i, scale) ?? scale));

    // Null if the box is fine enough. In too wide a box a hollow can pass for noise, so only printed digits excuse it.
    private async Work<UnitBox?> Refine(UnitBox box, Evaluation point) =>
        !(local.Findings.IsNoisy && PrintedDigits.Resolution(point.Outputs) is not null)
        && await Remeasure(box, point, (meter, i, scale) => meter.Refine(i, scale)) is var scales
        && !scales.SequenceEqual(box.ScalesAt(point))
        ? box.Around(point, scales)
        : null;

    private async Work<double[]> Remeasure(UnitBox box, Evaluation point, Func<ScaleMeter, int, double, Work<double>> measure)
    {
        var inBox = problem.In(box);
        var centre = box.ToUnit(point);
        var scales = box.ScalesAt(point);
        if (box.HasReals)
        {
            var meter = new ScaleMeter(inBox, centre, await FunctionSizes.Measure(inBox, centre));
            foreach (var i in Arrays.Indices(box.Count, i => !box.IsDiscrete(i)))
            {
                scales[i] = await measure(meter, i, scales[i]);
            }
        }

        return scales;
    }
}
