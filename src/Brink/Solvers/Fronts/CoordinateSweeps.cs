using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Sweeping;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Global searches along one variable after another, from one point of the front. They cross the plateaus and the ripples on
/// which descents stop, and each sweep looks more closely than the last.
/// </summary>
internal sealed class CoordinateSweeps(ScaledProblem problem, WorkingFront front) : IFrontPart
{
    private readonly UnitBox _box = problem.Box;
    private readonly int[] _ordered = [.. Enumerable.Range(0, problem.Box.Count).Where(problem.Box.HasOrder)];
    private Evaluation? _centre;
    private int _lines;
    private double _promise = FirstPromise;

    public string Name => "sweep";

    public double LeastShare => _ordered is [] || (front.Points is [] && front.Nearest is not { IsMeasured: true }) ? 0
        : Share + (PromisingShare * _promise);

    public bool IsReentrant => false;

    public async Work RunEpisode()
    {
        var (sweep, turn) = Math.DivRem(_lines++, _ordered.Length);
        if (turn == 0)
        {
            problem.Random.Shuffle(_ordered.AsSpan());
        }

        var from = _centre = Start();
        var i = _ordered[turn];
        var ranges = front.Scale.Ranges;
        double Merit(Evaluation point) => !point.IsMeasured ? double.NaN
            : !from.IsFeasible ? point.Violation
            : point.IsFeasible ? Sum(point, ranges)
            : double.NaN;

        // The costs may show a way that the limits hide, so they guide every other step.
        var merits = new SampledLine(unit => _box.Snap(i, unit));
        var sums = new SampledLine(unit => _box.Snap(i, unit));
        void Take(double place, Evaluation point)
        {
            merits.Add(place, Merit(point));
            sums.Add(place, point.IsMeasured ? Sum(point, ranges) : double.NaN);
            _centre = Merit(point) < Merit(_centre) ? point : _centre;
        }

        Take(from.X[i], from);
        var left = (int)Math.Min(MostPoints, FirstPoints * Math.Pow(Growth, sweep));
        double[] places = [Math.Min(0, from.X[i]), problem.Random.Uniform(), Math.Max(1, from.X[i])];
        places = [.. places.Select(unit => _box.Snap(i, unit)).Except([from.X[i]])];
        for (var step = 0; places is not [] && _centre.IsFeasible == from.IsFeasible; step++)
        {
            var points = await problem.EvaluateAlong(from, i, places.Select(unit => _box.FromUnit(i, unit)), "line");
            foreach (var (place, point) in places.Zip(points))
            {
                Take(place, point);
            }

            left -= places.Length;
            places = [.. (step % 2 == 0 ? sums : merits).Next().Take(Math.Min(left, Math.Max(1, problem.Context.PointsInFlight / 2)))];
        }

        var hasGained = Merit(from) - Merit(_centre) > TellingGain * (from.IsFeasible ? 1 : from.Violation)
            && (!from.IsFeasible || Covers(_centre, from));
        _promise += ((hasGained ? 1 : merits.Hollows > 1 ? RipplePromise / (1 + sweep) : 0) - _promise) / Memory;
    }

    private static double Sum(Evaluation point, double[] ranges) => ranges.Select((range, k) => point.Values[k + 1] / range).Sum();

    private bool Covers(Evaluation one, Evaluation other) =>
        Dominance.Covers(one.Costs(front.Objectives), other.Costs(front.Objectives));

    // It keeps to its own point for as long as that is on the front.
    private Evaluation Start() => front.Points is [] ? front.Nearest!
        : _centre is { IsFeasible: true } centre
            ? front.Points.FirstOrDefault(point => Covers(point, centre)) ?? front.Points[0]
            : front.Points.MinBy(point => Sum(point, front.Scale.Ranges))!;
}
