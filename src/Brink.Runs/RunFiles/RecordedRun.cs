using Brink.Modeling.Identity;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Streams;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Storage;
using Brink.Runs.Settings;
using Brink.Searching;
using static System.FormattableString;

namespace Brink.Runs.RunFiles;

/// <summary>
/// A run that keeps a file. Solving and resuming are the same from here on: both replay what the file holds, and add to it.
/// </summary>
/// <param name="problem">The problem, whose identity has been checked.</param>
/// <param name="options">The options of this solve or resumption.</param>
/// <param name="setup">What the caller adds, such as a trace and a place for warnings.</param>
/// <param name="writer">The file, with a session started.</param>
internal sealed class RecordedRun(Problem problem, SolveOptions options, RunSetup setup, RunWriter writer)
{
    private readonly ProvisionalLedger _ledger = new(writer.Run);

    private StoredRun Stored => writer.Run;

    /// <summary>Where a simulator's folders go.</summary>
    public static string FolderOf(string path) => RunDatabase.Resolve(path) + "-points";

    /// <summary>The names that a run file may get when none is given: bracket.brink, bracket-2.brink and so on.</summary>
    public static IEnumerable<string> NamesAfter(string stem) => Enumerable.Range(1, 100_000)
        .Select(i => i == 1 ? $"{stem}.brink" : Invariant($"{stem}-{i}.brink"))
        .Where(name => !Path.Exists(name) && !Path.Exists(FolderOf(name)));

    /// <summary>
    /// Makes the file under the first free name, and runs. If the run fails before its first evaluation, no file is left.
    /// </summary>
    public static Result Solve(
        Problem problem, IEnumerable<string> paths, SolveOptions options, RunSetup setup, Action<string>? created,
        CancellationToken cancellation)
    {
        options = options with
        {
            Solver = options.ChosenSolver,
            Seed = options.Seed ?? SolveOptions.DrawSeed(),
            Noisy = options.Noisy || problem.Parts.IsRandom,
        };

        // Whatever the options can be refused for is found before a file is made.
        _ = new Run(problem, options, RunSetup.Plain);
        using var writer = Create(problem, paths, options);
        try
        {
            writer.Start();
            created?.Invoke(writer.Run.Database.Name);
            return new RecordedRun(problem, options, setup, writer).Continue(cancellation);
        }
        catch (Exception exception) when (exception is InvalidInputException or IOException or RunFailedException)
        {
            writer.IsWorthless = writer.Run.Evaluations.Highest == 0
                && exception.InnerException is not AnswersWithdrawnException;
            throw;
        }
    }

    public static SessionOpening OpeningOf(Problem problem, string path, SolveOptions options, Leg leg, Limits limits) => new()
    {
        Started = DateTimeOffset.UtcNow,
        Release = typeof(RecordedRun).Assembly.GetName().Version?.ToString(3) ?? "",
        Settings = SettingTable.ToText(options).ToDictionary(),
        Identity = ProblemIdentity.Of(problem).Parts,
        Source = problem.Parts.Origin?.Path,
        RelativeSource = problem.Parts.Origin?.Path is { } source
            ? Path.GetRelativePath(Path.GetDirectoryName(RunDatabase.Resolve(path))!, source)
                .Replace(Path.DirectorySeparatorChar, '/')
            : null,
        Set = problem.Parts.Origin?.Assignments is [_, ..] set ? set : null,
        Leg = leg,
        Limits = StoredLimits.Of(limits),
    };

