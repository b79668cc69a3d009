using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Surrogate.SurrogateParameters.Training;

namespace Brink.Solvers.Surrogate;

/// <summary>Models of the costs, of the rows that matter most and of failures, and the costs to beat.</summary>
internal sealed class SurrogateModel
{
    private readonly Response[] _rows;
    private readonly Response _failure;
    private readonly bool _isNoisy;
    private int _addedAtTuning;

    public SurrogateModel(
        SolverContext context, SurrogateRegion region, ProcessTuning? tuning = null, ProcessTuning? limitTuning = null)
    {
        _isNoisy = context.Options.Noisy;
        Region = region;
        Baseline = new(context, region);
        Training = new(context, region, Baseline);
        var functions = context.Objectives > 0 ? Enumerable.Range(1, context.Objectives) : [0];
        Costs = [.. functions.Select(function => new Response(function, row: null, region, context.Effort, tuning))];
        Bars = new double[Costs.Length];
        _rows = [.. context.Rows.Select((row, j) => new Response(j + 1, row, region, context.Effort, limitTuning ?? tuning))
            .Skip(context.Objectives)];
        _failure = new(Response.Failure, new(ConstraintKind.PassFail, Hard: false, Tolerance: 0), region, context.Effort);
    }

    public SurrogateRegion Region { get; }

    public Baseline Baseline { get; }

    public TrainingSet Training { get; }

    /// <summary>Of a fitted model. Under noise that is not the luckiest sample.</summary>
    public Sample Best => (_isNoisy ? Ranked().FirstOrDefault() : null) ?? Training.Best!;

    /// <summary>One for each objective.</summary>
    public Response[] Costs { get; }

    public Response Cost => Costs[0];

    public List<Response> Limits { get; } = [];

    /// <summary>
    /// What each cost has to beat. A fit sets the first to the least that the models give a feasible point, or else to the
    /// greatest seen. A search for a front then sets them all.
    /// </summary>
    public double[] Bars { get; }

    /// <summary>The costs that the models expect of the pending points that they take to be feasible.</summary>
    public List<double[]> Believed { get; } = [];

    /// <summary>Fits the models to the training set and to pending points. False if there is nothing to go by.</summary>
    public bool Fit(double[][] pending)
    {
        var samples = Training.Samples;
        var tunes = Training.Added - _addedAtTuning > Math.Min(Training.Added / PointsATuning, LongestUntuned);
        _addedAtTuning = tunes ? Training.Added : _addedAtTuning;
        Array.ForEach(Costs, cost => cost.Fit(samples, tunes));
        Limits.Clear();
        Believed.Clear();

        // A row that is left out comes back once a point breaks it.
        var processes = 0;
        foreach (var limit in _rows.Append(_failure).OrderByDescending(LatestBreach).TakeWhile(_ => processes < MostProcesses))
        {
            limit.Fit(samples, tunes);
            processes += limit.Process is null ? 0 : 1;
            Limits.AddRange(limit.IsInformed ? [limit] : []);
        }

        double[] costs = [.. samples.Where(sample => sample.Point.IsFeasible)
            .Select(sample => Cost.Median(sample.Features, sample.Baseline))];
        Bars[0] = costs is [] ? samples.Select(Cost.ValueAt).Where(double.IsFinite).DefaultIfEmpty().Max() : costs.Min();
        Array.ForEach(pending[Math.Max(0, pending.Length - MostPending)..], Believe);
        return Array.Exists(Costs, cost => cost.IsInformed) || Limits.Count > 0;
    }

    /// <summary>The samples, first by how far the models put them outside the limits, and then by the models' cost.</summary>
    public IEnumerable<Sample> Ranked()
    {
        double Miss(Response limit, Sample sample) => limit.Median(sample.Features, sample.Baseline) is var value
            && !limit.IsMet(value) && limit.Spread > 0
            ? Math.Max(limit.Allowed.Least - value, value - limit.Allowed.Most) / limit.Spread
            : 0;
        return Training.Samples.Where(sample => sample.Point.IsMeasured)
            .OrderBy(sample => (Limits.Sum(limit => Miss(limit, sample)), Cost.Median(sample.Features, sample.Baseline)));
    }

    // Takes a pending point as if it had given what the models expect.
    private void Believe(double[] u)
    {
        var features = Region.Features(u);
        var baselines = Baseline.At(Region.Coordinates(u));
        if (Limits.TrueForAll(limit => limit.IsMet(limit.Median(features, baselines))))
        {
            Believed.Add(Array.ConvertAll(Costs, cost => cost.Median(features, baselines)));
            Bars[0] = double.MinNumber(Bars[0], Believed[^1][0]);
        }

        foreach (var process in Limits.Concat(Costs).Select(response => response.Process).OfType<WarpedProcess>())
        {
            process.Believe(features);
        }
    }

    private int LatestBreach(Response limit)
    {
        var k = Training.Samples.Count - 1;
        while (k >= 0 && limit.ValueAt(Training.Samples[k]) is var value && (double.IsNaN(value) || limit.IsMet(value)))
        {
            k--;
        }

        return k;
    }
}
