namespace Brink.Results;

/// <summary>Recommends one point of a front.</summary>
internal static class Compromise
{
    /// <summary>Why the point is recommended, for people.</summary>
    public const string Reason = "it is nearest to the best of every objective at once, each scaled by its range on the front";

    /// <summary>The point nearest to the ideal point (Zeleny's compromise programming); null if the front is empty.</summary>
    public static FrontPoint? Of(IReadOnlyList<FrontPoint> front)
    {
        if (front is not [var first, ..])
        {
            return null;
        }

        var ranges = Enumerable.Range(0, first.Objectives.Count)
            .Select(k => (Index: k, Least: front.Min(p => p.Entry.Rows[k]), Most: front.Max(p => p.Entry.Rows[k])))
            .Where(range => range.Most > range.Least).ToArray();
        return front.MinBy(point => ranges
            .Select(range => (point.Entry.Rows[range.Index] - range.Least) / (range.Most - range.Least))
            .Sum(share => share * share));
    }
}
