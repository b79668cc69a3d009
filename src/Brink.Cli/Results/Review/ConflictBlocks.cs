using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>Why no point was feasible, and how far each limit would have to move.</summary>
internal static class ConflictBlocks
{
    /// <summary>The moves of one limit that make a feasible point, the conflict's first; null if there is none.</summary>
    public static string? Remedy(Result result)
    {
        string[] moves = [.. from c in Involved(result)
                             let move = result.Diagnosis!.RelaxationOf(c)
                             where move is not null
                             select $"'{result.Constraints[c].Name}' by {Upward(move)}"];
        return moves is [] ? null
            : $"loosening {string.Join(", or ", moves.Take(Wording.MostNamed))}"
                + $"{(moves is [_] ? "" : ",")} gives a feasible point";
    }

    public static IEnumerable<Block> Of(Result result)
    {
        if (result.Diagnosis is not { } conflict)
        {
            yield break;
        }

        yield return new Heading("Why nothing is feasible");
        if (conflict.Members is [])
        {
            yield return new Paragraph(conflict.Note);
            yield break;
        }

        var hard = result.Evaluations > 0 && result.Problem.Layout.HasHardRows ? " and the hard constraints" : "";
        yield return new Paragraph($"{conflict.Note} That is what {Figures.Count(conflict.Points, "point")} within the "
            + $"bounds{hard} show. It is evidence, not proof.");
        yield return new Table(
            [
                "Constraint", "Finding", .. Column.Numerics("Move that ends the conflict", "Move that meets all rules"),
                "Design that then meets them",
            ],
            [.. Involved(result).Select(c => new[]
            {
                result.Constraints[c].Name,
                conflict.NeverMet.Contains(c) ? "never met" : conflict.Members.Contains(c) ? "in the conflict" : "not in it",
                Upward(conflict.MoveWithinOf(c)), Upward(conflict.RelaxationOf(c)),
                conflict.RelaxedPointOf(c) is { } point ? ValueText.OfPoint(result, point) : "",
            })]).WithoutBlankColumns();
        yield return new Paragraph("Each move is of that one limit, in its own units. It is enough for a point that was "
            + "evaluated, so a smaller one may do. A dash means that no point shows such a move.");
    }

    private static IEnumerable<int> Involved(Result result) => result.Diagnosis is not { } conflict ? []
        : conflict.Members.Union(conflict.NeverMet)
            .Union(Enumerable.Range(0, result.Constraints.Count).Where(c => conflict.RelaxationOf(c) is not null));

    // Rounded down, a move would no longer be enough.
    private static string Upward(double? move)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(move ?? 1)) - 3);
        return Figures.Number(move is { } amount ? Math.Ceiling(amount / unit) * unit : null, 4);
    }
}
