namespace Brink.Modeling.Data;

/// <summary>The words that people and programs write in a table of results, in any letter case.</summary>
internal static class CellWords
{
    /// <summary>Whether the cell says that nothing was measured.</summary>
    public static bool IsMissing(string cell) => IsNotANumber(cell)
        || cell.ToLowerInvariant() is "" or "-" or "–" or "—" or "na" or "n/a" or "#n/a" or "#na!" or "null" or "none";

    public static bool IsNotANumber(string cell) => cell.Equals("nan", StringComparison.OrdinalIgnoreCase);

    public static bool IsFailure(string cell) => cell.ToLowerInvariant() is "failed" or "failure" or "error";

    /// <summary>Whether a failure only says that the trial will not be run, which tells nothing of its settings.</summary>
    public static bool IsWithdrawal(string? failure) =>
        failure?.ToLowerInvariant() is "skipped" or "cancelled" or "canceled" or "withdrawn";

    /// <summary>With the words that Excel writes in its most used languages.</summary>
    public static bool? Truth(string cell) => cell.ToLowerInvariant() switch
    {
        "true" or "yes" or "wahr" or "vrai" or "verdadero" or "verdadeiro" or "vero" or "waar" => true,
        "false" or "no" or "falsch" or "faux" or "falso" or "onwaar" => false,
        _ => null,
    };
}
