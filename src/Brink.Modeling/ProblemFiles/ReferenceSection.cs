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
        double[] point = [.. draft.Variables.Select(v => v.Choices is [_] ? 1 : v.Min == v.Max ? v.Min : double.NaN)];
        foreach (var entry in table.Entries)
        {
            var name = Location.Quote(entry.Key);
            var slot = slots.TryGetValue(entry.Key, out var found) ? found
                : throw entry.At.Error($"There is no variable {name}.{Spelling.Hint(entry.Key, slots.Keys)}");
            double[] values = draft.Variables[slot.Start].Choices is { } labels
                ? ChoiceReader.PlacesOf(entry.Value, name, new(labels) { Variable = entry.Key }, slot.Shape)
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
