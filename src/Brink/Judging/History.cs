namespace Brink.Judging;

/// <summary>
/// The improvements of a run. Once there are many, those that follow closely on another are merged, so that memory stays flat.
/// </summary>
internal sealed class History
{
    private const int Capacity = 4096;

    private readonly List<Improvement> _improvements = [];
    private double _leastRatio = 1;

    public void Add(Improvement improvement)
    {
        if (_improvements.Count == Capacity)
        {
            // Spaced evenly on a log scale, half the capacity reaches well past this evaluation.
            _leastRatio = Math.Pow(1000.0 * Math.Max(2, improvement.Evaluation), 2.0 / Capacity);
            var all = ToArray();
            _improvements.Clear();
            Array.ForEach(all, Add);
        }

        if (_improvements is [.., var before, var last] && (last.Violation == 0) == (before.Violation == 0)
            && last.Evaluation <= before.Evaluation * _leastRatio)
        {
            _improvements[^1] = improvement;
        }
        else
        {
            _improvements.Add(improvement);
        }
    }

    /// <summary>Gives the latest point a better estimate.</summary>
    public void Revise(double objective, double violation) =>
        _improvements[^1] = _improvements[^1] with { Objective = objective, Violation = violation };

    public Improvement[] ToArray() => [.. _improvements];
}
