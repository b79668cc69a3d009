using Brink.Problems;
using Brink.Running;
using Brink.Searching;

namespace Brink.Experiments;

/// <summary>An experiment that has some result, as today's problem scores it.</summary>
/// <param name="Id">Its trial's number.</param>
/// <param name="Point">Its settings and outputs, of which any not yet measured are NaN.</param>
/// <param name="Evaluation">How it stands by the constraints alone. Without all its outputs it counts as failed.</param>
/// <param name="Scores">The objective in the user's sign and then every row, as far as the outputs give them.</param>
/// <param name="IsAllowed">Whether the variables may take its settings.</param>
internal sealed record Measurement(long Id, KnownPoint Point, Evaluation Evaluation, double[] Scores, bool IsAllowed)
{
    /// <summary>Whether outputs are still to come, which no false verdict excuses.</summary>
    public bool IsPartial => Evaluation.HasFailed && Point.Failure is null && Point.Outputs.Any(double.IsNaN);

    public static Measurement Of(long id, KnownPoint point, ProblemLayout layout, KnownPointScorer scorer)
    {
        var isAllowed = KnownPointScorer.Allows(layout.Space, point.Variables);
        if ((isAllowed ? scorer.Score(point) : scorer.TryScore(point)) is { } scored)
        {
            return new(id, point, scored, scorer.ObjectiveAndRows(), isAllowed);
        }

        double[] unknown = [.. Enumerable.Repeat(double.NaN, layout.Rows.Length + 1)];
        return new(id, point, new([], unknown, Fitness.Worst), unknown, isAllowed);
    }
}
