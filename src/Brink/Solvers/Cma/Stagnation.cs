namespace Brink.Solvers.Cma;

/// <summary>
/// Watches each generation's best value for signs that a run is over. Its tests are relative, so units do not matter.
/// </summary>
internal sealed class Stagnation(int dimensions, int offspring)
{
    // Relative changes under which a value counts as the same, and a median as no lower.
    private const double Flat = 1e-13;
    private const double Creep = 1e-7;

    // In generations, after the stopping rules TolFun and Stagnation of Hansen's tutorial (arXiv 1604.00772).
    private readonly int _shortSpan = 10 + (30 * dimensions / offspring);
    private readonly int _longSpan = 100 + (int)(100 * Math.Pow(dimensions, 1.5) / offspring);
    private readonly List<double> _values = [];
    private double _anchor = double.NaN;
    private int _flatGenerations;
    private (double Median, double Range) _last = (double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Gives true when the values have stopped changing, or have long neither fallen nor drawn together.</summary>
    public bool IsReachedWith(double best)
    {
        var isFlat = Math.Abs(best - _anchor) <= Flat * Math.Abs(best);
        _anchor = isFlat ? _anchor : best;
        _flatGenerations = isFlat ? _flatGenerations + 1 : 0;
        _values.Add(best);
        if (_values.Count < _longSpan)
        {
            return _flatGenerations >= _shortSpan;
        }

        // A penalised value may approach its limit from below, so a narrowing range is progress too.
        _values.Sort();
        var before = _last;
        var quarter = _longSpan / 4;
        _last = (_values[2 * quarter], _values[3 * quarter] - _values[quarter]);
        _values.Clear();
        return !(_last.Median + (Creep * Math.Abs(_last.Median)) < before.Median || _last.Range < before.Range / 2);
    }
}
