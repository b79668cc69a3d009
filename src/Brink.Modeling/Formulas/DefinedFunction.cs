using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas;

/// <summary>A function of the file's own. Its body is written out afresh at each call.</summary>
internal sealed record DefinedFunction(string Name, string[] Parameters, LocatedText Formula, Syntax Body)
{
    public string Heading => $"{Name}({string.Join(", ", Parameters)})";

    /// <summary>The name that a key such as "area(d)" defines. Any other key is its own name.</summary>
    public static string NameIn(string key) => key.IndexOf('(') is >= 0 and var open ? key[..open].Trim() : key;

    /// <summary>Reads a heading such as "area(d)" and the formula that follows it.</summary>
    public static DefinedFunction Parse(string heading, Location at, LocatedText formula)
    {
        var parameters = heading.Trim().Split('(') is [_, [.. var list, ')']]
            ? list.Split(',', StringSplitOptions.TrimEntries) : [];
        if (parameters.Length == 0 || !parameters.Append(NameIn(heading)).All(Names.IsName))
        {
            throw at.Error("A function is a name and the names of its parameters, as in \"area(w, h)\" = \"w * h\".");
        }

        parameters = Array.ConvertAll(parameters, Names.KeyOf);
        if (parameters.Length > InputLimits.Parameters)
        {
            throw at.Error($"There are too many parameters: the limit is {InputLimits.Show(InputLimits.Parameters)}.");
        }

        return parameters.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw at.Error($"The parameter {Location.Quote(twice)} is a duplicate. Rename one.")
            : new(Names.KeyOf(NameIn(heading)), parameters, formula, Parser.ParseDefinition(formula));
    }
}
