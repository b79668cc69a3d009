using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// The functions that a search models, which are more than the cost and the rows where the problem's <see cref="Structure"/> is
/// known. Function 0 is the cost. Then come the rows, each maximum's further arguments as rows of their own, and last the
/// members of pieces, which have no limits.
/// </summary>
internal sealed class Scoring
{
    // Stands for an infinite argument that a max or a min passes over, such as the safety factor of an unloaded bar.
    private const double Vast = 1e100;

    private readonly SearchSpace _space;
    private readonly Structure.Calculator? _calculator;
    private readonly int _ownCount;
    private readonly List<int> _splitFrom = [];

    // Where each of the structure's numbers belongs among the functions.
    private readonly List<(int Number, int Function, bool IsFree)> _places = [];
    private readonly double[] _numbers = [];
    private readonly double[] _variables = [];
    private readonly double[] _noOutputs = [];

    /// <param name="layout">The problem.</param>
    /// <param name="structure">Null to use none.</param>
    /// <param name="keepsPieces">Whether the search can model the members.</param>
    /// <param name="usesFreeFormulas">Whether to tell which functions are free.</param>
    public Scoring(ProblemLayout layout, Structure? structure, bool keepsPieces, bool usesFreeFormulas)
    {
        _space = layout.Space;
        _ownCount = layout.Rows.Length + 1;
        var members = structure?.Members ?? [];
        var formulas = structure?.Formulas ?? [];
        List<(int Function, Piece)> composed = [];
        for (var k = 0; k < formulas.Length; k++)
        {
            var formula = formulas[k];
            var isFurther = k > 0 && formulas[k - 1].Function == formula.Function;
            var function = isFurther ? _ownCount + _splitFrom.Count : formula.Function;
            _places.Add((members.Length + k, function, formula.IsFree));
            if (isFurther)
            {
                _splitFrom.Add(formula.Function - 1);
            }

            if (keepsPieces && formula.Piece is { } piece)
            {
                composed.Add((function, piece));
            }
        }

        FirstMember = _ownCount + _splitFrom.Count;
        var kept = keepsPieces ? members : [];
        _places = [.. _places, .. kept.Map((member, k) => (k, FirstMember + k, member.IsFree))];
        Rows = [.. layout.Rows, .. _splitFrom.Map(row => layout.Rows[row]), .. kept.Map(m => Row.Unlimited(m.IsHard))];
        Composed = [.. composed];
        IsComposed = new bool[Rows.Length + 1];
        IsFree = new bool[Rows.Length + 1];
        composed.ForEach(each => IsComposed[each.Function] = true);
        _places.ForEach(place => IsFree[place.Function] = place.IsFree && usesFreeFormulas);
        HasFreeFunctions = IsFree.AsSpan(0, FirstMember).Contains(true);
        if (structure is not null)
        {
            _calculator = structure.NewCalculator();
            _numbers = new double[members.Length + formulas.Length];
            _variables = new double[layout.Names.VariableCount];
            _noOutputs = Arrays.Filled(layout.Names.OutputCount, double.NaN);
        }
    }

    /// <summary>One for each function but the cost.</summary>
    public Row[] Rows { get; }

    /// <summary>The functions before this one are the cost and the limits.</summary>
    public int FirstMember { get; }

    /// <summary>The functions that are known pieces of members, and so need no model of their own.</summary>
    public (int Function, Piece Piece)[] Composed { get; }

    public bool[] IsComposed { get; }

    /// <summary>For each function, whether <see cref="FreeValuesAt"/> gives it.</summary>
    public bool[] IsFree { get; }

    /// <summary>Whether the cost or a limit is free.</summary>
    public bool HasFreeFunctions { get; }

    /// <summary>
    /// An evaluated point with all functions. The formulas are computed only where the gate has had them computed already.
    /// </summary>
    public Evaluation Complete(Evaluation point)
    {
        if (point.Values.Length == Rows.Length + 1)
        {
            return point;
        }

        var values = NewValues();
        point.Values.CopyTo(values, 0);
        if (!point.HasFailed)
        {
            Calculate(point.Coordinates, point.Outputs, onlyHard: point.IsForbidden);
            foreach (var (number, function, _) in _places)
            {
                var isKnown = function > 0 && (!point.IsForbidden || Rows[function - 1].Hard);
                values[function] = isKnown ? Finite(_numbers[number]) : values[function];
            }
        }

        return new(point.X, values, point.Fitness) { Coordinates = point.Coordinates, Outputs = point.Outputs };
    }

    /// <summary>The functions that need no output, at any point within the bounds; NaN for the others.</summary>
    public double[] FreeValuesAt(double[] coordinates)
    {
        var values = NewValues();
        Calculate(coordinates, _noOutputs, onlyHard: false);
        foreach (var (number, function, isFree) in _places)
        {
            values[function] = isFree ? _numbers[number] : double.NaN;
        }

        return values;
    }

    /// <summary>The multipliers of the problem's own rows, from those of all functions.</summary>
    public double[] RowPrices(double[] multipliers)
    {
        var prices = multipliers[1.._ownCount];
        for (var k = 0; k < _splitFrom.Count; k++)
        {
            prices[_splitFrom[k]] += multipliers[_ownCount + k];
        }

        return prices;
    }

    private static double Finite(double value) => double.IsInfinity(value) ? Math.CopySign(Vast, value) : value;

    private double[] NewValues()
    {
        var values = new double[Rows.Length + 1];
        Array.Fill(values, double.NaN);
        return values;
    }

    private void Calculate(double[] coordinates, double[] outputs, bool onlyHard)
    {
        _space.ValuesAt(coordinates, _variables);
        _calculator!(_variables, outputs.Length == _noOutputs.Length ? outputs : _noOutputs, onlyHard, _numbers);
    }
}
