using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Speculating;

namespace Brink.Solvers.Local;

/// <summary>
/// Spends a batch on one descent, so that an iteration takes one round. A step's end is evaluated along with its differences.
/// Where there is room, so are the ends of shorter and longer steps: the best is taken, and the others show the curvature.
/// </summary>
internal sealed class ParallelSteps(SqpSearch search, TrustRegion region, SqpProgress progress, Safeguards safeguards)
{
    private readonly ScaledProblem _problem = search.Workspace.Problem;
    private readonly JacobianEstimator _jacobian = search.Workspace.Jacobian;
    private Evaluation[] _passedOver = [];

    /// <summary>Whether the centre came with so many of its differences that one round at most completes them.</summary>
    public bool HasProbedCentre => _jacobian.ProbesLeftAt(Centre, region) <= _problem.Room;

    private Evaluation Centre => search.Model.Centre;

    /// <summary>Gives the step that gains most, and its end. If none gains, it gives the one to retreat from.</summary>
    public async Work<(TrialStep Step, Evaluation Trial)> Visit(TrialStep step)
    {
        var steps = StepsBeside(step, _problem.Room / (1 + _jacobian.CountProbes(region)));
        var asked = steps.ConvertAll(each =>
            _jacobian.EvaluateWithProbes(region.EndOf(Centre.X, each.Move), each.Move, region, each.Purpose));
        List<Evaluation> trials = [];
        foreach (var answer in asked)
        {
            trials.Add(await answer);
            search.KeepIfBest(trials[^1]);
        }

        var chosen = Choose(steps, trials);
        if (chosen > 0 && !search.Model.CanUse(trials[0]) && !trials[0].IsForbidden)
        {
            // Shorter steps that work must not hide a boundary of failures.
            safeguards.Retreat(search.Model, step, trials[0], progress);
        }

        _passedOver = [.. trials.Where((trial, k) => k != chosen && trial.IsUsable)];
        return (steps[chosen], trials[chosen]);
    }

    /// <summary>Follows the measuring of gradients, and adds the secants from the ends that were passed over.</summary>
    public async Work AddSecants()
    {
        var model = search.Model;

        // Central differences would cost a round for each.
        var ends = search.Workspace.IsPrecise ? [] : _passedOver;
        _passedOver = [];
        foreach (var end in ends.Where(end => Centre.IsUsable && _jacobian.ProbesLeftAt(end, region) == 0))
        {
            var there = model.CopyAt(end);
            await _jacobian.Measure(there, region, thorough: false, isGeneric: false);
            model.AddSecant(end.X, there.Gradients, search.Workspace.Noise.ShortestSecant);
        }
    }

    private static bool Differ(TrialStep first, TrialStep second) =>
        first.Move.Zip(second.Move, (a, b) => Math.Abs(a - b)).Max() > LeastDifference * Math.Min(first.Length, second.Length);

    private int Choose(List<TrialStep> steps, List<Evaluation> trials)
    {
        double Gain(int k) =>
            search.Model.CanUse(trials[k]) && safeguards.Admits(trials[k]) ? search.Merit.Gain(Centre, steps[k], trials[k]) : 0;
        var all = Enumerable.Range(0, steps.Count);
        var best = all.MaxBy(Gain);
        return Gain(best) > 0 ? best : search.Model.CanUse(trials[0]) ? all.MinBy(k => steps[k].Length) : 0;
    }

    private List<TrialStep> StepsBeside(TrialStep step, int count)
    {
        List<TrialStep> steps = [step];
        for (var k = 0; k < Lengths.Length && steps.Count < count; k++)
        {
            if (Resized(step, Lengths[k]) is { Gain: > 0 } other && steps.TrueForAll(each => Differ(each, other)))
            {
                steps.Add(other);
            }
        }

        return steps;
    }

    // The subproblem's step in another region. Where the curvature holds the step, a longer one needs less of that too.
    private TrialStep? Resized(TrialStep step, double factor)
    {
        var radius = region.Radius;
        var options = progress.StepOptions;
        if (factor > 1 && step.Length < SqpParameters.Stopping.InteriorShare * radius)
        {
            options = options with { CurvatureScale = 1 / factor };
        }

        region.Radius = factor * (factor < 1 ? step.Length : radius);
        var other = search.Workspace.Subproblem.Solve(search.Model, region, search.Merit.Copy(), options);
        region.Radius = radius;

        // All steps of a round are judged by one merit. Where a smaller region cannot reach the limits, the step is only cut.
        if (other.IsRestoring == step.IsRestoring)
        {
            return step.IsRestoring ? other : other with { Gain = search.Merit.Penalty(Centre) - other.CostChange };
        }

        return factor > 1 ? null : new(step.Move.Map(move => factor * move), factor * step.Gain)
        {
            IsRestoring = step.IsRestoring,
            CostChange = factor * step.CostChange,
            DegreesOfFreedom = step.DegreesOfFreedom,
        };
    }
}
