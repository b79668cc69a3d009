using System.Numerics;
using Brink.Judging;
using Brink.Problems;
using static System.FormattableString;
using static Brink.Results.ExplainingParameters.Conflicts;

namespace Brink.Results;

/// <summary>
/// Why no point was feasible. A set of constraints never held together if every point broke one of them, so a smallest such set
/// is a minimum hitting set of the points' broken constraints. Nothing here adds up amounts in different units.
/// </summary>
internal sealed class Conflict
{
    private readonly ProblemLayout _layout;
    private readonly Breaches _breaches;
    private readonly double[] _sizes;
    private ulong _found;
    private bool _hasRival;
    private int _trials;

    /// <param name="evidence">The run's points, of which none is feasible.</param>
    /// <param name="status">How the run ended.</param>
    public Conflict(Evidence evidence, Status status)
    {
        _layout = evidence.Layout;
        _breaches = evidence.Breaches!;
        _sizes = Array.ConvertAll(_layout.RowsOf, rows => rows.Start.Equals(rows.End) ? 1 : evidence.Scales.Of(rows.Start.Value));
        var hasEnded = status is Status.Converged or Status.Exhausted or Status.Stalled;
        if (_breaches.Count < PointsAVariable * (_layout.Space.Count + 1) && !hasEnded)
        {
            Note = Invariant($"Too few points have an answer to tell which constraints conflict: {_breaches.Count}.");
            return;
        }

        NeverMet = [.. Enumerable.Range(0, _sizes.Length).Where(c => _breaches.Least[c] > 0)];
        Members = NeverMet is [_, ..] ? [NeverMet.MaxBy(c => _breaches.Least[c] / _sizes[c])] : Smallest();
        Note = Members is [] ? "There are too many combinations of broken constraints to find a smallest set that conflicts."
            : Members is [_] ? $"{Names(NeverMet)} {(NeverMet is [_] ? "was" : "were")} never met."
            : $"{Names(Members)} never held together" + (_hasRival ? ", nor did another set as small." : ".");
        Note += hasEnded || Members is [] ? "" : " The search was cut short, and a longer one may change that.";
    }

    /// <summary>The constraints that no point met.</summary>
    public int[] NeverMet { get; } = [];

    /// <summary>A smallest set of constraints that no point met together; empty where the evidence is too thin.</summary>
    public int[] Members { get; } = [];

    /// <summary>The finding, or why there is none, as a sentence.</summary>
    public string Note { get; }

    public string Warning => $"No point was feasible. {Note}";

    /// <summary>How many points the finding rests on.</summary>
    public long Points => _breaches.Count;

    private IReadOnlyList<BreachPattern> Patterns => _breaches.Patterns ?? [];

    /// <summary>The least move of this limit alone that makes an evaluated point feasible; null if no move does.</summary>
    public double? RelaxationOf(int constraint) => MoveOf(constraint, among: ulong.MaxValue);

    /// <summary>The variables of that point; null if there is none.</summary>
    public double[]? RelaxedPointOf(int constraint) => RelaxationOf(constraint) is null ? null
        : Patterns.First(pattern => pattern.Broken == 1UL << constraint).Nearest;

    /// <summary>The least move of this limit that lets a point meet the conflict's constraints; null if none.</summary>
    public double? MoveWithinOf(int constraint) =>
        NeverMet.Contains(constraint) ? AsMove(constraint, _breaches.Least[constraint])
        : Members.Contains(constraint) ? MoveOf(constraint, Members.Aggregate(0UL, (set, c) => set | (1UL << c)))
        : null;

    private string Names(int[] constraints) => Wording.Names(constraints.Select(c => _layout.Parts.Constraints[c].Name));

    private double? MoveOf(int constraint, ulong among) => Members is [] ? null : AsMove(constraint, Patterns
        .Where(pattern => (pattern.Broken & among) == 1UL << constraint)
        .Aggregate(double.NaN, (least, pattern) => double.MinNumber(least, pattern.Least[constraint])));

    private double? AsMove(int constraint, double miss) =>
        double.IsFinite(miss) && _layout.Parts.Constraints[constraint].Kind != ConstraintKind.PassFail ? miss : null;

    private int[] Smallest()
    {
        // A constraint that was never measured is not known to be broken.
        var measured = Enumerable.Range(0, _sizes.Length).Where(c => !double.IsNaN(_breaches.Least[c]))
            .Aggregate(0UL, (set, c) => set | (1UL << c));
        ulong[] sets = [.. Patterns.Select(pattern => pattern.Broken & measured).OrderBy(BitOperations.PopCount)];
        if (sets is [] or [0, ..])
        {
            return [];
        }

        // Should the exact search run out of trials, the answer is a set from which no member can be dropped.
        _found = MembersOf(measured).Aggregate(measured, (set, c) =>
            Array.TrueForAll(sets, broken => (broken & set & ~(1UL << c)) != 0) ? set & ~(1UL << c) : set);
        Extend(0, excluded: 0, sets);
        return [.. MembersOf(_found)];
    }

    // Branch and bound on the smallest set that is not yet hit.
    private void Extend(ulong chosen, ulong excluded, ulong[] sets)
    {
        var open = Array.FindAll(sets, broken => (broken & chosen) == 0);
        var excess = BitOperations.PopCount(chosen) - BitOperations.PopCount(_found);
        if (open is [] && excess <= 0)
        {
            _hasRival = excess == 0 && (_hasRival || chosen != _found);
            _found = excess < 0 || DepthOf(chosen) > DepthOf(_found) ? chosen : _found;
        }
        else if (excess < 0 && _trials++ < MostTrials)
        {
            foreach (var c in MembersOf(open[0] & ~excluded))
            {
                Extend(chosen | (1UL << c), excluded, open);
                excluded |= 1UL << c;
            }
        }
    }

    // How far the nearest point was from meeting a set. Of equally small sets, the deepest owes least to a lack of points.
    private double DepthOf(ulong set) =>
        Patterns.Min(pattern => MembersOf(pattern.Broken & set).Max(c => pattern.Least[c] / _sizes[c]));

    private static IEnumerable<int> MembersOf(ulong set) =>
        Enumerable.Range(0, Breaches.MostConstraints).Where(c => ((set >> c) & 1) != 0);
}
