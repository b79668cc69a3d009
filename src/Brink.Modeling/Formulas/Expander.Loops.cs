using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas;

/// <summary>One turn of a "for" part.</summary>
/// <param name="Counter">The counter's value, or the position in the array that the part runs through.</param>
/// <param name="Condition">The node of a filter that is only known at each point; null if the turn always counts.</param>
/// <param name="Turns">How many turns there are, before any filter.</param>
/// <param name="Keys">The labels of the table that the part runs through, if it is one.</param>
internal readonly record struct LoopStep(int Counter, int? Condition, long Turns, Labels? Keys);

internal sealed partial class Expander
{
    private int? _outermostLoop;

    // How often the part in hand is sure to be written out, so that a vast double sum is refused before it is begun.
    private double _sureRepeats = 1;

    /// <summary>Runs the body for each combination of the counters. It gets the innermost, and all filters joined.</summary>
    public void Repeat(List<Loop> loops, Action<LoopStep> body, int level = 0, int? outer = null)
    {
        foreach (var step in Steps(loops[level]))
        {
            var condition = outer is { } first && step.Condition is { } second ? _graph.Select(first, second, _graph.Constant(0))
                : outer ?? step.Condition;
            if (level + 1 < loops.Count)
            {
                Repeat(loops, body, level + 1, condition);
            }
            else
            {
                body(step with { Condition = condition });
            }
        }
    }

    /// <summary>Gives the counter each value in turn that the filter does not rule out.</summary>
    public IEnumerable<LoopStep> Steps(Loop loop)
    {
        if (PlaceOfLocal(loop.Counter.Name) >= 0)
        {
            throw Error(loop.Counter,
                $"The counter {Location.Quote(loop.Counter.Name)} is already in use here. Give this one another name.");
        }

        var (readsBefore, repeatsBefore, outermostBefore) = (_localReads, _sureRepeats, _outermostLoop);
        var (from, to, array) = ExtentOf(loop);
        var count = Math.Max(0, (long)to - from + 1);
        _outermostLoop ??= loop.Counter.At;
        _sureRepeats = (_localReads == readsBefore ? repeatsBefore : 1) * count;
        Spend(Math.Max(count, _sureRepeats > InputLimits.ExpandedSize ? InputLimits.ExpandedSize : 0), loop.Counter.At);
        _sureRepeats = loop.Filter is null ? _sureRepeats : 1;
        _locals.Add(default);
        for (var i = from; i <= to; i++)
        {
            _locals[^1] = new(loop.Counter.Name, i, array.Items?[i - 1]);
            int? condition = loop.Filter is null ? null : NodeOf(loop.Filter);
            if ((condition is { } node ? _graph.ConstantOf(node) : 1) is not 0 and var known)
            {
                yield return new(i, known is null or double.NaN ? condition : null, count, array.Labels);
            }
        }

        _locals.RemoveAt(_locals.Count - 1);
        (_sureRepeats, _outermostLoop) = (repeatsBefore, outermostBefore);
    }

    private (int From, int To, Value Array) ExtentOf(Loop loop)
    {
        if (loop.To is null)
        {
            var array = ValueOf(loop.From);
            var items = array.Items
                ?? throw Error(loop.From, "This is one number. After 'in' stands a range such as 1..n, or an array.");
            return (1, items.Length, array);
        }

        var (from, to) = (Bound(loop.From), Bound(loop.To));
        if (_locals.Count == 0 && to < from - 1)
        {
            scope.Warn(formula.At(loop.From.At), "This range is empty, because ranges only count upward.");
        }

        return (from, to, default);
    }

    private int Bound(Syntax syntax) => _graph.ConstantOf(NodeOf(syntax)) switch
    {
        null => throw Error(
            syntax, "The ends of a range cannot depend on a variable or an output. Use a fixed range, and if(...) in the term."),
        { } end when double.IsInteger(end) && Math.Abs(end) < int.MaxValue => (int)end,
        { } end when double.IsInteger(end) =>
            throw Error(syntax, $"This range is too large: the limit is {InputLimits.Show(InputLimits.ExpandedSize)} terms."),
        { } end => throw Error(syntax, $"The ends of a range must be whole numbers, and this is {TypedNumber.Text(end)}."),
    };
}
