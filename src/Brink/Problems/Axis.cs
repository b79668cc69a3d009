namespace Brink.Problems;

/// <summary>
/// Maps a variable's values to the coordinate in which solvers search: the value itself, its logarithm,
/// or a whole-numbered position on a grid or in a list.
/// </summary>
internal sealed class Axis
{
    // Beyond this a decimal has too few digits left to keep a grid exact.
    private const double LargestDecimal = 1e12;

    private readonly double[]? _list;
    private readonly double _origin;
    private readonly double _increment;
    private readonly bool _isLog;

    private Axis(Variable variable)
    {
        Variable = variable;
        if (variable.Listed is { } values)
        {
            _list = [.. values.Where(value => value >= variable.Min && value <= variable.Max).Distinct().Order()];
            (Lower, Upper, IsDiscrete) = (0, _list.Length - 1, true);
        }
        else if (variable.Integer || variable.Increment is not null)
        {
            _increment = variable.Increment ?? 1;
            var min = variable.Integer ? Math.Ceiling(variable.Min) : variable.Min;
            _origin = variable.Increment is not null && double.IsFinite(min) ? min : 0;
            IsDiscrete = true;
            Lower = Math.Ceiling((min - _origin) / _increment) + 0.0;
            Upper = Math.Round((variable.Max - _origin) / _increment);
            Upper -= double.IsFinite(Upper) && GridValue(Upper) > variable.Max + (1e-9 * _increment) ? 1 : 0;
        }
        else
        {
            _isLog = variable.Scale == Scale.Log;
            (Lower, Upper) = (CoordinateOf(variable.Min), CoordinateOf(variable.Max));
        }
    }

    public Variable Variable { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Whether coordinates are whole numbers.</summary>
    public bool IsDiscrete { get; }

    /// <summary>Whether it is a choice, so that no value lies between or nearer to others.</summary>
    public bool IsUnordered => Variable.Choices is not null;

    public bool IsFixed => Lower == Upper;

    /// <summary>Whether the coordinate is the value, with nothing to convert or round.</summary>
    public bool IsPlain => !IsDiscrete && !_isLog && Variable.Resolution is null && !IsFixed;

    public bool IsEmpty => Lower > Upper || (double.IsFinite(Lower) && ValueAt(Lower) is var least
        && (least < Variable.Min || least > Variable.Max));

    public static Axis Of(Variable variable) => new(variable);

    /// <summary>The value at a coordinate that lies within the bounds, and is whole if the axis is discrete.</summary>
    public double ValueAt(double coordinate)
    {
        var min = Variable.Min;
        var max = Variable.Max;
        var value = _list is not null ? _list[(int)coordinate]
            : IsDiscrete ? GridValue(coordinate)
            : !_isLog ? coordinate
            : coordinate == Lower ? min
            : coordinate == Upper ? max
            : Variable.Start is { } start && coordinate == Math.Log(start) ? start
            : Math.Exp(coordinate);
        return AsWritten(Math.Clamp(value, min, max));
    }

    /// <summary>A value within the bounds, rounded as a simulator's input rounds it.</summary>
    public double AsWritten(double value) => Variable.Resolution?.RoundWithin(value, Variable.Min, Variable.Max) ?? value;

    /// <summary>The coordinate of the allowed value that is nearest to this one.</summary>
    public double Nearest(double value) =>
        Math.Clamp(IsDiscrete ? Math.Round(CoordinateOf(value)) : CoordinateOf(value), Lower, Upper);

    /// <summary>The allowed value that is nearest to this one.</summary>
    public double Allowed(double value) =>
        IsDiscrete ? ValueAt(Nearest(value)) : AsWritten(Math.Clamp(value, Variable.Min, Variable.Max));

    /// <summary>Whether the variable can take this value, give or take the rounding of a typed grid point.</summary>
    public bool Allows(double value) => value >= Variable.Min && value <= Variable.Max
        && (!IsDiscrete || Math.Abs(ValueAt(Nearest(value)) - AsWritten(value)) <= 1e-9 * _increment);

    /// <summary>The change of coordinate that moves the value up by about this much.</summary>
    public double StepAt(double coordinate, double step) =>
        _list is not null ? step * Upper / (_list[^1] - _list[0])
        : IsDiscrete ? step / _increment
        : _isLog ? Math.Log(1 + (step / Math.Exp(coordinate)))
        : step;

    /// <summary>The least change of coordinate that the model can see here; 0 where nothing rounds.</summary>
    public double GapAt(double coordinate) => IsDiscrete ? 1
        : Variable.Resolution is { } resolution ? StepAt(coordinate, resolution.GapAt(ValueAt(coordinate)))
        : 0;

    private double CoordinateOf(double value)
    {
        if (_list is null)
        {
            return IsDiscrete ? (value - _origin) / _increment : _isLog ? Math.Log(value) : value;
        }

        var found = Array.BinarySearch(_list, value);
        var above = found >= 0 ? found : Math.Min(~found, _list.Length - 1);
        return above > 0 && value - _list[above - 1] < _list[above] - value ? above - 1 : above;
    }

    // Decimal arithmetic makes 0.1 + 2 × 0.1 the 0.3 that the user has in mind.
    private double GridValue(double position)
    {
        var value = _origin + (position * _increment);
        return double.IsInteger(_increment) && double.IsInteger(_origin) ? value
            : Math.Max(Math.Abs(value), Math.Max(Math.Abs(_origin), _increment)) < LargestDecimal
                && _increment > 1 / LargestDecimal
                && (double)(decimal)_origin == _origin && (double)(decimal)_increment == _increment
                ? (double)((decimal)_origin + ((decimal)position * (decimal)_increment))
            : value;
    }
}
