using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Descending;

namespace Brink.Solvers.Fronts;

/// <summary>Local searches from points of the front: to each of its ends, and into its largest gaps.</summary>
internal sealed class GapDescents(ScaledProblem problem, WorkingFront front, AutoParts parts) : IFrontPart
{
    private readonly GapChooser _gaps = new(front, problem.Random, FrontParameters.K("DD", 1));
    private readonly int _size = problem.Box.Count + 2;
    private int _episodes;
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

        // Rounds of the ends come ever more seldom.
        var round = _endVisits / front.Objectives;
        var isEnd = _episodes++ >= front.Objectives * round * (round + 1) || front.Points.Count < 2;
        if (isEnd || _gaps.Draw(Draws, fewestNeighbours: 1).FirstOrDefault() is not { } gap)
        {
            var k = ++_endVisits % front.Objectives;
            var weight = SideWeights[round % SideWeights.Length];
            await Descend(Scalarisation.Toward(front, k, weight), front.End(k), LeastGain * weight / SideWeights[0]);
            return;
        }

        int[] bounded = [.. Enumerable.Range(0, front.Objectives).Where(k => gap.Bounds[k] is not null)];
        var goal = Scalarisation.Into(front, gap, bounded[problem.Random.Below(bounded.Length)], GapSideWeight);
        _gaps.Attempt(gap);
        await Descend(goal, gap.Neighbours[problem.Random.Below(gap.Neighbours.Length)], LeastGain);
    }

    // Push and pull (Fan and others, 2019): the optimum without limits may lie beyond a local minimum of the violation.
    private async Work Seek()
    {
        var (round, turn) = Math.DivRem(_seekings++, 2);
        if (turn == 0 || front.Nearest is not { IsMeasured: true })
        {
            await Descend(Scalarisation.Toward(front, round % front.Objectives, SideWeights[0]), front.Nearest, LeastGain);
            return;
        }

        var sum = Scalarisation.Toward(front, 0, sideWeight: 1);
        var pushed = await Descend(sum with { Relaxed = problem.Rows }, front.Nearest, LeastGain);
        await Descend(sum, await problem.EvaluateAt(pushed!.Coordinates, "start"), LeastGain);
    }

    private async Work<Evaluation?> Descend(Scalarisation goal, Evaluation? start, double leastGain)
    {
        var search = new Subproblem(problem, goal, start is null ? [] : [start], context => new DescentSolver(context, parts));
        var mark = search.Best;
        var marked = 0L;
        bool GoesOn()
        {
            if (search.Best is { } best && (mark is null || best.Gains(mark, leastGain)))
            {
                mark = best;
                marked = search.Evaluations;
            }

            return search.Evaluations - marked < _size * (search.IsOutside ? LongPatience : Patience);
        }

        await search.Advance(GoesOn);
        SuspectsNoise |= search.SuspectsNoise;
        problem.Episode.Ending = search.HasStopped ? "its search has ended" : "its search has stopped gaining";
        return search.Best;
    }
}
