using Brink.Modeling.Identity;
using Brink.Running;
using Brink.Runs.RunFiles.Storage;
using Brink.Runs.Settings;
using Brink.Searching;
using static System.FormattableString;

namespace Brink.Runs.RunFiles;

/// <summary>
/// Decides whether a stored run can go on, and under which options. Nothing is written until all is found in order.
/// </summary>
internal static class Resumption
{
    private static readonly string[] LimitNames = ["max-evals", "max-time", "generations"];

    /// <summary>The settings that may differ from one session to the next.</summary>
    public static IReadOnlyList<string> Changeable { get; } = [.. LimitNames, "target", "workers"];

    /// <param name="writer">The file, not yet started.</param>
    /// <param name="problem">The problem as it is now.</param>
    /// <param name="given">New limits and workers. Any other setting must be as it was.</param>
    /// <param name="resume">What else to do.</param>
    /// <param name="setup">What the caller adds.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static Result Run(RunWriter writer, Problem problem, SolveOptions given,
        ResumeOptions resume, RunSetup setup, CancellationToken cancellation)
    {
        var stored = writer.Run;
        var options = Merge(stored, given);
        OptionRules.Check(problem, options);
        var opening = RecordedRun.OpeningOf(problem, stored.Database.Name, options,
            stored.Latest.Leg, LimitsOf(stored, problem, options, given));
        CheckProblem(stored, problem, new(opening.Identity), resume.IgnoreChanges);

        // A log that the command names must not become a part of the problem just because it exists by now.
        writer.Start(resume.IgnoreChanges ? opening : opening with { Identity = stored.Latest.Identity });
        var run = new RecordedRun(problem, options, setup with { Model = setup.Model with { Warn = resume.Warn } }, writer);
        run.AuditProvisional(cancellation);
        if (resume.RetryFailed)
        {
            run.RetryFailed(cancellation);
        }

        return run.Continue(cancellation);
    }

    private static SolveOptions Merge(StoredRun stored, SolveOptions given)
    {
        var settings = SettingTable.ToText(given).ToDictionary();
        var kept = stored.Latest.Settings;
        if (settings.Keys.Except(Changeable).FirstOrDefault(key => kept.GetValueOrDefault(key) != settings[key]) is { } changed)
        {
            throw new InvalidInputException(
                $"A resumed run keeps its {changed}, which is {kept.GetValueOrDefault(changed, "not set")} in "
                + $"'{stored.Database.Name}'. To change it, reuse the run in a new one.");
        }

        // What is given is kept as it is, since a plug-in method cannot be made from its name.
        return stored.Latest.Settings.Where(setting => !settings.ContainsKey(setting.Key) && setting.Key != "workers")
            .Aggregate(given, (options, setting) => SettingTable.Apply(options, setting.Key, setting.Value));
    }

    // New limits apply after the last stored evaluation, since every stored point was asked for under the old ones.
    private static Limits LimitsOf(StoredRun stored, Problem problem, SolveOptions options, SolveOptions given)
    {
        var (old, leg, highest) = (stored.Latest.Limits.ToLimits(), stored.Latest.Leg, stored.Evaluations.Highest);
        var spent = highest - leg.After + stored.Evaluations.Count(leg.After);
        if (given.MaxEvals < spent)
        {
            throw new InvalidInputException(
                Invariant($"The limit on evaluations is for the whole run, which has reached evaluation {spent} already."));
        }

        var limits = SettingTable.ToText(given).Any(setting => LimitNames.Contains(setting.Key))
            ? Limits.Of(problem, options, old.From)
            : old with { Target = options.Target };
        return limits == old ? old : limits with { From = spent };
    }

    private static void CheckProblem(StoredRun stored, Problem problem, ProblemIdentity now, bool ignoresChanges)
    {
        var before = new ProblemIdentity(stored.Latest.Identity);
        string[] changes = [.. before.ChangesIn(now)];
        var name = stored.Database.Name;

        // Where the text vouches for the numbers, their last bits may differ with the platform.
        var isVouchedFor = changes.Length == 0 && before.Parts.ContainsKey(ProblemIdentity.Text);
        var reshaped = stored.Shape.FirstChangeIn(ProblemShape.Of(problem), comparesNumbers: !isVouchedFor);
        var rescored = reshaped is null && ignoresChanges && changes.Any(part => !ProblemIdentity.IsOfSimulator(part))
            && !Reuse.ScoresHold(stored, problem);
        if (reshaped is null && !rescored && (changes.Length == 0 || ignoresChanges))
        {
            return;
        }

        var what = string.Join(", ", changes.Take(5).Select(ProblemIdentity.Describe)
            .Append(rescored ? "a formula" : reshaped).OfType<string>());
        var reuse = changes.Any(ProblemIdentity.IsOfSimulator) ? ""
            : $" If only formulas or bounds have changed, solve with --reuse {name}.";
        var ignore = reshaped is not null || rescored ? ""
            : " If the stored evaluations still hold, as after a new timeout or a mended crash, resume with --ignore-changes.";
        throw new InvalidInputException($"The problem has changed since '{name}' was written: {what}.{reuse}{ignore}");
    }
}
