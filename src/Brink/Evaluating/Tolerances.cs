using Brink.Numerics;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Evaluating;

/// <summary>Turns a given point into a repeat's: scattered, and rounded as the model's input rounds it.</summary>
internal sealed class Tolerances
{
    // With fewer distinct values on each side of the middle, a rounded draw is far from uniform.
    private const int FewestSteps = 3;

    private readonly ProblemLayout _layout;
    private readonly Scatter?[] _scatter;
    private readonly Resolution[][] _roundings;

    public Tolerances(ProblemLayout layout, IReadOnlyList<Scatter> scatter)
    {
        _layout = layout;
        Scatters = scatter.Count > 0;
        _scatter = new Scatter?[layout.Names.VariableCount];
        var roundings = (layout.Parts.Model as IRoundingModel)?.Roundings;
        _roundings = [.. _scatter.Select((_, place) => roundings?[place].ToArray() ?? [])];
        if (scatter.CountBy(each => each.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InvalidInputException($"The tolerance of '{twice}' is given twice.");
        }

        // An element's own tolerance takes the place of its array's.
        foreach (var each in scatter.OrderByDescending(each => SlotOf(each).Shape.Length))
        {
            var slot = SlotOf(each);
            _scatter.AsSpan(slot.Start, slot.Length).Fill(each.Size > 0 ? each : null);
        }

        if (Enumerable.Range(0, _scatter.Length).Select(FaultAt).FirstOrDefault(fault => fault is not null) is { } first)
        {
            throw new InvalidInputException(first);
        }
    }

    public bool Scatters { get; }

    public double[] Draw(double[] point, RandomSource random) =>
        AsWritten([.. point.Select((value, place) => DrawAt(place, value, random))]);

    public double[] AsWritten(double[] point) =>
        [.. point.Select((value, place) => RoundingAt(place, value)?.Round(value) ?? value)];

    /// <summary>Says where the draws around a point would not be what was asked for.</summary>
    public IEnumerable<string> WarningsAt(double[] point)
    {
        foreach (var (place, value) in point.Index())
        {
            var name = _layout.Space.Axes[place].Variable.Name;
            var reach = _scatter[place]?.ReachAt(value);
            if (reach == 0)
            {
                yield return $"{name} is 0, so a percentage does not scatter it. Give its tolerance as an amount.";
            }
            else if (IsWhole(place) && reach < 1)
            {
                yield return Invariant($"{name} takes whole numbers, so a tolerance of {reach:G3} does not scatter it. ")
                    + "If real parts lie between them, give it increment = 1 in place of integer.";
            }
            else if (RoundingAt(place, value)?.GapAt(value) is { } gap && reach < FewestSteps * gap)
            {
                yield return Invariant($"The simulator's input rounds {name} to steps of {gap:G3}, which is coarse beside its ")
                    + Invariant($"tolerance of {reach:G3}. Give its format more digits.");
            }
        }
    }

    // A model may count or index with a whole number, so that stays whole, with equal chances for each within reach.
    private double DrawAt(int place, double value, RandomSource random) => _scatter[place]?.ReachAt(value) switch
    {
        null => value,
        double reach when IsWhole(place) =>
            value - Math.Floor(reach) + Math.Floor(((2 * Math.Floor(reach)) + 1) * random.Uniform()),
        double reach => value + (reach * ((2 * random.Uniform()) - 1)),
    };

    private bool IsWhole(int place) => _layout.Space.Axes[place].Variable.Integer;

    private Resolution? RoundingAt(int place, double value) =>
        _roundings[place] is [] ? null : _roundings[place].MaxBy(rounding => rounding.GapAt(value));

    private Slot SlotOf(Scatter scatter) =>
        _layout.Names.Find(scatter.Name) is var slot && slot.Start < _scatter.Length ? slot
        : throw new InvalidInputException($"'{scatter.Name}' is an output. Only variables can be scattered.");

    private string? FaultAt(int place) => _layout.Space.Axes[place].Variable switch
    {
        _ when _scatter[place] is null => null,
        { Choices: not null } choice => $"'{choice.Name}' is a choice, which has no size to scatter.",
        { Binary: true } binary => $"'{binary.Name}' is binary, so it has no size to scatter.",
        var tied when IsInHardEquality(place) => $"'{tied.Name}' is part of a hard equality, which every scattered point would "
            + "miss. Scatter other variables, or make that an ordinary equality with the tolerance that it needs.",
        _ => null,
    };

    private bool IsInHardEquality(int place) => _layout.Space.Equalities is not null && _layout.Parts.Constraints
        .SelectMany(constraint => constraint.Equations?.Invoke(_layout.Names) ?? []).Any(each => each.Places.Contains(place));
}
