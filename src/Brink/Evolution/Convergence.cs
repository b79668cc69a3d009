using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// Says when a strategy has nothing more to gain: its steps are too small to matter, or two spells of generations in a row
/// did no better than the spell before them. No test depends on the objective's unit.
/// </summary>
internal sealed class Convergence(Dimension[] dimensions, StepSizes sizes, int offspring)
{
    private const double Precision = 1e-12;
    private const double SmallestStep = 1e-20;
    private const double RunawayFactor = 1e25;
    private const int MostIdleSpells = 2;

    // A small pool needs more generations to show the same progress.
    private readonly int _spellLength = (30 + (2 * dimensions.Length)) * Math.Max(1, 50 / offspring);
    private readonly bool _isAllReal = !Array.Exists(dimensions, dimension => dimension.IsDiscrete);
    private Fitness _earlier = Fitness.Worst;
    private Fitness _best = Fitness.Worst;
    private int _age;
    private int _idleSpells;

    public void Reset() => (_earlier, _best, _age, _idleSpells) = (Fitness.Worst, Fitness.Worst, 0, 0);

    /// <summary>The gate watches feasible points only, but a penalty can lose its hold on infeasible ones.</summary>
    public bool HasRunAway(Population parents)
    {
        var point = parents.Point(0);
        for (var i = 0; i < point.Length; i++)
        {
            if (Math.Abs(point[i] - dimensions[i].Start) > RunawayFactor * Math.Max(1, dimensions[i].Width))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Call it once a generation.</summary>
    public bool IsReached(Population parents, bool isRankingSettled)
    {
        if (!isRankingSettled)
        {
            Reset();
            return false;
        }

        var leader = parents.Scores.FitnessOf(0);
        _best = leader.IsBetterThan(_best) ? leader : _best;
        if (++_age == _spellLength)
        {
            var hasGained = _best.Tier != _earlier.Tier ? _best.Tier < _earlier.Tier
                : IsClearlyBelow(_best.Violation, _earlier.Violation)
                    || (_best.Violation <= _earlier.Violation && IsClearlyBelow(_best.Cost, _earlier.Cost));
            (_idleSpells, _earlier, _best, _age) = (hasGained ? 0 : _idleSpells + 1, _best, Fitness.Worst, 0);
        }

        return _idleSpells >= MostIdleSpells || (_isAllReal && HaveStepsVanished(parents));
    }

    private static bool IsClearlyBelow(double value, double earlier) => value + (Precision * Math.Abs(value)) < earlier;

    private bool HaveStepsVanished(Population parents)
    {
        for (var parent = 0; parent < parents.Count; parent++)
        {
            var point = parents.Point(parent);
            var genes = parents.Genes(parent);
            for (var i = 0; i < point.Length; i++)
            {
                if (genes[sizes.GeneOf(i)] > SmallestStep + (Precision * Math.Abs(point[i]) / dimensions[i].Step))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
