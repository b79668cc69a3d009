namespace Brink.Evolution;

/// <summary>Ranks by an <see cref="EpsilonSchedule"/> that reaches 0 after a fifth of the run.</summary>
internal sealed class EpsilonLevel : Handler
{
    private const double ShareOfRun = 0.2;

    private EpsilonSchedule? _schedule;

    public double Level => _schedule?.Level ?? 0;

    public override bool IsSettled => Level == 0;

    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        _schedule ??= new(Enumerable.Range(0, scores.Count).Select(scores.FitnessOf));
        _schedule.MoveTo(stage.Progress / ShareOfRun);
        for (var i = 0; i < order.Length; i++)
        {
            Place(i, _schedule.Relax(scores.FitnessOf(i)));
        }

        Sort(order);
    }
}
