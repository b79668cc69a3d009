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
/// The archive's points that the surrogate is fitted to. They are so few that a suggestion's time is bounded, however long the run.
/// </summary>
internal sealed class TrainingSet(SolverContext context, SurrogateRegion region, Baseline baseline)
{
    private readonly List<Sample> _samples = [];
    private long _read;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Sample> Samples => _samples;

    public Sample? Best { get; private set; }

    /// <summary>How many have ever been added.</summary>
    public int Added { get; private set; }

    /// <summary>Takes the archive's new points.</summary>
    public void Update()
    {
        foreach (var point in context.Archive.Since(_read))
        {
            Add(point);
        }

        _read = context.Archive.Written;
    }

    /// <summary>Of points as close as those of a finite difference, only the best is kept. Replicates all are.</summary>
    public void Add(Evaluation point)
    {
        var u = region.ToUnit(point.Coordinates);
        if (!Array.TrueForAll(u, unit => Math.Abs(unit - 0.5) < Reach))
        {
            return;
        }

        context.Effort.Spend(_samples.Count * u.Length);
        var twin = context.Options.Noisy ? null : _samples.Find(other => region.SquaredDistance(other.U, u) < Twin * Twin
            && other.Point.IsFeasible == point.IsFeasible);
        if (twin is not null && !point.IsBetterThan(twin.Point))
        {
            return;
        }

        var sample = new Sample(point, u, region.Features(u), baseline.At(point.Coordinates));
        _samples.Remove(twin!);
        _samples.Add(sample);
        Added++;
        Best = point.IsBetterThan(Best?.Point) ? sample : Best;
        if (_samples.Count > MostPoints)
        {
            _samples.Remove(MostRedundant());
        }
    }

    // Of the older points, the one whose nearest neighbour is closest, compared with how far off the best point is. What
    // is left is dense around the best point, and ever sparser away from it.
    private Sample MostRedundant()
    {
        context.Effort.Spend((long)_samples.Count * _samples.Count * region.Count);
        return _samples.SkipLast(KeptRecent).Where(sample => !ReferenceEquals(sample, Best)).MinBy(sample =>
        {
            var nearest = double.PositiveInfinity;
            foreach (var other in _samples)
            {
                nearest = ReferenceEquals(other, sample) ? nearest : Math.Min(nearest, region.SquaredDistance(sample.U, other.U));
            }

            return nearest / (region.SquaredDistance(sample.U, Best!.U) + (Neighbourhood * Neighbourhood));
        })!;
    }
}
