using Brink.Judging;
using Brink.Numerics;
using Brink.Running;
using Brink.Searching;
using Brink.Solvers.Fronts;
using static Brink.Experiments.ExperimentParameters.Planning;

namespace Brink.Experiments;

/// <summary>
/// Suggests the next experiments from the results and the pending settings alone. It keeps no state from one day to the next, so
/// the problem and Brink itself may change in between.
/// </summary>
internal sealed class Planner
{
    private readonly Problem _problem;
    private readonly IReadOnlyList<Measurement> _measurements;
    private readonly ExperimentModel _model;
    private readonly RandomSource _random;
    private readonly Settable _settable;
    private readonly SpaceFilling _filling;
    private readonly HashSet<IReadOnlyList<double>> _done;
    private readonly double[] _separations;

    public Planner(Problem problem, IReadOnlyList<Measurement> measurements, bool isNoisy, ulong seed, Effort effort)
    {
        _problem = problem;
        _measurements = measurements;
        _model = new(problem, measurements, isNoisy, seed, effort);
        _random = new(seed);
        _settable = new(problem.Layout);
        _filling = new(problem.Layout, _settable, _random, effort);
        _done = new(measurements.Select(each => each.Point.Variables), PointComparer.Instance);
        var region = _model.Region;
        _separations = [.. Enumerable.Range(0, region.Count)
            .Select(i => region.IsLabel[i] ? region.Grid(i) / 2 : Separation * (region.Snap(i, 1) - region.Snap(i, 0)))];
    }

    /// <summary>New settings, the most promising first. There are fewer only if no more can be found.</summary>
    public List<double[]> Suggest(int count, IReadOnlyList<double[]> pending)
    {
        List<double[]> open = [.. pending];
        IEnumerable<double[]> Taken() => _done.Select(values => values.ToArray()).Concat(open);
        var hasModels = _problem.Layout.Space.Count > 0
            && _model.Results >= _model.Region.Count + ExperimentParameters.Designing.SparePoints && _model.Surrogate.Fit([]);
        var search = hasModels ? NewSearch(pending.Count) : null;
        open.AddRange(!hasModels && UsersStart() is { } start && !Taken().Contains(start, PointComparer.Instance) ? [start] : []);
        var planned = open.Count + (hasModels ? MostPlanned : 0);
        while (open.Count < pending.Count + count)
        {
            if (open.Count == planned && _filling.Design(pending.Count + count - planned, [.. Taken()]) is [_, ..] design)
            {
                open.AddRange(design);
                search = null;
                continue;
            }

            var units = open.ConvertAll(_model.UnitsOf);
            double[][] candidates = [.. search?.Invoke(open).Where(values => IsApart(_model.UnitsOf(values), units)) ?? []];

            // Under noise a point is worth repeating, though only once there is no new one.
            var next = Array.Find(candidates, values => !_done.Contains(values))
                ?? _filling.Design(1, [.. Taken()]).FirstOrDefault()
                ?? (_model.IsNoisy ? candidates.FirstOrDefault() ?? _filling.Design(1, open).FirstOrDefault() : null);
            if (next is null)
            {
                break;
            }

            open.Add(next);
        }

        return open[pending.Count..];
    }

    private double[]? UsersStart()
    {
        var space = _problem.Layout.Space;
        var values = space.ValuesAt([.. space.Dimensions.Select(dimension => dimension.Start)]);
        return _problem.Variables.Any(variable => variable.Start is not null) ? _settable.Nearest(values) : null;
    }

    // Each gives allowed settings, best first, given the open ones. Those only ever grow in number.
    private Func<List<double[]>, IEnumerable<double[]>> NewSearch(int pending)
    {
        var surrogate = _model.Surrogate;
        var effort = _model.Context.Effort;
        if (_problem.Layout.ObjectiveRows > 0)
        {
            var front = FrontSoFar();
            var gaps = new GapChooser(front, _random);
            return open => Believe(open)
                ? new FrontAcquisition(surrogate, front, gaps, _random, effort).Run(radius: 1).SelectMany(each => Rounded(each.U))
                : [];
        }

        var improvement = new JointImprovement(surrogate, _random);
        var search = new JointSearch(surrogate, improvement, _random, effort);
        var awaited = Math.Max(0, pending - MostAwaited);
        return open =>
        {
            var units = open.ConvertAll(_model.UnitsOf);
            units[awaited..].ForEach(improvement.Await);
            awaited = open.Count;
            Believe(open);
            var found = search.Run(u => IsApart(u, units));
            return found.Take(Finalists).SelectMany(each => Rounded(each.U))
                .Concat(found.Skip(Finalists).SelectMany(each => Rounded(each.U).Take(1)))
                .OrderBy(values => improvement.Loss(_model.UnitsOf(values)));
        };
    }

    private bool Believe(List<double[]> open) => _model.Surrogate.Fit([.. open.Select(_model.UnitsOf)]);

    private IEnumerable<double[]> Rounded(double[] u)
    {
        var values = _model.ValuesAt(u);
        return _settable.Neighbours(values).Prepend(_settable.Nearest(values)).OfType<double[]>();
    }

    private WorkingFront FrontSoFar()
    {
        var whole = _measurements.Where(each => each is { IsAllowed: true, IsPartial: false }).Select(each => each.Point);
        var gate = new Gate(_model.Layout, new([Limits.None]), _model.Context.Archive);
        _ = KnownPointBatches.Adopt(whole, _model.Layout, gate).Count();
        var front = new WorkingFront(new ScaledProblem(_model.Context));
        front.Update();
        return front;
    }

    private bool IsApart(double[] u, List<double[]> others)
    {
        bool Differ(double[] other)
        {
            for (var i = 0; i < u.Length; i++)
            {
                if (Math.Abs(u[i] - other[i]) > _separations[i])
                {
                    return true;
                }
            }

            return false;
        }

        return others.TrueForAll(Differ);
    }
}
