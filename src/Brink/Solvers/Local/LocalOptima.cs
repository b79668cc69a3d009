using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Clustering;

namespace Brink.Solvers.Local;

/// <summary>The different places where local searches have ended, and how often each was reached.</summary>
internal sealed class LocalOptima(ScaledProblem problem)
{
    private readonly int _capacity = problem.MostHeld(MostOptima);
    private readonly List<Optimum> _found = [];
    private int _arrivals;
    private int _dropped;
    private int _starts;

    /// <summary>Best first.</summary>
    public IReadOnlyList<Optimum> Found => _found;

    /// <summary>
    /// The chance that the next search ends somewhere new: the share of places reached only once (Good, 1953).
    /// </summary>
    public double Novelty => (1.0 + _dropped + _found.Count(optimum => optimum.Arrivals == 1)) / (1 + _arrivals);

    /// <summary>Takes a search's best point, and the coordinates that it was heading for when it ended.</summary>
    public Optimum Add(Evaluation end, double[] destination, bool isConverged, bool isIndependent = false)
    {
        _arrivals++;
        var known = _found.Find(optimum => IsSame(optimum.Point, end))
            ?? _found.Find(optimum => optimum.Point.IsBetterThan(end)
                && problem.Scale.Distance(optimum.Point.Coordinates, destination) < SamePlace);
        if (known is null)
        {
            _found.Add(known = new Optimum(end));
        }

        known.Arrivals++;
        known.Starts += isIndependent ? 1 : 0;
        _starts += isIndependent ? 1 : 0;
        known.Point = Evaluation.Better(known.Point, end);
        known.IsConverged |= isConverged && end.IsFeasible;
        _found.Sort((a, b) => a.Point.Fitness.CompareTo(b.Point.Fitness));
        if (_found.Count > _capacity)
        {
            _found.RemoveAt(_capacity);
            _dropped++;
        }

        return known;
    }

    /// <summary>What a result says of them. A search that was given up on its way shows no optimum.</summary>
    public SearchEnds ToEnds()
    {
        var atBest = 0;
        var givenUp = 0;
        List<Optimum> others = [];
        foreach (var optimum in _found)
        {
            var point = optimum.Point;
            bool Resembles(Evaluation better) => problem.Scale.Distance(point, better) < RoughlySamePlace
                || Math.Abs(point.Cost - better.Cost) <= RoughlySameCost * Math.Abs(better.Cost);
            if (problem.Best is not { } best || IsSame(point, best))
            {
                atBest += optimum.Starts;
            }
            else if (!optimum.IsReached && (!optimum.IsNear || Resembles(best) || others.Exists(other => Resembles(other.Point))))
            {
                givenUp += optimum.Starts;
            }
            else if (point.IsFeasible && others.Count < MostReported)
            {
                others.Add(optimum);
            }
        }

        return new(_starts - givenUp, atBest, givenUp, [.. others.Select(other =>
            new SearchEnd(
                problem.Context.VariablesAt(other.Point.Coordinates), other.Point.Cost, other.Starts, other.IsReached))]);
    }

    /// <summary>
    /// Whether an optimum that is known to full accuracy lies beside a place in some box, and beats the given point.
    /// </summary>
    public bool HasBetterNear(Evaluation best, double[] place, UnitBox box) => _found.Exists(optimum => optimum.IsConverged
        && optimum.Point.IsBetterThan(best) && box.Take(optimum.Point, problem.Box).DistanceTo(place) < SamePlace);

    /// <summary>How many optima beat a point; null if it is one of them.</summary>
    public int? RankOf(Evaluation end) => _found.Exists(optimum => IsSame(optimum.Point, end)) ? null
        : _found.Count(optimum => optimum.Point.IsBetterThan(end));

    private bool IsSame(Evaluation first, Evaluation second) => first.IsFeasible == second.IsFeasible
        && (problem.Scale.Distance(first, second) < SamePlace
            || (first.IsFeasible && Math.Abs(first.Cost - second.Cost) <= SameCost * Math.Abs(first.Cost)));
}

/// <summary>A place where local searches end.</summary>
internal sealed class Optimum(Evaluation point)
{
    public Evaluation Point { get; set; } = point;

    public int Arrivals { get; set; }

    /// <summary>How many of those came from independent starts.</summary>
    public int Starts { get; set; }

    public bool IsConverged { get; set; }

    /// <summary>Whether a descent has converged there, if only with its discrete variables held.</summary>
    public bool IsReached { get; set; }

    /// <summary>Whether one has stalled there, or was given up with only a short step left.</summary>
    public bool IsNear { get; set; }
}
