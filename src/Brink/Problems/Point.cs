using System.Collections;
using Brink.Problems;

namespace Brink;

/// <summary>
/// The variables of one point, read by position from 0 or by name. The objective and the constraints can also read the
/// model's outputs by name. A point handed to a delegate is reused afterwards, so keep <see cref="ToArray"/> instead of it.
/// </summary>
public sealed class Point : IReadOnlyList<double>
{
    private const int MostShown = 20;

    private readonly NameTable _names;
    private Batch? _batch;
    private int _lane;
    private int _seed;

    internal Point(NameTable names)
    {
        _names = names;
        Variables = new double[names.VariableCount];
        Outputs = new Outputs(names);
    }

    /// <summary>The number of variables, counting each element of an array.</summary>
    public int Count => Variables.Length;

    /// <summary>
    /// What a random model should seed its generator with, so that the run can be repeated: from 1 to 2³¹ − 1. Replicates get
    /// different seeds, and points that are being compared may share one. It is 0 where the point is not one evaluation, as in
    /// a result or a hard constraint.
    /// </summary>
    public int Seed
    {
        get => _batch?.SeedOf(_lane) ?? _seed;
        internal set => (_batch, _seed) = (null, value);
    }

    internal double[] Variables { get; }

    internal Outputs Outputs { get; }

    /// <summary>Whether it is shown to hard constraints, and so has no outputs yet.</summary>
    internal bool IsBeingScreened { get; init; }

    private double[] OutputValues => !IsBeingScreened ? Outputs.Values
        : throw new InvalidInputException("A hard constraint is checked before the model runs, so it cannot use an output.");

    /// <summary>The variable at a position, in the order of declaration from 0.</summary>
    public double this[int index] =>
        (uint)index < (uint)Variables.Length ? Variables[index] : throw NameTable.NoVariableAt(index);

    /// <summary>The variable or output of a name. An array's elements are named from 1, as in "x[1]".</summary>
    public double this[string name] => At(_names.PlaceOf(name));

    /// <summary>The label of a choice. As a number, a choice is its label's place in the list, from 1.</summary>
    public string Choice(string name) =>
        LabelAt(_names.PlaceOf(name)) ?? throw new InvalidInputException($"'{name}' is a number, not a choice.");

    /// <summary>The member of an enum that a choice's label names.</summary>
    public TEnum Choice<TEnum>(string name)
        where TEnum : struct, Enum => Choice(name) is var label && Enum.IsDefined(typeof(TEnum), label) ? Enum.Parse<TEnum>(label)
        : throw new InvalidInputException($"'{name}' is '{label}', which is not a member of {typeof(TEnum).Name}.");

    /// <summary>All elements of an array of variables or outputs. A matrix comes row by row, and "x[2]" names a row.</summary>
    public ReadOnlySpan<double> Array(string name) => _names.Find(name) is var slot && slot.Start < Count
        ? Variables.AsSpan(slot.Start, slot.Length)
        : OutputValues.AsSpan(slot.Start - Count, slot.Length);

    /// <summary>All variables, in order.</summary>
    public ReadOnlySpan<double> AsSpan() => Variables;

    /// <summary>A copy of the variables.</summary>
    public double[] ToArray() => [.. Variables];

    /// <summary>The first 20 variables with their names, for people.</summary>
    public override string ToString() => string.Join(", ", Variables.Take(MostShown)
        .Select((value, i) => FormattableString.Invariant($"{_names.NameAt(i)} = {LabelAt(i) ?? (object)value}")))
        + (Count > MostShown ? ", ..." : "");

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)Variables).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A copy of some variables, with no outputs.</summary>
    internal static Point Of(NameTable names, double[] variables)
    {
        var point = new Point(names);
        variables.CopyTo(point.Variables, 0);
        return point;
    }

    /// <summary>Lets <see cref="Seed"/> be a lane's, at no cost to a model that never reads it.</summary>
    internal void TakeSeedFrom(Batch batch, int lane)
    {
        _lane = lane;
        if (_batch != batch)
        {
            _batch = batch;
        }
    }

    /// <summary>The label at a place among the variables followed by the outputs; null unless that is a choice.</summary>
    internal string? LabelAt(int place) => _names.LabelOf(place, At(place));

    /// <summary>The value at a place among the variables followed by the outputs.</summary>
    internal double At(int place) => place < Count ? Variables[place] : OutputValues[place - Count];
}
