using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// After Mezura-Montes and Coello: feasible points come first, by cost, and then the others, by violation. Each survivor but
/// the best gives way, with a chance of 3%, to the best infeasible point left. Equalities get a band that closes by mid-run.
/// </summary>
internal sealed class FeasibilityRules(Row[] rows, RandomSource random) : Handler
{
    private const double InfeasibleChance = 0.03;
    private const double ShareOfRun = 0.5;
    private const double LastWidth = 1e-9;

    private double[]? _firstBands;
    private double _width = 1;

    public override bool IsSettled => _width == 0;

    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        _firstBands ??= FirstBands(scores);
        var isOpen = stage.Progress < ShareOfRun && _firstBands.AsSpan().ContainsAnyExcept(0);
        _width = isOpen ? Math.Pow(LastWidth, stage.Progress / ShareOfRun) : 0;
        var feasible = 0;
        for (var i = 0; i < order.Length; i++)
        {
            var fitness = scores.FitnessOf(i);
            if (isOpen && fitness.Tier == Tier.Measured)
            {
                fitness = fitness with { Violation = PastBands(scores.Violations(i), _firstBands) };
            }

            feasible += fitness.Violation == 0 ? 1 : 0;
            Place(i, fitness);
        }

        Sort(order);
        var (place, outsider) = (Math.Min(feasible, stage.Survivors) - 1, Math.Max(feasible, stage.Survivors));
        for (var draw = 0; draw < stage.Survivors && place > 0 && outsider < order.Length; draw++)
        {
            if (random.Uniform() < InfeasibleChance && double.IsFinite(scores.Cost[order[outsider]]))
            {
                (order[place], order[outsider]) = (order[outsider], order[place]);
                (place, outsider) = (place - 1, outsider + 1);
            }
        }
    }

    private double PastBands(ReadOnlySpan<double> violations, double[] bands)
    {
        var sum = 0.0;
        for (var j = 0; j < violations.Length; j++)
        {
            sum += Math.Max(0, violations[j] - (_width * bands[j]));
        }

        return sum;
    }

    // Each equality's band starts at its median violation.
    private double[] FirstBands(Scores scores) =>
    [
        .. rows.Select((row, j) => row.Kind != ConstraintKind.Equality ? 0
            : Enumerable.Range(0, scores.Count).Select(i => Math.Min(scores.Violations(i)[j], 1e300))
                .Order().ElementAt(scores.Count / 2)),
    ];
}
