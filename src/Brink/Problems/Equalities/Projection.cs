using Brink.Numerics;
using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>Finds points that meet the equations and the bounds, as near to a given one as they allow.</summary>
internal sealed class Projection
{
    private readonly Axis[] _axes;
    private readonly ImpliedRanges _ranges;
    private readonly int[] _places;
    private readonly double[] _widths;
    private readonly LinearEquation[] _equations;
    private readonly double[] _norms;

    // Its unknowns are the moves from the anchor, in widths.
    private readonly QuadraticProgram _program;
    private double[] _anchor = [];

    /// <param name="axes">All the variables.</param>
    /// <param name="ranges">Their ranges.</param>
    /// <param name="places">Those that may move, in order.</param>
    /// <param name="widths">The finite scale of each of those.</param>
    /// <param name="equations">Independent ones.</param>
    public Projection(Axis[] axes, ImpliedRanges ranges, int[] places, double[] widths, LinearEquation[] equations)
    {
        _axes = axes;
        _ranges = ranges;
        _places = places;
        _widths = widths;
        _equations = equations;
        _norms = new double[equations.Length];
        _program = QuadraticProgram.WithDiagonal(Array.ConvertAll(places, _ => 1.0), equations.Length, new());
        foreach (var (i, equation) in equations.Index())
        {
            var row = new double[places.Length];
            foreach (var (place, coefficient) in equation.Places.Zip(equation.Coefficients))
            {
                if (Array.BinarySearch(places, place) is >= 0 and var j)
                {
                    row[j] = coefficient * widths[j];
                }
            }

            // Squares of the row as it is could overflow.
            var largest = row.Max(Math.Abs);
            _norms[i] = largest * Spans.Norm(Array.ConvertAll(row, entry => entry / largest));
            Array.ConvertAll(row, entry => entry / _norms[i]).CopyTo(_program.Row(i));
        }
    }

    /// <summary>A point near the middle and clear of the bounds, or else an <see cref="EqualityException"/>.</summary>
    public double[] Centre(double[] middle)
    {
        Aim(middle);
        return CentreMargins.Append(0).Any(margin => Solve(margin, _ => false)) ? Rounded()
            : throw _equations[Math.Max(0, _program.Conflict().Max() - _places.Length)].OutOfReach();
    }

    /// <summary>The point nearest to a start, in which given values move only if the others cannot make up for them.</summary>
    public double[]? Nearest(double[] start, Func<int, bool> isGiven)
    {
        Aim(start);
        return Solve(margin: 0, isGiven) || Solve(margin: 0, _ => false) ? Rounded() : null;
    }

    private void Aim(double[] anchor)
    {
        _anchor = anchor;
        for (var i = 0; i < _equations.Length; i++)
        {
            Hold(_places.Length + i, -_equations[i].MissAt(anchor) / _norms[i]);
        }
    }

    private void Hold(int limit, double value) => _program.Lower[limit] = _program.Upper[limit] = value;

    private bool Solve(double margin, Func<int, bool> stays)
    {
        foreach (var (j, place) in _places.Index())
        {
            SetLimits(j, margin);
            if (stays(place))
            {
                Hold(j, Math.Clamp(0, _program.Lower[j], _program.Upper[j]));
            }
        }

        return _program.Solve();
    }

    private void SetLimits(int j, double margin)
    {
        _program.Lower[j] = MoveTo(j, _ranges.Least[_places[j]]) + margin;
        _program.Upper[j] = MoveTo(j, _ranges.Greatest[_places[j]]) - margin;
    }

    private double MoveTo(int j, double value) => (value - _anchor[_places[j]]) / _widths[j];

    private double ValueAt(int j, double move)
    {
        var place = _places[j];
        var value = _anchor[place] + (Math.Abs(move) < RoundingShare ? 0 : move * _widths[j]);
        return Math.Clamp(value, _ranges.Least[place], _ranges.Greatest[place]);
    }

    // Rounds one variable at a time, and lets the later ones make up for it. Where that fails, the point is a forbidden one.
    private double[] Rounded()
    {
        double[] moves = [.. _program.X];
        int[] coarse = [.. Enumerable.Range(0, _places.Length).Where(j => !ValueGrid.IsContinuous(_axes[_places[j]]))];
        Array.ForEach(coarse, j => SetLimits(j, margin: 0));
        foreach (var j in coarse)
        {
            var axis = _axes[_places[j]];
            var value = ValueAt(j, moves[j]);
            var nearest = axis.Allowed(value);
            var coordinate = axis.Nearest(nearest);
            var beyond = Math.Clamp(coordinate + (Math.Sign(value - nearest) * axis.GapAt(coordinate)), axis.Lower, axis.Upper);
            if (!TryRounding(j, nearest, moves) && !TryRounding(j, axis.ValueAt(beyond), moves))
            {
                break;
            }
        }

        double[] values = [.. _anchor];
        foreach (var (j, place) in _places.Index())
        {
            values[place] = _axes[place].Allowed(ValueAt(j, moves[j]));
        }

        return values;
    }

    private bool TryRounding(int j, double value, double[] moves)
    {
        Hold(j, MoveTo(j, value));
        if (Math.Abs(_program.Lower[j] - moves[j]) < RoundingShare)
        {
            return true;
        }

        var isSolved = _program.Solve();
        if (isSolved)
        {
            _program.X.CopyTo(moves, 0);
        }

        return isSolved;
    }
}
