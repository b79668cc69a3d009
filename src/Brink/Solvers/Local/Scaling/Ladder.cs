using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Checking;

namespace Brink.Solvers.Local;

/// <summary>
/// Tries one variable at steps a decade apart, and at values a decade apart towards zero. That finds what no slope shows: the
/// end of a plateau, or an optimum many decades away.
/// </summary>
internal sealed class Ladder(ScaledProblem problem, Evaluation centre, int i)
{
    private readonly double _x = centre.Coordinates[i];
    private readonly Problems.Dimension _dimension = problem.Context.Dimensions[i];
    private Evaluation? _best;

    public Evaluation Best => _best ?? centre;

    /// <summary>Whether a step left the point's rank exactly as it was, which none does from a strict optimum.</summary>
    public bool IsFlat { get; private set; }

    public async Work Climb(double scale)
    {
        foreach (var side in (int[])[-1, 1])
        {
            await Outwards(side, _dimension.IsDiscrete ? 1 : Math.Max(FirstRung * scale, problem.Box.GapAt(i, _x)));
        }

        if (_x != 0 && !_dimension.IsDiscrete && _dimension.Lower <= _x / RungFactor && _dimension.Upper >= _x / RungFactor)
        {
            await TowardsZero();
        }
    }

    private async Work Outwards(int side, double firstStep)
    {
        var bound = side > 0 ? _dimension.Upper : _dimension.Lower;
        var near = Math.Max(Math.Abs(_x), _dimension.Width);
        var last = centre;
        var worse = 0;
        for (var step = firstStep; last.Coordinates[i] != bound && worse < WorseRungs; step *= RungFactor)
        {
            if (step > RungFactor * ScaleMeter.CapOf(problem, i))
            {
                break;
            }

            var point = await Try(_x + (side * step));
            IsFlat |= point.Fitness == centre.Fitness;
            worse = step >= near && (last.IsBetterThan(point) || !point.IsUsable) ? worse + 1 : 0;
            last = point;
        }
    }

    // It ends where the functions are all but those at zero.
    private async Work TowardsZero()
    {
        var end = await Try(0);
        bool IsSettled(Evaluation point) => end.IsUsable && point.IsUsable && Array.TrueForAll(point.Values.Map((value, j) =>
            Math.Abs(value - end.Values[j]) <= SettledShare * Math.Abs(centre.Values[j] - end.Values[j])), same => same);
        var worse = 0;
        var last = centre;
        for (var rung = 1; rung <= MostRungsToZero && worse < 2 * WorseRungs; rung++)
        {
            var point = await Try(_x / Math.Pow(RungFactor, rung));
            if (point.Coordinates[i] == end.Coordinates[i] || (IsSettled(point) && !point.Values.SequenceEqual(centre.Values)))
            {
                break;
            }

            worse = !end.IsUsable && (last.IsBetterThan(point) || !point.IsUsable) ? worse + 1 : 0;
            last = point;
        }
    }

    private async Work<Evaluation> Try(double value)
    {
        var point = (await problem.EvaluateAlong(centre, i, [value], "ladder"))[0];
        _best = Evaluation.Better(Best, point);
        return point;
    }
}
