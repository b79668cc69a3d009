using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [reference].</summary>
internal static class ReferenceSection
{
    private static readonly string[] OfOne = ["objective", "target"];
    private static readonly string[] OfSeveral = ["ideal", "nadir", "hypervolume"];

    public static Reference Read(ProblemDraft draft, TomlTable section, Problem problem)
    {
        section.AllowOnly("[reference]", [.. OfOne, "source", "point", .. OfSeveral]);
        var isFront = problem.Objectives.Count > 0;
        if (section.Entries.FirstOrDefault(entry => (isFront ? OfOne : OfSeveral).Contains(entry.Word)) is { } unfit)
        {
            throw unfit.At.Error(isFront
                ? $"With several objectives there is no one {unfit.Word}. Give ideal, nadir and hypervolume."
                : $"'{unfit.Word}' describes a front, which needs several objectives. With one, give objective and target.");
        }

        var point = section.Find("point") is { } values
            ? PointOf(draft, values.AsTable("point"), problem.Layout.Names.Variables) : null;
        var reference = new Reference(Number("objective"), Number("target"), section.Find("source")?.AsString("source"), point)
        {
            Ideal = Corner("ideal"),
            Nadir = Corner("nadir"),
            Hypervolume = Number("hypervolume"),
        };
        CheckFront(reference, section, problem.Objectives);
        return reference;

        double? Number(string key) => section.Find(key) is { } value ? draft.FiniteConstantOf(value, key) : null;

        double[]? Corner(string key) => section.Find(key) is not { } value ? null
            : draft.ConstantsOf(value, key) is { } each && each.Length == problem.Objectives.Count && each.All(double.IsFinite)
                ? each
            : throw value.Expected(key, Invariant($"a list of {problem.Objectives.Count} finite numbers, one an objective"));
    }

    private static void CheckFront(Reference reference, TomlTable section, IReadOnlyList<Objective> objectives)
    {
        if (reference is not { Ideal: { } ideal, Nadir: { } nadir })
        {
            if (section.Entries.FirstOrDefault(entry => OfSeveral.Contains(entry.Word)) is { } alone)
            {
                throw alone.At.Error("A front's reference needs both ideal and nadir, which give each objective its scale.");
            }

            return;
        }

        foreach (var (k, objective) in objectives.Index())
        {
            if (objective.Sign * (nadir[k] - ideal[k]) <= 0)
            {
                throw section.Find("nadir")!.At.Error($"The nadir of {Location.Quote(objective.Name)} must be "
                    + (objective.IsMaximized ? "below its ideal, as it is maximised." : "above its ideal, as it is minimised."));
            }
        }

        if (reference.Hypervolume <= 0)
        {
            throw section.Find("hypervolume")!.Expected("hypervolume", "a number above 0");
        }
    }

    private static double[]? PointOf(ProblemDraft draft, TomlTable table, IReadOnlyList<Slot> variables)
    {
        var slots = variables.ToDictionary(slot => slot.Name);
        var point = draft.Variables.Map(v => v.Choices is [_] ? 1 : v.Min == v.Max ? v.Min : double.NaN);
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