    /// <summary>Checks the answers that an interrupted session could not confirm, before anything is built on them.</summary>
    public void AuditProvisional(CancellationToken cancellation)
    {
        try
        {
            if (problem.Parts.Model is SimulatorModel model)
            {
                _ledger.AuditAsync(model.Plan, setup.Model.Warn, cancellation).GetAwaiter().GetResult();
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or SimulatorException)
        {
            // The run itself meets the same cause, and reports it.
            setup.Model.Warn?.Invoke(PairingAudit.Unconfirmed(_ledger.Count));
        }
    }

    /// <summary>Evaluates the failed points again, before <see cref="Continue"/>.</summary>
    public void RetryFailed(CancellationToken cancellation) =>
        FailedPoints.RetryAsync(problem, options, ModelContext() with { AnswersAreFinal = true }, writer, cancellation)
            .GetAwaiter().GetResult();

    /// <summary>
    /// Replays the latest leg and goes on. Where the solver takes another path, it begins a new leg from all that is stored.
    /// </summary>
    public Result Continue(CancellationToken cancellation)
    {
        if (writer.IsOnNetwork)
        {
            setup.Model.Warn?.Invoke(NetworkFileSystem.WarningFor(Stored.Database.Name));
        }

        return Replay(cancellation);
    }

    private Result Replay(CancellationToken cancellation)
    {
        var (result, failure, offset) = RunLeg(cancellation);
        var stored = Stored.Evaluations.Count();
        var hasStoppedShort = result.Status is Status.Converged or Status.Flat && result.Evaluations < stored;
        if (failure is not ReplayDivergedException && !hasStoppedShort)
        {
            return Conclude(result, failure, offset, stored);
        }

        var at = (failure as ReplayDivergedException)?.Number ?? result.Evaluations + offset + 1;
        setup.Model.Warn?.Invoke(
            Invariant($"From evaluation {at} on, the solver asks for other points than the stored ones, as it may after a ")
            + "retry, an update or a move to another platform. "
            + Invariant($"It starts anew from all {stored} stored evaluations, which still count."));
        var leg = new Leg(Stored.Latest.Leg.Number + 1, Stored.Evaluations.Highest);
        writer.End(new() { Status = StatusName.Of(Status.Cancelled) });
        writer.Start(
            Stored.Latest with { Started = DateTimeOffset.UtcNow, Leg = leg, Limits = Stored.Latest.Limits with { From = 0 } });
        return Replay(cancellation);
    }

    private static RunWriter Create(Problem problem, IEnumerable<string> paths, SolveOptions options)
    {
        var refusal = new InvalidInputException("There is no free name for a run file.");
        foreach (var path in paths)
        {
            try
            {
                var opening = OpeningOf(problem, path, options, new(0, 0), Limits.Of(problem, options));
                return RunWriter.Create(path, ProblemShape.Of(problem),
                    problem.Parts.Origin?.StorableText, opening, Reuse.Scored(problem, options));
            }
            catch (RunFileTakenException taken)
            {
                refusal = taken;
            }
        }

        throw refusal;
    }

    private (Result Result, Exception? Failure, long Offset) RunLeg(CancellationToken cancellation)
    {
        var leg = Stored.Latest.Leg;
        var (before, failedBefore) = (Stored.Evaluations.Count(leg.After), Stored.Evaluations.CountFailed(leg.After));
        var offset = leg.After - before;
        var legSetup = setup with
        {
            Journal = new RunJournal(writer, problem.Layout, offset),
            Limits = [.. Stored.Sessions.Select(session => session.Opening)
                .Where(opening => opening.Leg == leg).Select(opening => opening.Limits.ToLimits())],
            EvaluationsBefore = before,
            FailedBefore = failedBefore,
            Leg = leg.Number,
            Model = ModelContext(),
        };

        var known = Stored.Given.Concat(Stored.Evaluations.All(leg.After)).Select(row => row.ToKnownPoint());
        try
        {
            var renumbered = RenumberedModel.Apply(problem, offset);
            return (Runner.Solve(renumbered, options with { StartFrom = known }, legSetup, cancellation), null, offset);
        }
        catch (RunFailedException exception)
        {
            _ledger.RemoveWithdrawn();
            return (exception.Result, exception.InnerException, offset);
        }
    }

    private ModelContext ModelContext() => setup.Model with
    {
        Workers = options.Workers,
        RunId = Stored.Id,
        Ledger = _ledger,
        Folder = FolderOf(Stored.Database.Name),
        HasWorked = Stored.Evaluations.HasAnswer || Stored.Reused.HasAnswer,
    };

    private Result Conclude(Result result, Exception? failure, long offset, long stored)
    {
        var endsAtAPoint = result.Status is Status.Target or Status.Diverging or Status.Stalled;
        var ending = new SessionEnding
        {
            Status = StatusName.Of(result.Status),
            Error = failure?.Message,
            Rejected = result.Rejected,
            Through = endsAtAPoint ? Math.Max(result.Evaluations, result.BestEvaluation) + offset : null,
            ShadowPrices = result.Constraints.Where(c => c.ShadowPrice is not null)
                .ToDictionary(c => c.Name, c => c.ShadowPrice!.Value),
            Fit = result.Fit,
            Ends = result.Ends,
        };

        // Stopped during replay, the gate has not yet seen all that the run had found.
        var isBehind = !endsAtAPoint && result.Evaluations < stored;
        ending = isBehind ? ending with { ShadowPrices = null, Fit = null, Ends = null } : ending;
        try
        {
            writer.End(ending);
        }
        catch (IOException exception)
        {
            (failure, isBehind) = (failure ?? exception, isBehind || failure is null);
            ending = ending with { Status = StatusName.Of(Status.Failed) };
        }

        // A later leg's gate knows neither the earlier legs' history nor their numbers.
        if (isBehind || Stored.Latest.Leg.Number > 0 || failure is AnswersWithdrawnException)
        {
            result = StoredResult.Of(Stored, problem, ending);
        }

        return failure is null ? result : throw new RunFailedException(result, failure);
    }
}
