using Brink.Modeling;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Fronts;

/// <summary>How a user's rule picked the point shown.</summary>
/// <param name="Rule">As it was typed.</param>
/// <param name="IsMet">If not, the point is the front's nearest miss.</param>
/// <param name="Miss">By how much it misses; NaN if the rule has no value at any point, or there is none.</param>
internal sealed record Picking(string Rule, bool IsMet, double Miss)
{
    /// <summary>What to say if the rule is not met.</summary>
    public string Regret => $"no point of the front meets {Rule}."
        + (double.IsFinite(Miss) ? $" The point shown misses it least, by {Figures.Number(Miss, 4)}." : "");

    /// <summary>The outcome at the point that the rule picks, or else at the one that misses it least.</summary>
    public static RunOutcome Apply(RunOutcome outcome, string rule)
    {
        var result = outcome.Result;
        if (result.Pick(PickRule.Compile(result.Problem, rule)) is { } picked)
        {
            return outcome with { Result = picked, Picking = new(rule, IsMet: true, Miss: 0) };
        }

        var missOf = PickRule.CompileMiss(result.Problem, rule);
        var nearest = result.Front.Where(point => double.IsFinite(missOf(point))).MinBy(missOf);
        return outcome with
        {
            Result = result.Pick(point => point == nearest) ?? result,
            Picking = new(rule, IsMet: false, nearest is null ? double.NaN : missOf(nearest)),
        };
    }
}
