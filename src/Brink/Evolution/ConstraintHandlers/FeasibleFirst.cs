using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// Ranks by <see cref="Fitness"/> as it is. Admitting only feasible children makes it the death
/// penalty; admitting all that can be measured makes it the search for a first feasible point.
/// </summary>
internal class FeasibleFirst(Admission admission) : Handler
{
    public override Admission Admission => admission;

    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        for (var i = 0; i < order.Length; i++)
        {
            Place(i, scores.FitnessOf(i));
        }

        Sort(order);
    }
}
