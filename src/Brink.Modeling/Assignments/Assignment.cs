using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Assignments;

/// <summary>NAME=VALUE as it is typed on a command line, where the name may have indices, as in flow[1][2]=0.</summary>
/// <param name="Text">The whole, without padding.</param>
/// <param name="Root">The name without its indices.</param>
/// <param name="Indices">Each as it was typed: a position or a label.</param>
/// <param name="Value">What follows the equals sign.</param>
internal sealed record Assignment(string Text, string Root, string[] Indices, string Value)
{
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>The name as results spell it.</summary>
    public string Name => Root + string.Concat(Indices.Select(index => $"[{index}]"));

    public bool IsList => Value is ['[', .., ']'];

    /// <summary>Whole arrays come before their parts, so that x[2]=1 refines x=0 in either order.</summary>
    public static Assignment[] ParseAll(IEnumerable<string> texts)
    {
        Assignment[] all = [.. texts.Select(Parse).OrderBy(each => each.Indices.Length)];
        return all.CountBy(each => Names.KeyOf(each.Name)).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InvalidInputException($"{Location.Quote(twice)} is given twice.")
            : all;
    }

    public static double NumberOf(string text) => bool.TryParse(text, out var truth) ? truth ? 1 : 0 : TypedNumber.Real(text);

    public static string Unquoted(string text) => text is ['\'', .., '\''] or ['"', .., '"'] ? text[1..^1] : text;

    public bool IsFor(string name) => Names.KeyOf(Root) == Names.KeyOf(name);

    /// <summary>The items of a list, row by row; or the one value.</summary>
    public string[] Items() => !IsList ? [Value]
        : [.. Value.Split(',').Select(item => item.Trim().TrimStart('[', ' ').TrimEnd(']', ' '))];

    /// <summary>One item for each element of what is named. A single value stands for all.</summary>
    public string[] Items(int count) =>
        !IsList && count > 1 && Value.Contains(',', StringComparison.Ordinal)
            ? throw new InvalidInputException("A list goes in square brackets, as in [1, 2.5], and decimals have a point.")
        : !IsList ? [.. Enumerable.Repeat(Value, count)]
        : Items() is var items && items.Length == count ? items
        : throw new InvalidInputException(
            Invariant($"The list has length {items.Length}, but the size of {Location.Quote(Name)} is {count}."));

    /// <summary>The variable, or the part of one, that is named; null if no variable has the name.</summary>
    public Slot? SlotIn(NameTable names)
    {
        if (names.Variables.FirstOrDefault(slot => slot.Name == Name) is { Name: not null } whole)
        {
            return whole;
        }

        return names.Variables.FirstOrDefault(slot => IsFor(slot.Name)) is not { Name: not null } root ? null
            : Indices.Aggregate(root, (slot, index) => slot.Parts.ElementAt(PositionOf(index, slot.Shape.FirstOrDefault())));
    }

    /// <summary>The value of each of a slot's variables. A choice is its label's place, from 1.</summary>
    public double[] ValuesFor(Slot slot, IReadOnlyList<Variable> variables)
    {
        if (variables[slot.Start].Choices is not { } choices)
        {
            return Array.ConvertAll(Items(slot.Length), NumberOf);
        }

        // A label may itself hold commas, brackets or quotes.
        var labels = new Labels(choices) { Variable = Root };
        var texts = labels.PlaceOf(Unquoted(Value)) > 0 ? Enumerable.Repeat(Value, slot.Length) : Items(slot.Length);
        return [.. texts.Select(text => labels.PlaceOf(text) > 0 ? text : Unquoted(text)).Select(text =>
            labels.PlaceOf(text) is > 0 and var place ? (double)place : throw new InvalidInputException(labels.Lacks(text)))];
    }

    /// <summary>The position from 0 that an index names, among so many elements.</summary>
    public int PositionOf(string index, int count) =>
        count == 0 ? throw new InvalidInputException($"{Location.Quote(Root)} does not take so many indices.")
        : (int)TypedNumber.Count(index, 1, count) - 1;

    /// <summary>Runs a step, and puts a lead and this text in front of any fault that it finds.</summary>
    public T Locate<T>(string lead, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException fault) when (fault is not ProblemFileException)
        {
            throw new InvalidInputException($"{lead} {Location.Quote(Text)}: {fault.Message}", fault);
        }
    }

    private static Assignment Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[not '[', ..] name, [_, ..] value]
            && name.Split('[', 2) is var parts && (parts.Length == 1 || name[^1] == ']')
            ? new(text.Trim(), parts[0].Trim(), parts.Length == 1 ? [] : parts[1].Split(['[', ']', ','], Tidy), value)
            : throw new InvalidInputException(
                $"{Location.Quote(text)} does not have the form NAME=VALUE. Write it with no spaces, as in width=2.5.");
}
