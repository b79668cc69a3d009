using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters.Training;

namespace Brink.Solvers.Surrogate;

/// <summary>An evaluation as the surrogate sees it.</summary>
/// <param name="Point">With the problem's own functions.</param>
/// <param name="U">Its place in the region.</param>
/// <param name="Features">Those of that place.</param>
/// <param name="Baseline">Each function's <see cref="Surrogate.Baseline"/> there.</param>
internal sealed record Sample(Evaluation Point, double[] U, double[] Features, double[] Baseline);

/// <summary>
/// The archive's points that the surrogate is fitted to. They are so few that a suggestion's time is bounded, however long the
/// run: dense around the best point or the front, and ever sparser away from it.
/// </summary>
internal sealed class TrainingSet(SolverContext context, SurrogateRegion region, Baseline baseline)
{
    private readonly List<Sample> _samples = [];

    // Between each two samples, in their order.
    private readonly List<List<double>> _squaredDistances = [];
    private long _read;
    private bool _hasOutside;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Sample> Samples => _samples;

    public Sample? Best { get; private set; }

    /// <summary>How many have ever been added.</summary>
    public int Added { get; private set; }

    /// <summary>Takes the archive's new points; of very many, the best and the latest.</summary>
    public void Update()
    {
        var archive = context.Archive;
        foreach (var outside in _hasOutside ? [] : archive.Outside)
        {
            Add(outside.Point, Probe, outside.Baseline);
        }

        _hasOutside = true;
        if (archive.Written - _read > MostRead)
        {
            _read = archive.Written - MostRead;
            Add(archive.Best, Probe);
        }

        foreach (var point in archive.Since(_read))
        {
            Add(point, Probe);
        }

        _read = archive.Written;
    }

    /// <summary>Of two points within the given distance, only the better is kept. Replicates all are.</summary>
    public void Add(Evaluation? point, double closeness, double[]? baselines = null)
    {
        if (point is null || region.ToUnit(point.Coordinates) is var u && !Array.TrueForAll(u, x => Math.Abs(x - 0.5) < Reach))
        {
            return;
        }

        context.Effort.Spend(_samples.Count * (u.Length + _samples.Count));
        var distances = _samples.ConvertAll(other => region.SquaredDistance(u, other.U));
        var nearest = distances.Append(double.PositiveInfinity).Min();
        var twin = !context.Options.Noisy && nearest < closeness * closeness ? distances.IndexOf(nearest) : -1;
        if (twin >= 0 && !point.IsBetterThan(_samples[twin].Point))
        {
            return;
        }

        baselines ??= baseline.At(point.IsForbidden ? region.Nearest(point.Coordinates) : point.Coordinates);
        Append(new Sample(point, u, region.Features(u), baselines), distances);
        if (twin >= 0 || _samples.Count > MostPoints)
        {
            RemoveAt(twin >= 0 ? twin : MostRedundant());
        }
    }

    private void Append(Sample sample, List<double> distances)
    {
        foreach (var (row, distance) in _squaredDistances.Zip(distances))
        {
            row.Add(distance);
        }

        _squaredDistances.Add([.. distances, double.PositiveInfinity]);
        _samples.Add(sample);
        Added++;
        Best = sample.Point.IsBetterThan(Best?.Point) ? sample : Best;
    }

    private void RemoveAt(int index)
    {
        _samples.RemoveAt(index);
        _squaredDistances.RemoveAt(index);
        _squaredDistances.ForEach(row => row.RemoveAt(index));
    }

    // Of the older samples, the one whose nearest neighbour is closest, compared with how far off the leading points are.
    private int MostRedundant()
    {
        var best = _samples.IndexOf(Best!);
        int[] leaders = [best, .. Enumerable.Range(0, _samples.Count).Where(IsOnFront)];
        double Remoteness(int k) => leaders.Min(leader => leader == k ? 0 : _squaredDistances[k][leader]);
        return Enumerable.Range(0, _samples.Count - KeptRecent).Where(k => k != best)
            .MinBy(k => _squaredDistances[k].Min() / (Remoteness(k) + (Neighbourhood * Neighbourhood)));
    }

    private bool IsOnFront(int k) => context.Objectives > 0 && _samples[k].Point is { IsFeasible: true } point
        && !_samples.Exists(other => other.Point.IsFeasible
            && Dominance.Dominates(other.Point.Costs(context.Objectives), point.Costs(context.Objectives)));
}
