using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// Computes the compiled formulas with every output at 0, as far as that is no evaluation: all of them where the problem has a
/// model, and else those of the hard constraints.
/// </summary>
internal sealed class FreeScorer
{
    // With more outputs the formulas are long, as in a fit, and would take more time than they are worth.
    private const int MostOutputs = 500;

    private readonly ProblemLayout _layout;
    private readonly IFormulas? _formulas;
    private readonly Batch _batch;
    private readonly double[] _values;
    private readonly bool _scores;

    public FreeScorer(ProblemLayout layout, int capacity)
    {
        _layout = layout;
        var formulas = layout.Parts.Formulas?.Invoke();
        _scores = layout.Names.OutputCount is > 0 and <= MostOutputs && formulas?.AreKnown == true && !layout.IsScalarised;
        _formulas = _scores || layout.HasHardRows ? formulas : null;
        _batch = new Batch(layout, capacity);
        _values = new double[layout.Names.VariableCount];
        Array.Fill(_batch.Objective, double.NaN);
        Array.Fill(_batch.Rows, double.NaN);
    }

    /// <summary>A function's value at one of the points scored last; NaN where it is not computed.</summary>
    public double this[int point, int function] => function == 0 ? _layout.Sign * _batch.Objective[point]
        : _batch.Rows[((function - 1) * _batch.Stride) + point];

    /// <summary>Takes coordinates within the bounds, and gives roughly the operations that they took.</summary>
    public long Score(IReadOnlyList<double[]> points)
    {
        if (_formulas is null)
        {
            return 0;
        }

        _batch.Count = points.Count;
        for (var lane = 0; lane < points.Count; lane++)
        {
            _layout.Space.ValuesAt(points[lane], _values);
            _batch.Write(_batch.Values, lane, _values);
        }

        _formulas.Screen(_batch);
        if (_scores)
        {
            _formulas.Score(_batch);
        }

        return (long)points.Count * (_values.Length + _batch.OutputCount + _batch.RowCount);
    }
}
