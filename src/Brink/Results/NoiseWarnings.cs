using Brink.Judging;
using Brink.Searching;
using static System.FormattableString;

namespace Brink.Results;

/// <summary>What a user should know about the point of a noisy run.</summary>
internal static class NoiseWarnings
{
    private const int MostNamed = 5;

    public static IEnumerable<string> Of(Confirmation confirmation, IReadOnlyList<ConstraintResult> constraints)
    {
        if (confirmation.IsRepeatable == false)
        {
            yield return "A repeated point gave another answer, so the model is random and the run went on as a noisy one. "
                + "Say so from the start, with --noisy, to spend the whole budget on that.";
        }

        if (confirmation.Reported is not { } estimate)
        {
            yield return "The point has not been evaluated again. Its numbers are a single draw that was picked as the best, "
                + "so they flatter it.";
            yield break;
        }

        var count = estimate.Replicates;
        var open = constraints.Where(constraint => !constraint.Satisfied).ToArray();
        if (open is not [])
        {
            var names = string.Join(", ", open.Take(MostNamed).Select(constraint => $"'{constraint.Name}'"))
                + (open.Length > MostNamed ? Invariant($" and {open.Length - MostNamed} more") : "");
            var advice = count < Replication.Fewest || !estimate.IsFinal ? "The run ended before it could test the point."
                : open.Any(constraint => constraint.Kind == ConstraintKind.Equality)
                    ? "An equality needs a tolerance that is wider than the interval of its mean."
                : "A larger budget may find one that can be confirmed.";
            var replicates = count == 1 ? "one replicate does" : Invariant($"{count} replicates do");
            yield return $"This is the most promising point, but its {replicates} not confirm {names}. {advice}";
        }

        if (estimate.Failures > 0)
        {
            yield return Invariant($"The model failed in {estimate.Failures} of the point's {count} replicates. ")
                + (estimate.MostlyFails ? "That is too often to call it feasible." : "The means are those of the others.");
        }

        // The least rate at which so many passes in a row have a chance of 5%.
        var shown = Math.Pow(1 - Estimate.Confidence, 1.0 / (count - estimate.Failures));
        var doubtful = constraints.Where(constraint => constraint is { Satisfied: true, PassRate: { } rate }
            && (rate < 1 || shown < 1 - Replication.MostFalseRate));
        foreach (var verdict in doubtful.Take(MostNamed))
        {
            yield return verdict.PassRate < 1
                ? Invariant($"'{verdict.Name}' was false in {100 * (1 - verdict.PassRate):G2}% of the replicates.")
                : Invariant($"'{verdict.Name}' was never false, but its few replicates show only a rate over {100 * shown:F0}%.");
        }
    }
}
