namespace Brink.Runs.Reports;

/// <summary>The word for a status in tables, JSON, CSV and run files.</summary>
internal static class StatusName
{
    public static string Of(Status status) => status.ToString().ToLowerInvariant();
}
