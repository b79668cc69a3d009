using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling.Formulas;

/// <summary>
/// The texts that a choice can be, or the keys of a table. The graph knows only numbers, so there a label is its place in
/// this list, from 1.
/// </summary>
internal sealed class Labels
{
    private const int MostListed = 12;

    private readonly OrderedDictionary<string, int> _places = [];

    /// <summary>Takes each text once.</summary>
    public Labels(IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            _places.TryAdd(text, _places.Count + 1);
        }
    }

    public IReadOnlyList<string> Texts => _places.Keys;

    public int Count => _places.Count;

    /// <summary>The variable whose choices these are. Only such labels have an order that a plain list can follow.</summary>
    public string? Variable { get; init; }

    /// <summary>For a column of a table, the cell that keeps it from being used as numbers.</summary>
    public ProblemFileException? NotNumbers { get; init; }

    /// <summary>0 if it is none of these.</summary>
    public int PlaceOf(string text) => _places.GetValueOrDefault(text);

    /// <summary>The cause of an error about a text that is none of these.</summary>
    public string Lacks(string text) => $"{Location.Quote(text)} is not one of "
        + $"{(Variable is null ? "the labels here" : $"the choices of {Location.Quote(Variable)}")}."
        + $"{Spelling.Hint(text, Texts)} They are {this}.";

    public override string ToString() =>
        string.Join(", ", Texts.Take(MostListed).Select(text => Location.Quote(text))) + (Count > MostListed ? ", ..." : "");
}
