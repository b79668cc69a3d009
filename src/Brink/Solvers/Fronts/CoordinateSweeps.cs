using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Sweeping;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Global searches along one variable after another, from one point of the front. They cross the plateaus and the ripples on
/// which descents stop. A line keeps its samples from visit to visit, as if the other variables only added a constant to it
/// (Pošík and Baudiš, 2015), so each sweep looks more closely than the last.
/// </summary>
internal sealed class CoordinateSweeps(ScaledProblem problem, WorkingFront front) : IFrontPart
{
    private readonly UnitBox _box = problem.Box;
    private readonly int[] _ordered = [.. Enumerable.Range(0, problem.Box.Count).Where(problem.Box.HasOrder)];
    private readonly Dictionary<int, Line> _lines = [];
    private Evaluation? _centre;
    private int _visits;
    private double _promise = FirstPromise;

    public string Name => "sweep";

    public double LeastShare => _ordered is [] || (front.Points is [] && front.Nearest is not { IsMeasured: true }) ? 0
        : Share + (PromisingShare * _promise);

    public bool IsReentrant => false;

    public async Work RunEpisode()
    {
        var (sweep, turn) = Math.DivRem(_visits++, _ordered.Length);
        if (turn == 0)
        {
            problem.Random.Shuffle(_ordered.AsSpan());
        }

        // What it did for the violation says little of what it can do for the costs.
        _promise = _centre is { IsFeasible: false } && front.Points is not [] ? FirstPromise : _promise;
        var from = _centre = Start();
        var i = _ordered[turn];
        var line = await Resume(from, i);
        var isNew = line.Merits.Count == 1;
        var left = isNew ? FirstPoints : LaterPoints;
        double[] ends = [Math.Min(0, from.X[i]), problem.Random.Uniform(), Math.Max(1, from.X[i])];
        double[] places = isNew ? [.. ends.Select(unit => _box.Snap(i, unit)).Except([from.X[i]])] : Next(line, left);
        while (places is not [] && _centre.IsFeasible == from.IsFeasible)
        {
            var before = _centre;
            foreach (var (place, point) in places.Zip(await Evaluate(from, i, places)))
            {
                Take(line, place, point);
            }

            left = Math.Max(left - places.Length, line.HasGained(before, _centre) ? Encore : 0);
            places = Next(line, left);
        }

        line.Anchor = _centre;
        var hasGained = line.HasGained(from, _centre) && (!from.IsFeasible || Covers(_centre, from));
        _promise += ((hasGained ? 1 : line.Sums.Hollows > 1 ? RipplePromise / (1 + (sweep / Fading)) : 0) - _promise) / Memory;
    }

    private static double Sum(Evaluation point, double[] ranges) =>
        point.IsMeasured ? ranges.Select((range, k) => point.Values[k + 1] / range).Sum() : double.NaN;

    private Work<Evaluation[]> Evaluate(Evaluation from, int i, double[] places) =>
        problem.EvaluateAlong(from, i, places.Map(unit => _box.FromUnit(i, unit)), "line");

    // The line's best place, seen from the new centre, tells by how much its old samples have shifted.
    private async Work<Line> Resume(Evaluation from, int i)
    {
        var line = _lines.GetValueOrDefault(i);
        if (line is not null && line.Anchor.IsFeasible == from.IsFeasible && line.Merits.Count < MostPoints)
        {
            var place = line.Anchor.X[i];
            var again = place == from.X[i] ? from : (await Evaluate(from, i, [place]))[0];
            if (line.Shift(again))
            {
                Take(line, place, again);
                Take(line, from.X[i], from);
                return line;
            }
        }

        _lines[i] = line = new(from, front.Scale.Ranges, unit => _box.Snap(i, unit));
        Take(line, from.X[i], from);
        return line;
    }

    private void Take(Line line, double place, Evaluation point)
    {
        line.Merits.Add(place, line.Merit(point));
        line.Sums.Add(place, Sum(point, line.Ranges));
        _centre = line.Merit(point) < line.Merit(_centre!) ? point : _centre;
    }

    // The costs may show a way that the limits hide, so they guide every other step.
    private double[] Next(Line line, int left) => [.. (line.Merits.Count % 2 == 0 ? line.Sums : line.Merits).Next()
        .Take(Math.Min(left, Math.Max(1, problem.Context.PointsInFlight / 2)))];

    private bool Covers(Evaluation one, Evaluation other) =>
        Dominance.Covers(one.Costs(front.Objectives), other.Costs(front.Objectives));

    // It keeps to its own point for as long as that is on the front.
    private Evaluation Start() => front.Points is [] ? front.Nearest!
        : _centre is { IsFeasible: true } centre
            ? front.Points.FirstOrDefault(point => Covers(point, centre)) ?? front.Points[0]
            : front.Points.MinBy(point => Sum(point, front.Scale.Ranges))!;

    // Its merit is the violation, or else the sum of the costs over their ranges.
    private sealed class Line(Evaluation anchor, double[] ranges, Func<double, double> snap)
    {
        public Evaluation Anchor { get; set; } = anchor;

        public double[] Ranges => ranges;

        public SampledLine Merits { get; } = new(snap);

        public SampledLine Sums { get; } = new(snap);

        public double Merit(Evaluation point) => !point.IsMeasured ? double.NaN
            : !Anchor.IsFeasible ? point.Violation
            : point.IsFeasible ? Sum(point, ranges)
            : double.NaN;

        public bool HasGained(Evaluation before, Evaluation after) =>
            Merit(before) - Merit(after) > TellingGain * (before.IsFeasible ? 1 : before.Violation);

        /// <summary>Takes what the anchor's place gives now. False if that has no merit.</summary>
        public bool Shift(Evaluation again)
        {
            Merits.Shift(Merit(again) - Merit(Anchor));
            Sums.Shift(Sum(again, ranges) - Sum(Anchor, ranges));
            return !double.IsNaN(Merit(again));
        }
    }
}
