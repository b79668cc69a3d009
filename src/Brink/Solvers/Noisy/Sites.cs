using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Noisy;

/// <summary>A point and its replicates.</summary>
/// <param name="Coordinates">Its search coordinates.</param>
/// <param name="Draws">For the cost, for each row, and last for whether the model failed.</param>
internal sealed record Site(double[] Coordinates, Moments[] Draws)
{
    public static Site At(double[] coordinates, int rows) => new(coordinates, new Moments[rows + 2]);

    /// <summary>How often the model has been given it.</summary>
    public int Replicates => Draws[^1].Count;

    public void Add(Evaluation point)
    {
        for (var j = 0; j < point.Values.Length; j++)
        {
            Draws[j].Add(point.Values[j]);
        }

        Draws[^1].Add(point.IsForbidden ? double.NaN : point.HasFailed ? 1 : 0);
    }
}

/// <summary>The points that one search knows, each with its replicates, in the order in which it met them.</summary>
internal sealed class Sites(int rows)
{
    private readonly OrderedDictionary<double[], Site> _sites = new(PointComparer.Instance);

    public IEnumerable<Site> All => _sites.Values;

    public Site this[double[] coordinates] =>
        _sites.TryGetValue(coordinates, out var site) ? site : _sites[coordinates] = Site.At(coordinates, rows);

    public void Add(IEnumerable<Evaluation> points)
    {
        foreach (var point in points)
        {
            this[point.Coordinates].Add(point);
        }
    }

    /// <summary>Forgets all others.</summary>
    public void Keep(Site[] kept)
    {
        _sites.Clear();
        Array.ForEach(kept, site => _sites.Add(site.Coordinates, site));
    }
}
