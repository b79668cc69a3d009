namespace Brink.Modeling.Formulas;

/// <summary>A function that joins any number of values into one.</summary>
internal enum Fold
{
    Sum,
    Product,
    Min,
    Max,
    Mean,
    Norm,
}

/// <summary>Joins terms from the left, with the graph's plain operations, so that their structure stays in view.</summary>
internal sealed class Total(Graph graph, Fold fold)
{
    private int? _joined;
    private int _sureCount;
    private int? _filteredCount;

    private (Op Op, double Neutral) Rule => fold switch
    {
        Fold.Product => (Op.Multiply, 1),
        Fold.Min => (Op.Min, double.PositiveInfinity),
        Fold.Max => (Op.Max, double.NegativeInfinity),
        _ => (Op.Add, 0),
    };

    /// <summary>Adds a term. With a condition, it counts only at points where that is true.</summary>
    public void Include(int term, int? condition = null)
    {
        term = fold == Fold.Norm ? graph.Apply(Op.Multiply, term, term) : term;
        if (condition is { } filter)
        {
            term = graph.Select(filter, term, graph.Constant(Rule.Neutral));
            _filteredCount = fold != Fold.Mean ? null
                : Join(_filteredCount, graph.Select(filter, graph.Constant(1), graph.Constant(0)));
        }
        else
        {
            _sureCount++;
        }

        _joined = Join(_joined, term);
    }

    /// <summary>Null if there were no terms and the function needs some.</summary>
    public int? Result() => (_joined, fold) switch
    {
        (null, Fold.Min or Fold.Max or Fold.Mean) => null,
        (null, _) => graph.Constant(Rule.Neutral),
        ({ } sum, Fold.Mean) => graph.Apply(Op.Divide, sum, Join(_filteredCount, graph.Constant(_sureCount))),
        ({ } squares, Fold.Norm) => graph.Apply(Op.Sqrt, squares),
        _ => _joined,
    };

    private int Join(int? earlier, int term) => earlier is { } node ? graph.Apply(Rule.Op, node, term) : term;
}
