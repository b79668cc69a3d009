using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Bayesian optimisation on the whole archive. After a Latin hypercube, each point is the one with the greatest expected
/// improvement, given all points that are known or pending.
/// </summary>
internal sealed class SurrogateSearch(ScaledProblem problem)
{
    private readonly List<double[]> _pending = [];
    private readonly Queue<double[]> _design = new();
    private SurrogateModel? _model;
    private AcquisitionSearch? _acquisition;
    private UnitBox? _box;
    private double _reach = 0.5;
    private int _fittedTo = -1;
    private bool _wasIdle;
    private int _misses, _localMisses, _globalMisses;
    private bool _isLocal;
    private double _radius = K.V("r0", 0.2);

    /// <summary>The loss of the latest suggestion.</summary>
    public double Loss { get; private set; } = double.NegativeInfinity;

    /// <summary>Suggests one point and evaluates it. Several steps may be under way at once.</summary>
    public async Work<Evaluation> Step()
    {
        var model = Prepare();
        var (u, purpose) = Suggest(model);
        var coordinates = model.Region.Coordinates(u);
        var before = problem.Best;
        _pending.Add(coordinates);
        var point = await problem.Evaluate(problem.Box.ToUnit(coordinates), purpose);
        _pending.Remove(coordinates);
        _misses = purpose == "design" || before is null || point.Gains(before, K.V("mg", 1e-3)) ? 0 : _misses + 1;
        if (purpose == "local")
        {
            _radius = Math.Min(K.V("rmax", 0.4), _radius * (_misses == 0 ? K.V("rg", 1.5) : K.V("rsh", 0.7)));
            _radius = _radius < K.V("rmin", 0.005) ? K.V("r0", 0.2) : _radius;
            _localMisses = _misses == 0 ? 0 : _localMisses + 1;
            _isLocal = _localMisses % K.V("lm", 2) != 0 || _misses == 0;
        }
        else if (purpose == "improvement")
        {
            _globalMisses = _misses == 0 ? 0 : _globalMisses + 1;
            _radius = _misses == 0 ? K.V("r0", 0.2) : _radius;
            _isLocal = K.V("loc", 1) > 0 && _misses > 0 && _globalMisses % K.V("gm", 1) == 0;
        }

        if (point.IsForbidden)
        {
            model.Training.Add(point);
        }

        if (K.V("dbg", 0) > 0)
        {
            Console.WriteLine($"{problem.Context.Evaluations} {purpose} loss {Loss:F1} f {point.Cost:G5} v {point.Violation:G3} best {problem.Best?.Cost:G5} x {string.Join(' ', point.Coordinates.Select(x => x.ToString("G3")))}");
            if (problem.Context.Evaluations % K.V("dbg", 0) == 0)
                foreach (var r in model.Limits.Prepend(model.Cost)) Console.WriteLine($"     {r.Function}: {r.Process?.Debug}");
        }

        return point;
    }

    private SurrogateModel Prepare()
    {
        var isOutgrown = problem.Best is { } best && _model?.Region.IsOutgrownBy(best.Coordinates) == true;
        if (_model is null || _box != problem.Scale.Box || (isOutgrown && _reach < 1e100))
        {
            _reach = _box == problem.Scale.Box ? Sampling.Growth * _reach : 0.5;
            _box = problem.Scale.Box;
            _model = new(problem.Context, new SurrogateRegion(problem.Context, _box, _reach));
            _acquisition = new(_model, problem.Random, problem.Context.Effort);
            _model.Training.Update();
            _fittedTo = -1;
            PlanDesign(_model);
        }

        _model.Training.Update();
        return _model;
    }

    // Enough points for a linear model, and each label at least once.
    private void PlanDesign(SurrogateModel model)
    {
        var region = model.Region;
        var labels = (int)region.Choices.Select(region.Levels).DefaultIfEmpty().Max();
        var count = Math.Max((int)(K.V("des", 1) * region.Count) + 2 - model.Training.Samples.Count, labels);
        var columns = Enumerable.Range(0, region.Count).Select(i =>
        {
            double[] strata = [.. Enumerable.Range(0, count).Select(k =>
                region.Sample(i, (k + (region.IsLabel[i] ? 0.5 : problem.Random.Uniform())) / count))];
            problem.Random.Shuffle(strata.AsSpan());
            return strata;
        }).ToArray();
        _design.Clear();
        for (var k = 0; k < count; k++)
        {
            _design.Enqueue(Array.ConvertAll(columns, column => column[k]));
        }
    }

    private (double[] U, string Purpose) Suggest(SurrogateModel model)
    {
        var region = model.Region;
        if (_design.TryDequeue(out var planned))
        {
            return (planned, "design");
        }

        if (model.Training.Best is not null)
        {
            model.Fit();
            _pending.TakeLast(Training.MostPending).Select(region.ToUnit).ToList().ForEach(model.Believe);
        }

        if (model.Cost.IsInformed || model.Limits.Count > 0)
        {
            var inflation = Math.Pow(K.V("inf", 2), _isLocal || _misses < K.V("infa", 3) ? 0 : _globalMisses % K.V("infp", 3));
            foreach (var (u, loss) in _acquisition!.Run(inflation, _isLocal ? _radius : 1))
            {
                var isNew = problem.Context.Options.Noisy || !model.Training.Samples.Select(s => s.U).Concat(_pending.Select(region.ToUnit))
                    .Any(other => region.SquaredDistance(other, u) < Training.Twin * Training.Twin);
                if (_isLocal && (loss > K.V("skip", 6)))
                {
                    _isLocal = false;
                    return Suggest(model);
                }

                if (isNew && double.IsFinite(loss))
                {
                    Loss = loss;
                    return (u, _isLocal ? "local" : "improvement");
                }
            }
        }

        return (region.Random(problem.Random), "random");
    }
}
