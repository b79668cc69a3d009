using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads a variable's choices, and the labels that a file gives as its values.</summary>
internal static class ChoiceReader
{
    private const string Forms =
        "a list of labels, such as [\"steel\", \"brass\"], or a column of [data], such as \"alloys.name\"";

    public static Labels Read(ProblemDraft draft, string variable, TomlValue written)
    {
        var texts = written is TomlArray list ? [.. list.Items.Select(item => (Text: TextOf(item), item.At))]
            : (written as TomlString)?.Value is { } name && Names.KeyOf(name.Text.Trim()).Split('.') is [var table, var column]
                ? draft.TextOf(table, column, name.Start)
                : throw written.Expected("choices", Forms);
        var labels = new Labels(texts.Select(label => label.Text)) { Variable = variable };
        foreach (var (k, (text, at)) in texts.Index())
        {
            if (labels.PlaceOf(text) != k + 1)
            {
                throw at.Error($"{Location.Quote(text)} is listed twice among the choices of {Location.Quote(variable)}.");
            }
        }

        return labels.Count > 0 ? labels : throw written.Expected("choices", Forms);
    }

    /// <summary>The place of one label, or of one for each element of a variable, row by row.</summary>
    public static double[] PlacesOf(TomlValue written, string subject, Labels labels, int[] shape) =>
        written is TomlArray ? [.. Each(written, subject, labels, shape)] : [PlaceOf(written, subject, labels)];

    private static IEnumerable<double> Each(TomlValue written, string subject, Labels labels, int[] shape) =>
        shape is not [var count, .. var inner] ? [PlaceOf(written, subject, labels)]
        : written is TomlArray list && list.Items.Count == count
            ? list.Items.SelectMany(item => Each(item, subject, labels, inner))
        : throw written.Expected(subject, Invariant($"a list of {count} {(inner.Length > 0 ? "lists" : "labels")} here"));

    private static double PlaceOf(TomlValue written, string subject, Labels labels) =>
        (written as TomlString)?.Value.Text is not { } text
            ? throw written.Expected(subject, $"a label in quotes: one of {labels}")
        : labels.PlaceOf(text) is > 0 and var place ? place
        : throw written.At.Error(labels.Lacks(text));

    private static string TextOf(TomlValue item) => (item as TomlString)?.Value.Text ?? throw item.At.Error(
        "A choice is a label in quotes. For numbers, which have an order and can be computed with, write values = [...].");
}
