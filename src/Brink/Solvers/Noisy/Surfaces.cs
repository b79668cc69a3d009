using Brink.Numerics;
using Brink.Problems;
using Brink.Surrogates;
using static Brink.Solvers.Noisy.NoiseParameters.Regressing;

namespace Brink.Solvers.Noisy;

/// <summary>Chooses the sites and the rows that matter in a region, and fits them in a bounded time.</summary>
internal static class Surfaces
{
    /// <summary>One for each of a site's draws; null where there is no value nearby, or a row's limit is far away.</summary>
    public static ResponseSurface?[] Fit(Sites sites, DesignRegion region, PolynomialBasis basis, Row[] rows, Effort effort)
    {
        // A design point has a mean square of ½.
        var near = sites.All.Select(site => (Site: site, U: region.ToLocal(site.Coordinates)))
            .Select(each => (each.Site, each.U, Distance: 2 * Spans.Dot(each.U, each.U) / region.Count))
            .OrderBy(each => each.Distance).Take(MostKeptSites).ToArray();
        sites.Keep(Array.ConvertAll(near, each => each.Site));
        near = [.. near.Take(MostSites).TakeWhile(each => each.Distance <= FarthestSite)];
        var terms = Array.ConvertAll(near, _ => new double[basis.Count]);
        for (var k = 0; k < near.Length; k++)
        {
            basis.Fill(near[k].U, terms[k]);
        }

        Observation[] Observed(int function) =>
        [
            .. near.Select((each, k) => new Observation(terms[k], each.Distance, each.Site.Draws[function]))
                .Where(each => Math.Abs(each.Draws.Mean) < Vast),
        ];
        var closeRows = rows.Select((row, j) => (Function: j + 1, Room: RoomOf(row, Observed(j + 1))))
            .Where(each => each.Room <= FarthestLimit).OrderBy(each => each.Room).Take(MostFittedRows);
        var surfaces = new ResponseSurface?[rows.Length + 2];
        foreach (var function in closeRows.Select(each => each.Function).Append(0).Append(rows.Length + 1))
        {
            surfaces[function] = Observed(function) is [_, ..] known ? new(basis, known, effort) : null;
        }

        return surfaces;
    }

    // At the nearest site, in ranges of the row's values. NaN if there are none, or all are at the limit.
    private static double RoomOf(Row row, Observation[] known) => known is [] ? double.NaN
        : -row.Excess(known[0].Draws.Mean) / (known.Max(each => each.Draws.Mean) - known.Min(each => each.Draws.Mean));
}
