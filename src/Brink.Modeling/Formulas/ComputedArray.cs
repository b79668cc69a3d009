using Brink.Modeling.Formulas.Parsing;

namespace Brink.Modeling.Formulas;

/// <summary>
/// The array that a formula and its "for" parts give, with a level for each part. It grows an element at a time, and only in
/// order. So an element can read earlier ones, here or in another such array, and a long recurrence makes no deep stack.
/// </summary>
/// <param name="expander">Holds the counters between steps, so it must do nothing else until the array is whole.</param>
/// <param name="syntax">The formula and its "for" parts.</param>
/// <param name="level">The "for" part that this array or row runs through.</param>
internal sealed class ComputedArray(Expander expander, ComputedArraySyntax syntax, int level = 0)
{
    private readonly IEnumerator<LoopStep> _steps = expander.Steps(syntax.Loops[level]).GetEnumerator();
    private readonly List<string> _keys = [];

    /// <summary>The elements or rows that are complete.</summary>
    public List<Value> Items { get; } = [];

    /// <summary>The row that follows them, once it is begun.</summary>
    public ComputedArray? Row { get; private set; }

    /// <summary>The array, once it is complete.</summary>
    public Value? Whole { get; private set; }

    /// <summary>The length that it will have, once it is begun and if no filter can shorten it.</summary>
    public long? Length { get; private set; }

    /// <inheritdoc cref="Value.IsRenumbered"/>
    public bool IsRenumbered { get; private set; }

    /// <summary>Whether an element is being worked out, so that no later one can be.</summary>
    public bool IsBusy { get; private set; }

    public Value Complete()
    {
        while (Whole is null)
        {
            Advance();
        }

        return Whole.Value;
    }

    /// <summary>Adds one element, or begins or ends a row, or ends the array.</summary>
    public void Advance()
    {
        IsBusy = true;
        if (Row is not null)
        {
            Row.Advance();
            if (Row.Whole is { } row)
            {
                Items.Add(row);
                Row = null;
            }
        }
        else if (_steps.MoveNext())
        {
            Begin(_steps.Current, syntax.Loops[level]);
        }
        else
        {
            Whole = expander.ArrayOf([.. Items], syntax) with
            {
                IsRenumbered = IsRenumbered,
                Labels = _keys.Count > 0 ? new(_keys) : null,
            };
        }

        IsBusy = false;
    }

    private void Begin(LoopStep step, Loop loop)
    {
        if (step.Condition is not null)
        {
            throw expander.Error(loop.Filter ?? syntax, "An array's filter cannot depend on a variable or an output, because "
                + "its length is fixed. Keep every element, and write if(condition, value, 0).");
        }

        Length = loop.Filter is null ? step.Turns : null;
        IsRenumbered |= loop.To is not null && step.Counter != Items.Count + 1;
        if (step.Keys is { } keys)
        {
            _keys.Add(keys.Texts[step.Counter - 1]);
        }

        if (level + 1 < syntax.Loops.Count)
        {
            Row = new(expander, syntax, level + 1);
        }
        else
        {
            Items.Add(expander.ValueOf(syntax.Element));
        }
    }
}
