using Brink.Problems;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>A point's variables by name, which stay right when the problem lists them or their labels otherwise.</summary>
internal sealed record NamedSettings(Dictionary<string, double> Numbers, Dictionary<string, string> Choices)
{
    /// <summary>A label that the problem has dropped is kept from the earlier settings.</summary>
    public static NamedSettings Of(double[] values, Problem problem, NamedSettings? earlier)
    {
        NamedSettings settings = new([], []);
        foreach (var (i, variable) in problem.Variables.Index())
        {
            if (variable.Choices is null)
            {
                settings.Numbers[variable.Name] = values[i];
            }
            else
            {
                settings.Choices[variable.Name] = problem.Layout.Names.LabelOf(i, values[i]) ?? earlier!.Choices[variable.Name];
            }
        }

        return settings;
    }

    /// <summary>Why these do not fit a problem; null if they do.</summary>
    public string? MisfitIn(Problem problem) =>
        problem.Variables.FirstOrDefault(each =>
            !(each.Choices is null ? Numbers.ContainsKey(each.Name) : Choices.ContainsKey(each.Name)))
            is { } added ? $"its trials have no {(added.Choices is null ? "number" : "choice")} for the variable '{added.Name}'"
        : Numbers.Keys.Concat(Choices.Keys).Except(problem.Variables.Select(each => each.Name)).FirstOrDefault() is { } gone
            ? $"the problem no longer has its variable '{gone}'"
        : null;

    public double[] ValuesIn(Problem problem) => [.. problem.Variables.Select(variable => variable.Choices is { } labels
        ? labels.Index().Where(label => label.Item == Choices[variable.Name]).Select(label => label.Index + 1).FirstOrDefault()
        : Numbers[variable.Name])];
}

/// <summary>An <see cref="Entry"/> as the file has it. It holds no score and nothing of a solver.</summary>
internal sealed record StoredTrial(NamedSettings Settings, Dictionary<string, double> Outputs)
{
    public NamedSettings? Asked { get; init; }

    public string? Failure { get; init; }

    public EntrySource? Source { get; init; }

    /// <summary>Outputs that the problem has dropped are kept from the earlier record.</summary>
    public static StoredTrial Of(Entry entry, Problem problem, StoredTrial? earlier)
    {
        var outputs = new Dictionary<string, double>(earlier?.Outputs ?? []);
        foreach (var (name, value) in OutputNames(problem.Layout.Names).Zip(entry.Outputs)
            .Where(each => !double.IsNaN(each.Second)))
        {
            outputs[name] = value;
        }

        return new(NamedSettings.Of(entry.Variables, problem, earlier?.Settings), outputs)
        {
            Asked = earlier?.Asked ?? (entry.Asked is { } asked ? NamedSettings.Of(asked, problem, earlier: null) : null),
            Failure = entry.Failure,
            Source = entry.Source,
        };
    }

    public Entry ToEntry(long id, Problem problem) =>
        new(id, Settings.ValuesIn(problem),
            [.. OutputNames(problem.Layout.Names).Select(name => Outputs.GetValueOrDefault(name, double.NaN))])
        {
            Asked = Asked?.ValuesIn(problem),
            Failure = Failure,
            Source = Source,
        };

    private static IEnumerable<string> OutputNames(NameTable names) =>
        names.Outputs.SelectMany(slot => slot.Elements).Select(element => element.Name);
}
