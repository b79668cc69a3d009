namespace Brink.Runs.Reports;

/// <summary>The word for the way in which an objective is better.</summary>
internal static class Direction
{
    public static string Of(bool isMaximized) => isMaximized ? "maximised" : "minimised";
}
