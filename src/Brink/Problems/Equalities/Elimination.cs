using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>
/// Gauss–Jordan elimination, which solves each independent equation for one variable in terms of those that stay free. A
/// variable whose range is a single value counts as a constant.
/// </summary>
internal sealed class Elimination
{
    private readonly Axis[] _axes;
    private readonly ImpliedRanges _ranges;
    private readonly int[] _places;
    private readonly ValueGrid?[] _grids;
    private readonly bool[] _isContinuous;

    // A row has a column for each of the places, and then the target.
    private readonly List<(LinearEquation Source, int Pivot, RoundedSum[] Row)> _solved = [];

    /// <summary>Throws <see cref="EqualityException"/> for the first equation that cannot be held.</summary>
    public Elimination(Axis[] axes, ImpliedRanges ranges, int[] tied, IEnumerable<LinearEquation> equations)
    {
        _axes = axes;
        _ranges = ranges;
        _places = Array.FindAll(tied, place => !ranges.IsPinned(place));
        _grids = Array.ConvertAll(_places, place => ValueGrid.Of(axes[place]));
        _isContinuous = Array.ConvertAll(_places, place => ValueGrid.IsContinuous(axes[place]));
        foreach (var equation in equations)
        {
            Add(equation);
        }
    }

    /// <summary>The equations that do not follow from earlier ones.</summary>
    public IEnumerable<LinearEquation> Independent => _solved.Select(solved => solved.Source);

    /// <summary>Each dependent variable, and an equation in which it has the coefficient 1 and the others are free.</summary>
    public IEnumerable<(int Place, LinearEquation Equation)> Solved => _solved.Select(solved =>
    {
        var columns = ColumnsIn(solved.Row);
        return (_places[solved.Pivot], solved.Source with
        {
            Places = Array.ConvertAll(columns, j => _places[j]),
            Coefficients = Array.ConvertAll(columns, j => solved.Row[j].Value),
            Target = solved.Row[^1].Value,
        });
    });

    private static void Eliminate(RoundedSum[] row, int pivot, RoundedSum[] pivotRow)
    {
        var factor = row[pivot].Value;
        for (var j = 0; factor != 0 && j < row.Length; j++)
        {
            row[j] = row[j].Plus(-factor * pivotRow[j].Value);
        }

        row[pivot] = default;
    }

    private int[] ColumnsIn(RoundedSum[] row) => [.. Enumerable.Range(0, _places.Length).Where(j => row[j].Value != 0)];

    private void Add(LinearEquation equation)
    {
        var row = new RoundedSum[_places.Length + 1];
        row[^1] = row[^1].Plus(equation.Target);
        foreach (var (place, coefficient) in equation.Places.Zip(equation.Coefficients))
        {
            var isConstant = _ranges.IsPinned(place);
            var column = isConstant ? _places.Length : Array.BinarySearch(_places, place);
            row[column] = row[column].Plus(isConstant ? -coefficient * _ranges.Least[place] : coefficient);
        }

        _solved.ForEach(solved => Eliminate(row, solved.Pivot, solved.Row));
        if (!Array.TrueForAll(row, entry => double.IsFinite(entry.Total)))
        {
            throw equation.Fault("has numbers too large or too small to compute with.");
        }

        var columns = ColumnsIn(row);
        if (columns.Length > 0)
        {
            Solve(equation, row, columns);
        }
        else if (row[^1].Value != 0)
        {
            throw equation.Fault("contradicts the hard equalities before it, or the variables that have only one value.");
        }
    }

    private void Solve(LinearEquation equation, RoundedSum[] row, int[] columns)
    {
        var pivot = ChoosePivot(equation, row, columns);
        var divisor = row[pivot].Value;
        row = Array.ConvertAll(row, entry => default(RoundedSum).Plus(entry.Value / divisor));
        _solved.ForEach(solved => Eliminate(solved.Row, pivot, row));
        _solved.Add((equation, pivot, row));
    }

    // The variable that can make up the most is the least often out of bounds, and the same choice keeps rounding errors small.
    private int ChoosePivot(LinearEquation equation, RoundedSum[] row, int[] columns)
    {
        var reals = Array.FindAll(columns, j => _isContinuous[j]);
        var candidates = reals.Length > 0 ? reals : columns.Length == 1 ? columns : FinestGrids(equation, row, columns);
        return candidates.MaxBy(j =>
        {
            var place = _places[j];
            var variable = _axes[place].Variable;
            var size = Math.Abs(row[j].Value);
            var reach = size * (_ranges.Greatest[place] - _ranges.Least[place]);
            return (reach * (variable.Scale == Scale.Log ? LogPivotShare : 1), size, variable.Start ?? 0, place);
        });
    }

    // Without a real variable, the dependent one lands on its grid only if each step of another is a whole number of its own.
    private int[] FinestGrids(LinearEquation equation, RoundedSum[] row, int[] columns)
    {
        if (Array.FindIndex(columns, j => _grids[j] is null) is >= 0 and var rounded)
        {
            throw equation.Fault($"cannot be held while a template rounds '{_axes[_places[columns[rounded]]].Variable.Name}' "
                + "to significant digits or to a narrow field. Write all of its variables with the same decimals, as in F6, "
                + "or one of them with no format.");
        }

        double[] steps = [.. columns.SelectMany(j => _grids[j]!.Gaps.Select(gap => Math.Abs(gap * row[j].Value)))];
        var finest = steps.Min();
        var pivots = Array.FindAll(
            columns, j => _grids[j]!.Gaps is [var gap] && Math.Abs(gap * row[j].Value) <= finest * (1 + WholeRatio));
        if (pivots.Length == 0 || !steps.All(step => ValueGrid.IsWhole(step / finest)))
        {
            throw equation.Fault("cannot be held, as none of its variables can make up for every step of the others. It needs "
                + "a real variable that no template rounds, or one whose term moves in even steps that divide all the other "
                + "terms' steps. Otherwise make it an ordinary equality.");
        }

        var rest = columns.Aggregate(row[^1], (sum, j) => sum.Plus(-row[j].Value * _grids[j]!.Origin));
        return ValueGrid.IsWhole(rest.Value / finest) ? pivots : throw equation.OutOfReach();
    }
}
