using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [reference].</summary>
internal static class ReferenceSection
{
    public static Reference Read(ProblemDraft draft, TomlTable section, IReadOnlyList<Slot> variables)
    {
        section.AllowOnly("[reference]", "objective", "target", "source", "point");
        var point = section.Find("point") is { } values ? PointOf(draft, values.AsTable("point"), variables) : null;
        return new(Number("objective"), Number("target"), section.Find("source")?.AsString("source"), point);

        double? Number(string key) => section.Find(key) is not { } value ? null
            : draft.ConstantOf(value, key) is var number && double.IsFinite(number) ? number
            : throw value.Expected(key, "a finite number");
    }

    private static double[]? PointOf(ProblemDraft draft, TomlTable table, IReadOnlyList<Slot> variables)
    {
        var slots = variables.ToDictionary(slot => slot.Name);
        var point = draft.Variables.Select(variable => variable.Min == variable.Max ? variable.Min : double.NaN).ToArray();
        foreach (var entry in table.Entries)
        {
            var name = Location.Quote(entry.Key);
            var slot = slots.TryGetValue(entry.Key, out var found) ? found
                : throw entry.At.Error($"There is no variable {name}.{Spelling.Hint(entry.Key, slots.Keys)}");
            double[] values = draft.Variables[slot.Start].Choices?.ToList() is { } labels
                ? [.. ((entry.Value as TomlArray)?.Items ?? [entry.Value]).Select(v => labels.IndexOf(v.AsString(name)) + 1.0)]
                : draft.ElementsOf(entry.Value, name, slot.Shape) ?? [draft.ConstantOf(entry.Value, name)];
            if (values.Length != slot.Length)
            {
                throw entry.Value.At.Error(
                    Invariant($"This has length {values.Length}, but the size of {name} is {slot.Length}."));
            }

            values.CopyTo(point, slot.Start);
        }

        return Array.Exists(point, double.IsNaN) ? null : point;
    }
}
