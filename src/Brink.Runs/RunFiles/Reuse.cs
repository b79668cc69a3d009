using Brink.Judging;
using Brink.Modeling.Identity;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.RunFiles.Storage;
using Brink.Searching;

namespace Brink.Runs.RunFiles;

/// <summary>Carries one run's points over to a problem with other formulas or bounds.</summary>
internal static class Reuse
{
    // Formulas may round otherwise on another platform.
    private const double SameScore = 1e-9;

    /// <summary>Checks at once that the outputs hold for the problem. The points are read as they are enumerated.</summary>
    public static IEnumerable<KnownPoint> PointsOf(string path, Problem problem, bool ignoresChanges)
    {
        using var stored = StoredRun.Read(path);
        var (old, now) = (stored.Problem.Layout.Names, problem.Layout.Names);
        if (old.Variables.Select(slot => slot.Name).Except(now.Variables.Select(slot => slot.Name)).FirstOrDefault() is { } gone)
        {
            throw Refusal(path, $"the problem no longer has its variable '{gone}'");
        }

        var variables =
            Places(now.Variables, old.Variables, 0, slot => Refusal(path, $"it has no variable '{slot.Name}' of that size"));
        var converters = problem.Variables.Select((variable, i) =>
            Converter(path, stored.Problem.Variables[variables[i]], variable)).ToArray();
        var outputs = Places(now.Outputs, old.Outputs, old.VariableCount, slot =>
            Refusal(path, $"it has no output '{slot.Name}' of that size"));

        if (!ignoresChanges && outputs.Length > 0 && new ProvisionalLedger(stored).Count > 0)
        {
            throw Refusal(path, "it was interrupted before the simulator's replies could be counted against its points. "
                + "Resume it, which checks them, or add --ignore-changes to trust them");
        }

        // An output that the problem has dropped does no harm, and without outputs nothing of the old model is used.
        var identity = ProblemIdentity.Of(problem);
        var changes = new ProblemIdentity(stored.Latest.Identity).ChangesIn(identity).Where(ProblemIdentity.IsOfSimulator)
            .Where(part => identity.Parts.ContainsKey(part)
                || !part.StartsWith(ProblemIdentity.Output, StringComparison.Ordinal));
        return !ignoresChanges && outputs.Length > 0 && !stored.IsOfExperiments && changes.FirstOrDefault() is { } change
            ? throw Refusal(path, $"{ProblemIdentity.Describe(change)} has changed, so its outputs may be wrong now. "
                + "If they are not, add --ignore-changes")
            : Read(path, variables, converters, outputs);
    }

    /// <summary>
    /// The options' known points, scored by the problem. Those inside and those outside are each numbered from 1.
    /// </summary>
    public static IEnumerable<PointRow> Scored(Problem problem, SolveOptions options)
    {
        var gate = new Gate(problem.Layout, new([Limits.Of(problem, options)]));
        var number = 0L;
        List<PointRow> others = [];
        var outside = new OutsidePoints(problem.Layout)
        {
            Scored = scorer => others.Add(RowOf(others.Count + 1, scorer)),
        };
        foreach (var batch in KnownPointBatches.Adopt(options.StartFrom ?? [], problem.Layout, gate, outside))
        {
            foreach (var lane in Enumerable.Range(0, batch.Count).Where(lane => batch.Fates[lane] >= Fate.Evaluated))
            {
                yield return PointRow.Of(++number, TimeSpan.Zero, batch, lane, gate.Judge);
            }
        }

        foreach (var row in others)
        {
            yield return row;
        }
    }

    /// <summary>Whether a problem of the same shape gives every stored point the scores that it has.</summary>
    public static bool ScoresHold(StoredRun stored, Problem problem) =>
        stored.Reused.All().Concat(stored.Evaluations.All()).Chunk(1024).All(rows =>
            Scored(problem, new() { StartFrom = rows.Select(row => row.ToKnownPoint() with { Scores = null }) })
                .Where(row => !row.IsOutside)
                .SelectMany(row => row.Scores)
                .SequenceEqual(rows.SelectMany(row => row.Scores), EqualityComparer<double>.Create(AreSame)));

    private static PointRow RowOf(long number, KnownPointScorer scorer) =>
        PointRow.Of(number, TimeSpan.Zero, scorer.Batch, 0, scorer.Judge) with { IsOutside = true };

    private static bool AreSame(double a, double b) =>
        a.Equals(b) || Math.Abs(a - b) <= SameScore * Math.Min(Math.Abs(a), Math.Abs(b));

    private static InvalidInputException Refusal(string path, string cause) => new($"'{path}' cannot be reused: {cause}.");

    private static int[] Places(IReadOnlyList<Slot> wanted, IReadOnlyList<Slot> stored, int first, Func<Slot, Exception> missing)
    {
        var byName = stored.ToDictionary(slot => slot.Name);
        return [.. wanted.SelectMany(slot => byName.TryGetValue(slot.Name, out var found) && Fits(found, slot)
            ? Enumerable.Range(found.Start - first, slot.Length)
            : throw missing(slot))];
    }

    private static bool Fits(Slot stored, Slot wanted) =>
        stored.Length == wanted.Length && stored.Shape.Skip(1).SequenceEqual(wanted.Shape.Skip(1));

    // A choice is stored as its label's place, which another list may give to another label. One that is gone gets 0, which
    // the problem does not allow, so its points are left out.
    private static Func<double, double> Converter(string path, Variable stored, Variable wanted)
    {
        if (stored.Choices is null || wanted.Choices is null)
        {
            return (stored.Choices ?? wanted.Choices) is null ? value => value
                : throw Refusal(path, $"'{wanted.Name}' is a choice in one problem and a number in the other");
        }

        var places = wanted.Choices.Index().ToDictionary(label => label.Item, label => label.Index + 1);
        return place => places.GetValueOrDefault(stored.Choices.ElementAtOrDefault((int)place - 1) ?? "");
    }

    private static IEnumerable<KnownPoint> Read(string path, int[] variables, Func<double, double>[] converters, int[] outputs)
    {
        using var stored = StoredRun.Read(path);
        foreach (var row in stored.Given.Concat(stored.Evaluations.All()))
        {
            // An experiment that still awaits an output has not failed.
            if (row is { Failure: null, Violation: null } && Array.Exists(outputs, i => double.IsNaN(row.Outputs[i])))
            {
                continue;
            }

            double[] values = [.. variables.Select((from, i) => converters[i](row.Variables[from]))];
            yield return new(values, Array.ConvertAll(outputs, i => row.Outputs[i]))
            {
                Failure = outputs.Length > 0 ? row.Refusal : null,
            };
        }
    }
}
