using Brink.Problems;
using Brink.Searching;

namespace Brink.Judging;

/// <summary>A feasible point with all its numbers, which are means if it has an estimate.</summary>
/// <param name="Variables">As the model saw them.</param>
/// <param name="Outputs">What the model gave.</param>
/// <param name="Rows">The objectives' costs, and then the constraints' rows.</param>
/// <param name="Number">The evaluation that found it; 0 if it was known beforehand.</param>
/// <param name="Estimate">Its replicates, under noise.</param>
internal sealed record FrontEntry(double[] Variables, double[] Outputs, double[] Rows, long Number, IEstimate? Estimate = null);

/// <summary>
/// The front of a run with several objectives: its feasible points that no other dominates and that are beyond no worst value.
/// A run and its file both give their evaluations to one of these.
/// </summary>
internal sealed class FrontKeeper
{
    public const int MostPoints = 10_000;

    // 128 MB. A model with thousands of outputs gets a shorter front.
    private const int MostDoubles = 16 << 20;
    private const int FewestPoints = 100;

    private readonly ProblemLayout _layout;
    private readonly double[] _costs;
    private readonly double[] _worst;
    private readonly ParetoSet<FrontEntry> _draws;

    private FrontKeeper(ProblemLayout layout)
    {
        _layout = layout;
        _costs = new double[layout.ObjectiveRows];
        _worst = [.. layout.Parts.Objectives.Select(objective => objective.WorstCost)];
        var width = layout.Names.VariableCount + layout.Names.OutputCount + layout.Rows.Length;
        Limit = Math.Clamp(MostDoubles / width, FewestPoints, MostPoints);
        _draws = new(layout.ObjectiveRows, Limit);
    }

    /// <summary>The most points that it keeps.</summary>
    public int Limit { get; }

    public bool IsThinned => _draws.IsThinned;

    /// <summary>Null for a problem with one objective.</summary>
    public static FrontKeeper? For(ProblemLayout layout) => layout.ObjectiveRows > 0 ? new(layout) : null;

    /// <summary>Looks at a judged lane. The number is that of its evaluation, or 0.</summary>
    public void Take(Batch batch, int lane, long number)
    {
        if (batch.Fates[lane] != Fate.Evaluated || batch.Violation[lane] != 0)
        {
            return;
        }

        batch.Read(batch.Rows, lane, _costs);
        if (Dominance.Covers(_costs, _worst) && _draws.Admits(_costs))
        {
            _draws.Add([.. _costs],
                new(batch.Lane(batch.Values, lane), batch.Lane(batch.Outputs, lane), batch.Lane(batch.Rows, lane), number));
        }
    }

    public int Count(Confirmation confirmation) => (confirmation.IsNoisy ? Confirmed(confirmation) : _draws).Count;

    /// <summary>From the best in the first objective to the worst. Under noise, only confirmed points count.</summary>
    public IEnumerable<FrontEntry> Entries(Confirmation? confirmation) =>
        (confirmation is { IsNoisy: true } ? Confirmed(confirmation) : _draws).ToList().Select(pair => pair.Item);

    private ParetoSet<FrontEntry> Confirmed(Confirmation confirmation)
    {
        var front = new ParetoSet<FrontEntry>(_layout.ObjectiveRows, Limit);

        // Where searches have ended on the same point, the longest confirmation speaks for it.
        foreach (var estimate in confirmation.Finals.GroupBy(estimate => estimate.Variables, PointComparer.Instance)
            .Select(same => same.MaxBy(estimate => estimate.Replicates)!)
            .Where(estimate => estimate is { IsConfirmed: true, Replicates: >= Replication.Fewest }))
        {
            double[] rows = [.. estimate.Rows];
            var costs = rows[.._layout.ObjectiveRows];
            if (Dominance.Covers(costs, _worst) && front.Admits(costs))
            {
                front.Add(costs, new(estimate.Variables, [.. estimate.Outputs], rows, estimate.Number, estimate));
            }
        }

        return front;
    }
}
