using System.Diagnostics.CodeAnalysis;
using Brink.Numerics;

namespace Brink.Evolution;

/// <summary>Lets a user's handler rank, and checks that what it gives is a ranking.</summary>
[Experimental("BRINK001")]
internal sealed class CustomHandler(string name, ICustomConstraintHandler handler, RandomSource random) : Handler
{
    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        var hasCost = Enumerable.Range(0, scores.Count).ToLookup(i => double.IsFinite(scores.Cost[i]));
        Contestant[] points =
            [.. hasCost[true].Select(i => new Contestant(i, scores.Cost[i], scores.Violation[i], [.. scores.Violations(i)]))];
        var contest = new Contest([.. points], stage.Generation, Math.Min(stage.Progress, 1), random);
        Contestant[] ranked = points.Length == 0 ? [] : [.. handler.Rank(contest).Take(points.Length + 1)];
        if (ranked.Length != points.Length || !ranked.ToHashSet().SetEquals(points))
        {
            throw new InvalidOperationException(
                $"The constraint handler '{name}' must give each of the contest's points exactly once.");
        }

        int[] all = [.. ranked.Select(point => point.Index), .. hasCost[false].OrderBy(scores.FitnessOf)];
        all.CopyTo(order);
    }
}
