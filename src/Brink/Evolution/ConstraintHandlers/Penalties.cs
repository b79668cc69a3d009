using Brink.Searching;

namespace Brink.Evolution;

/// <summary>Ranks by cost plus a penalty. Parents that compete again are scored anew, under the weight of the day.</summary>
internal abstract class Penalty : Handler
{
    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        for (var i = 0; i < order.Length; i++)
        {
            // Forbidden points all have an infinite value, and come in the order of their violations.
            var tieBreak = scores.Tiers[i] == Tier.Forbidden ? scores.Violation[i] : scores.Cost[i];
            Place(i, scores.Cost[i] + PenaltyOf(scores, i, stage), tieBreak);
        }

        Sort(order);
    }

    protected abstract double PenaltyOf(Scores scores, int index, Stage stage);
}

/// <summary>After Homaifar, Lai and Qi: Σ R v², where R rises by bands of violation.</summary>
internal sealed class StaticPenalty : Penalty
{
    protected override double PenaltyOf(Scores scores, int index, Stage stage)
    {
        var penalty = 0.0;
        foreach (var v in scores.Violations(index))
        {
            penalty += v * v * (v <= 0.1 ? 1e4 : v <= 1 ? 1e5 : 1e6);
        }

        return penalty;
    }
}

/// <summary>Joines and Houck: (Ct)² Σ v² in generation t, with C = ½.</summary>
internal sealed class DynamicPenalty : Penalty
{
    protected override double PenaltyOf(Scores scores, int index, Stage stage) =>
        0.25 * stage.Generation * stage.Generation * scores.SquaredViolation(index);
}

/// <summary>
/// After Michalewicz and Attia: Σ v² / 2τ, where τ falls tenfold after each twentieth of the run, from 1 to 1e-6.
/// </summary>
internal sealed class AnnealingPenalty : Penalty
{
    private const int StagesInARun = 20;

    private static readonly double[] Temperatures = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

    private double _temperature = Temperatures[0];

    public override bool IsSettled => _temperature == Temperatures[^1];

    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        _temperature = Temperatures[(int)Math.Min(stage.Progress * StagesInARun, Temperatures.Length - 1)];
        base.Rank(scores, order, stage);
    }

    protected override double PenaltyOf(Scores scores, int index, Stage stage) =>
        scores.SquaredViolation(index) / (2 * _temperature);
}

/// <summary>
/// After Bean and Hadj-Alouane: W Σ v². W starts at 1, is halved when the best point has been feasible for five generations,
/// and is tripled when it has been infeasible for five.
/// </summary>
internal sealed class AdaptivePenalty : Penalty
{
    private const int Patience = 5;

    // Positive for feasible leaders, and negative for infeasible ones.
    private int _streak;

    public double Weight { get; private set; } = 1;

    public override void Rank(Scores scores, Span<int> order, Stage stage)
    {
        base.Rank(scores, order, stage);
        _streak = scores.Violation[order[0]] == 0 ? Math.Clamp(_streak + 1, 1, Patience) : Math.Clamp(_streak - 1, -Patience, -1);
        Weight = Math.Clamp(_streak == Patience ? Weight / 2 : _streak == -Patience ? Weight * 3 : Weight, 1e-100, 1e100);
    }

    protected override double PenaltyOf(Scores scores, int index, Stage stage) => Weight * scores.SquaredViolation(index);
}
