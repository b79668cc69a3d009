using Brink.Numerics;
using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>
/// The part of the coordinates' box in which the dependent variables are within their bounds. For n shares it is 1/(n − 1)! of
/// the box, so the box gives no start, no steps and no random points.
/// </summary>
internal sealed class AllowedRegion
{
    private readonly Axis[] _axes;
    private readonly HardEqualities _equalities;
    private readonly double[] _centre;
    private readonly double[] _start;

    // For each variable, the dependent ones that fall as it rises, and how fast.
    private readonly ILookup<int, (DependentVariable Dependent, double Slope)> _effects;

    /// <summary>Throws <see cref="EqualityException"/> if the region is empty.</summary>
    public AllowedRegion(Axis[] axes, HardEqualities equalities)
    {
        _axes = axes;
        _equalities = equalities;
        _effects = equalities.Dependents.Where(dependent => dependent.Bounds.Length > 0)
            .SelectMany(dependent => dependent.Others.Places.Select(
                (place, k) => (Place: place, Effect: (dependent, dependent.Others.Coefficients[k]))))
            .ToLookup(term => term.Place, term => term.Effect);

        var ranges = equalities.Ranges;
        var places = Array.FindAll(equalities.Tied, place => !ranges.IsPinned(place));
        var widths = new double[places.Length];
        double[] middle = [.. ranges.Least];
        foreach (var (j, place) in places.Index())
        {
            var axis = axes[place];
            var window = Narrowed(place, axis.Variable.Start);
            widths[j] = axis.ValueAt(window.WindowUpper) - axis.ValueAt(window.WindowLower);
            middle[place] = axis.Variable.Scale == Scale.Log && !axis.IsDiscrete
                ? axis.ValueAt((window.WindowLower + window.WindowUpper) / 2)
                : axis.ValueAt(window.WindowLower) + (widths[j] / 2);
        }

        _centre = _start = middle;
        if (equalities.Independent.Length > 0)
        {
            var projection = new Projection(axes, ranges, places, widths, equalities.Independent);
            _centre = _start = projection.Centre(middle);
            if (Array.Exists(places, HasStart))
            {
                double[] wanted = [.. _centre];
                Array.ForEach(places, place => wanted[place] = axes[place].Variable.Start ?? wanted[place]);
                _start = projection.Nearest(wanted, HasStart) ?? _centre;
            }
        }
    }

    /// <summary>The coordinate of a free variable that the equalities name.</summary>
    public Dimension Describe(int place)
    {
        var axis = _axes[place];
        var dimension = Narrowed(place, _start[place]);
        if (axis.Variable.InitialStep is not null)
        {
            return dimension;
        }

        // Independent steps in k variables add up to √k times one of them.
        var step = _effects[place].Select(effect => StepInRooms * RoomOf(effect.Dependent)
            / (Math.Abs(effect.Slope) * Math.Sqrt(effect.Dependent.Others.Places.Length)))
            .Where(room => room > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        var coordinate = axis.Nearest(_centre[place]);
        var visible = Math.Max(axis.StepAt(coordinate, step), axis.GapAt(coordinate));
        return dimension with { Step = Math.Min(dimension.Step, visible) };
    }

    /// <summary>
    /// Replaces a forbidden random point by a nearly uniform one of the region, and says whether it did. It walks from the
    /// centre, drawing one coordinate at a time from all that the others allow (a Gibbs sampler).
    /// </summary>
    public bool Redraw(SearchSpace space, Span<double> x, RandomSource random)
    {
        var values = new double[_axes.Length];
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = space.Dimensions[i].IsDiscrete ? Math.Round(x[i]) : x[i];
        }

        space.ValuesAt(x, values);
        if (Array.TrueForAll(_equalities.Dependents, dependent => dependent.IsWithinBounds(values)))
        {
            return false;
        }

        _centre.CopyTo(values, 0);
        int[] moving = [.. Enumerable.Range(0, x.Length).Where(i => _effects.Contains(space.VariableOf[i]))];
        foreach (var i in moving)
        {
            x[i] = _axes[space.VariableOf[i]].Nearest(values[space.VariableOf[i]]);
        }

        for (var move = 0; move < WalkSweeps * moving.Length; move++)
        {
            // Each sweep takes the coordinates in a new order.
            var turn = move % moving.Length;
            var drawn = turn + random.Below(moving.Length - turn);
            (moving[turn], moving[drawn]) = (moving[drawn], moving[turn]);
            var i = moving[turn];
            x[i] = Move(space.VariableOf[i], space.Dimensions[i], values, random) ?? x[i];
        }

        return true;
    }

    private bool HasStart(int place) => _axes[place].Variable.Start is not null;

    private Dimension Narrowed(int place, double? start)
    {
        var axis = _axes[place];
        var least = Math.Max(_equalities.Ranges.Least[place], axis.Variable.Min);
        var greatest = Math.Min(_equalities.Ranges.Greatest[place], axis.Variable.Max);
        return SearchSpace.Describe(axis, axis.Nearest(least), axis.Nearest(greatest), start);
    }

    private double RoomOf(DependentVariable dependent) =>
        dependent.Bounds.Min(bound => bound.Side * (bound.Value - _centre[dependent.Place]));

    // The new coordinate; null if the draw is rounded to a value that is not allowed.
    private double? Move(int place, Dimension dimension, double[] values, RandomSource random)
    {
        var least = double.NegativeInfinity;
        var greatest = double.PositiveInfinity;
        foreach (var (dependent, slope) in _effects[place])
        {
            var toLeast = (values[dependent.Place] - dependent.Least) / slope;
            var toGreatest = (values[dependent.Place] - dependent.Greatest) / slope;
            least = Math.Max(least, values[place] + Math.Min(toLeast, toGreatest));
            greatest = Math.Min(greatest, values[place] + Math.Max(toLeast, toGreatest));
        }

        var axis = _axes[place];
        var line = dimension with
        {
            WindowLower = Math.Max(dimension.WindowLower, axis.Nearest(Math.Max(least, axis.Variable.Min))),
            WindowUpper = Math.Min(dimension.WindowUpper, axis.Nearest(Math.Min(greatest, axis.Variable.Max))),
        };
        if (!(line.Width > 0))
        {
            return null;
        }

        var coordinate = line.Sample(random.Uniform());
        var value = axis.ValueAt(coordinate);
        var slack = WholeRatio * Math.Abs(value - values[place]);
        if (value < least - slack || value > greatest + slack)
        {
            return null;
        }

        foreach (var (dependent, slope) in _effects[place])
        {
            values[dependent.Place] -= slope * (value - values[place]);
        }

        values[place] = value;
        return coordinate;
    }
}
