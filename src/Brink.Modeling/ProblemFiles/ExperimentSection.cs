using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [experiment], which declares outputs that someone else measures.</summary>
internal sealed class ExperimentSection
{
    /// <summary>Makes the outputs names that formulas can use.</summary>
    public ExperimentSection(ProblemDraft draft, TomlTable section)
    {
        section.AllowOnly("[experiment]", "outputs", "noisy");
        IsNoisy = section.Find("noisy")?.AsBoolean("noisy") ?? true;
        foreach (var (output, at) in OutputsIn(section.Find("outputs")))
        {
            Names.Require(output.Name, at);
            draft.AddOutput(output, at);
        }

        if (draft.Outputs.Count == 0)
        {
            throw (section.Find("outputs") ?? section).At.Error(
                "[experiment] needs the names of what is measured, as in outputs = [\"yield\", \"impurity\"].");
        }

        draft.ModelReadsAllVariables = true;
    }

    public bool IsNoisy { get; }

    private static IEnumerable<(Output Output, Location At)> OutputsIn(TomlValue? outputs) => outputs switch
    {
        null => [],
        TomlTable table => table.Entries.Select(entry => (OutputOf(entry), entry.At)),
        _ => ((outputs as TomlArray)?.Items ?? [outputs])
            .Select(name => (new Output(name.AsString("An output's name")), name.At)),
    };

    private static Output OutputOf(TomlEntry entry)
    {
        var settings = entry.Value.AsTable($"Output {Location.Quote(entry.Key)}");
        settings.AllowOnly("an experiment's output", "size");
        return new(entry.Key, settings.Find("size")?.AsInteger("size", 1));
    }
}
