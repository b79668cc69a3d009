using Brink.Cli.Checks;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>What was asked: the objectives, each rule with its value beside its limit, and [let] at the point.</summary>
internal static class QuestionBlocks
{
    private const int MostDefinitions = 500;
    private const int Digits = 7;

    public static IEnumerable<Block> Of(RunOutcome outcome, string where)
    {
        var result = outcome.Result;
        yield return new Heading("What was asked");
        if (outcome.Formulas is { } file)
        {
            yield return new Facts([.. ProblemSummary.ObjectivesOf(file)]);
        }
        else
        {
            yield return new Paragraph($"The objective is {Direction.Of(result.Problem.IsMaximized)}. The formulas cannot be "
                + "shown: the problem was written in C#, or one of its data tables has moved or changed.");
        }

        if (result.Constraints.Count > 0)
        {
            yield return new Subheading($"Constraints{where}");
            yield return Rules(outcome);
            yield return new Paragraph(string.Join(' ', Legend(result).Concat(PriceNotes.Of(result))));
        }

        if (outcome.ReadDefinitions() is [_, ..] definitions)
        {
            yield return new Subheading($"Named values{where}");
            yield return new Table(["Name in [let]", "Value"],
                [.. definitions.Take(MostDefinitions).Select(value => new[] { value.Name!, ValueText.Of(value) })]);
            if (definitions.Length > MostDefinitions)
            {
                yield return new Paragraph($"The JSON has all {Figures.Count(definitions.Length)}.");
            }
        }
    }

    private static Table Rules(RunOutcome outcome)
    {
        var result = outcome.Result;
        var states = ResultBlocks.Constraints(result);
        var sides = outcome.ReadSides();
        var table = new Table(
            [states.Columns[0], "Rule", .. Column.Numerics("Value", "Limit"), .. states.Columns.Skip(1)],
            [.. states.Rows.Select((row, c) => (string[])
            [
                row[0], ValueText.OneLine(outcome.Formulas?.ConstraintTexts[c] ?? ""),
                sides[c] is { } measured ? Figures.Number(measured.Value, Digits) : "",
                sides[c] is var (_, relation, limit) ? $"{SignOf(relation)} {Figures.Number(limit, Digits)}" : "",
                .. row[1..],
            ])]);
        return table.WithoutBlankColumns() with { Gauges = ("Broken ← edge → room", [.. result.Constraints.Select(RoomOf)]) };
    }

    private static string SignOf(string relation) => relation switch { "<=" => "≤", ">=" => "≥", _ => "=" };

    private static IEnumerable<string> Legend(Result result)
    {
        yield return "A bar shows the margin as a share of the constraint's usual size, or of an equality's tolerance.";
        if (result.Constraints.Any(constraint => constraint.WorstIndex is not null))
        {
            yield return "For a family of rules, the numbers are those of the member with the least margin.";
        }

        if (result.Constraints.Any(constraint => constraint is { ShadowPrice: not null, Kind: ConstraintKind.Inequality }))
        {
            yield return "A shadow price is the gain in the objective for each unit by which the limit is loosened.";
        }

        if (result.Constraints.Any(constraint => constraint is { ShadowPrice: not null, Kind: ConstraintKind.Equality }))
        {
            yield return "An equality's price is the gain for each unit by which the side shown as its limit is raised.";
        }
    }

    private static Gauge? RoomOf(ConstraintResult constraint)
    {
        var end = 0.5 + (Math.Clamp(constraint.RelativeMargin, -1, 1) / 2);
        return double.IsNaN(end) ? null : new(Math.Min(0.5, end), Math.Max(0.5, end), IsBad: !constraint.Satisfied);
    }
}
