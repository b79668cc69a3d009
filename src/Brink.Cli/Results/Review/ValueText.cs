using Brink.Modeling.ProblemFiles;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>Points and values in a few words, for a table's cell.</summary>
internal static class ValueText
{
    private const int MostVariables = 12;
    private const int MostItems = 8;
    private const int Digits = 6;

    public static string NameOf(Result result, int variable) => result.Problem.Variables[variable].Name;

    /// <summary>A variable's value or label.</summary>
    public static string Of(Result result, int variable, double value, int digits = 4) =>
        result.Problem.Layout.Names.LabelOf(variable, value) ?? Figures.Number(value, digits);

    /// <summary>The free variables. Where there are many, only those that differ from the reported point.</summary>
    public static string OfPoint(Result result, double[] variables)
    {
        var axes = result.Problem.Layout.Space.Axes;
        int[] shown = [.. Enumerable.Range(0, axes.Length).Where(i => !axes[i].IsFixed)];
        int[] differing = [.. shown.Where(i => Of(result, i, variables[i]) != Of(result, i, result.Variables[i]))];
        var isPartial = shown.Length > MostVariables && differing.Length > 0;
        shown = isPartial ? differing : shown;
        return string.Join(", ", shown.Take(MostVariables).Select(i => $"{NameOf(result, i)} = {Of(result, i, variables[i])}"))
            + (shown.Length > MostVariables ? ", …" : isPartial ? "; the rest as reported" : "");
    }

    public static string Of(NamedValue value)
    {
        if (value.Items is not { } items)
        {
            return value.Label ?? Figures.Number(value.Number, Digits);
        }

        double[] numbers = [.. value.Singles.Select(single => single.Number)];
        return numbers.Length <= MostItems
            ? string.Join(", ", items.Select(item => (item.Name is null ? "" : $"{item.Name}: ")
                + (item.Items is null ? Of(item) : $"[{Of(item)}]")))
            : $"{Figures.Count(numbers.Length)} values"
                + (value.Singles.First().Label is not null ? ""
                    : $", {Figures.Number(numbers.Min(), Digits)} to {Figures.Number(numbers.Max(), Digits)}");
    }

    /// <summary>How much worse than the reported objective a cost is.</summary>
    public static string Shortfall(Result result, double cost)
    {
        var gap = cost - (result.Problem.Layout.Sign * result.Objective);
        return !result.Feasible ? ""
            : gap <= 0 ? "none"
            : gap < 10 * Math.Abs(result.Objective) ? $"{Figures.Number(100 * gap / Math.Abs(result.Objective), 3)}%"
            : Figures.Number(gap, 4);
    }

    public static string OneLine(string formula) =>
        string.Join(' ', formula.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
