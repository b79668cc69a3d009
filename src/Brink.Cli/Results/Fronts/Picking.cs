namespace Brink.Cli.Results.Fronts;

/// <summary>How the point shown was picked from the front.</summary>
/// <param name="Rule">As the user typed it.</param>
/// <param name="Miss">By how much the point misses the rule, which is 0 unless every point does.</param>
internal sealed record Picking(string Rule, double Miss)
{
    public bool IsMet => Miss == 0;
}
