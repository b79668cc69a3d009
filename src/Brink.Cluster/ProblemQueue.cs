using Brink.Modeling.Identity;
using Brink.Modeling.Text;

namespace Brink.Cluster;

/// <summary>Names the task queue of a problem, so that a worker with another version of it never answers.</summary>
internal static class ProblemQueue
{
    /// <summary>To be raised with any change of what travels, such as <see cref="Answer"/>.</summary>
    private const string Protocol = "1";

    // In Base64, this many doubles stay under Temporal's 2 MB for a payload.
    private const int MostValues = 180_000;

    public static string Of(Problem problem, string? version)
    {
        var names = problem.Layout.Names;
        if (names.OutputCount == 0 || Math.Max(names.VariableCount, names.OutputCount) > MostValues)
        {
            throw new InvalidInputException(names.OutputCount == 0
                ? "The problem has no simulator or model, so workers would have nothing to do. Solve it on one machine."
                : "A cluster carries at most 180,000 variables or outputs for each point.");
        }

        // Bounds that a file computes may differ in their last bit between machines, and its text covers them anyway.
        var bounds = problem.Parts.Origin is null
            ? problem.Variables.SelectMany(v => new[] { v.Min, v.Max }).Select(TypedNumber.Text) : [];

        // A choice travels as its label's place, so both sides need the same list.
        var choices = problem.Variables.Where(v => v.Choices is not null).Select(v => Digest.Of([v.Name, .. v.Choices!]));
        return "brink-" + Digest.Of(
        [
            Protocol, version, problem.Name, .. bounds, .. choices,
            .. names.Variables.Concat(names.Outputs).SelectMany(slot => new[] { slot.Name, TypedNumber.Text(slot.Length) }),
            .. ProblemIdentity.Of(problem).Parts.SelectMany(part => new[] { part.Key, part.Value }),
        ])[..24];
    }
}
