using Brink.Searching;
using Brink.Solvers.Auto;
using static Brink.Solvers.Fronts.FrontParameters.Descending;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Local searches from points of the front: to each of its ends, and into its largest gaps. They work in turns, so that a slow
/// one does not hold up the other parts.
/// </summary>
internal sealed class GapDescents(ScaledProblem problem, WorkingFront front, AutoParts parts) : IFrontPart
{
    private readonly GapChooser _gaps = new(front, problem.Random, FrontParameters.Gaps.Depth);
    private readonly int _size = problem.Box.Count + 2;
    private readonly Queue<Descent> _paused = [];
    private Evaluation? _sought;
    private int _descents;
    private int _endVisits;
    private int _seekings;

    public string Name => "descent";

    public double LeastShare => front.Points is [] ? SeekingShare : Share;

    public bool IsReentrant => front.Points is not [];

    public bool HasEndsToVisit => _endVisits < front.Objectives && front.Points is not [];

    public bool SuspectsNoise { get; private set; }

    public async Work RunEpisode()
    {
        if (front.Points is [])
        {
            await Seek();
            return;
        }

        var turn = HasEndsToVisit ? FirstTurn : Turn;
        var descent = !HasEndsToVisit && _paused.TryDequeue(out var paused) ? paused : Begin();
        if (!await Advance(descent, turn * _size) && descent.Search.Evaluations < Longest * _size)
        {
            _paused.Enqueue(descent);
        }
    }

    private Descent Begin()
    {
        // Rounds of the ends come ever more seldom.
        var round = _endVisits / front.Objectives;
        var isEnd = _descents++ >= front.Objectives * round * (round + 1) || front.Points.Count < 2;
        if (isEnd || _gaps.Draw(Draws, fewestNeighbours: 1).FirstOrDefault() is not { } gap)
        {
            var k = ++_endVisits % front.Objectives;
            var weight = SideWeights[round % SideWeights.Length];
            return From(front.End(k), Scalarisation.Toward(front, k, weight), LeastGain * weight / SideWeights[0]);
        }

        int[] bounded = [.. Enumerable.Range(0, front.Objectives).Where(k => gap.Bounds[k] is not null)];
        var goal = Scalarisation.Into(front, gap, bounded[problem.Random.Below(bounded.Length)], GapSideWeight);
        _gaps.Attempt(gap);
        return From(gap.Neighbours[problem.Random.Below(gap.Neighbours.Length)], goal);
    }

    // Push and pull (Fan and others, 2019): the optimum without limits may lie beyond a local minimum of the violation.
    private async Work Seek()
    {
        var (round, turn) = Math.DivRem(_seekings++, 2);
        if (turn == 0 || front.Nearest is not { IsMeasured: true })
        {
            // Where nothing has come nearer since the last search, another from there would end as that did.
            var start = _sought is null || front.Nearest!.Gains(_sought, LeastGain) ? front.Nearest
                : await problem.Evaluate(problem.Box.Random(problem.Random), "start");
            await Advance(From(start, Scalarisation.Toward(front, round % front.Objectives, SideWeights[0])));
            _sought = front.Nearest;
            return;
        }

        var sum = Scalarisation.Toward(front, 0, sideWeight: 1);
        var push = From(front.Nearest, sum with { Relaxed = problem.Rows });
        await Advance(push);
        await Advance(From(await problem.EvaluateAt(push.Search.Best!.Coordinates, "start"), sum));
    }

    private Descent From(Evaluation? start, Scalarisation goal, double leastGain = LeastGain) =>
        new(new(problem, goal.Apply, start is null ? [] : [start], context => new DescentSolver(context, parts)),
            leastGain, _size);

    // True if it has ended.
    private async Work<bool> Advance(Descent descent, long evaluations = int.MaxValue)
    {
        var search = descent.Search;
        var end = search.Evaluations + evaluations;
        await search.Advance(() => descent.IsGaining() && search.Evaluations < end);
        SuspectsNoise |= search.SuspectsNoise;
        var hasEnded = search.HasStopped || !descent.IsGaining();
        problem.Episode.Ending = hasEnded ? "its search has stopped gaining" : "its turn is over";
        return hasEnded;
    }

    private sealed class Descent(Subproblem search, double leastGain, int size)
    {
        private Evaluation? _mark = search.Best;
        private long _marked;

        public Subproblem Search => search;

        // One that nears its limits from outside shows its gain only at the end.
        public bool IsGaining()
        {
            if (search.Best is { } best && (_mark is null || best.Gains(_mark, leastGain)))
            {
                _mark = best;
                _marked = search.Evaluations;
            }

            var isOutside = _mark is not { IsFeasible: true } || search.LatestCost < _mark.Fitness.Cost - leastGain;
            return search.Evaluations - _marked < size * (isOutside ? LongPatience : Patience);
        }
    }
}
