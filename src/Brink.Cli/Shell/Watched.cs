using Brink.Cli.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Shell;

/// <summary>Does long work under a progress bar.</summary>
internal static class Watched
{
    /// <summary>One run. If it cannot go on, the outcome has the error beside the best point until then.</summary>
    /// <param name="terminal">Where the bar is drawn.</param>
    /// <param name="options">Their limits give the bar its length.</param>
    /// <param name="solve">Runs with these options, which now report to the bar.</param>
    /// <param name="remark">Gives a few words to put before the counts.</param>
    public static RunOutcome Run(Terminal terminal, SolveOptions options,
        Func<SolveOptions, Result> solve, Func<string>? remark = null)
    {
        using var bar = new ProgressBar<RunProgress>(terminal, (progress, elapsed) =>
        {
            var (share, text) = Describe(progress, elapsed / options.MaxTime);
            return (share, remark is null ? text : $"{remark()}  {text}");
        });
        try
        {
            return new(solve(options with { Progress = bar.IfShown }));
        }
        catch (RunFailedException failure)
        {
            return new(failure.Result) { Error = FaultText.Of(failure) };
        }
    }

    /// <summary>Many runs.</summary>
    public static T Runs<T>(Terminal terminal, Func<IProgress<ComparisonProgress>?, T> run)
    {
        using var bar = new ProgressBar<ComparisonProgress>(terminal, (progress, _) => progress is null ? (null, "starting")
            : ((double)progress.Finished / progress.Total,
                $"{Figures.Count(progress.Finished)} of {Figures.Count(progress.Total, "run")}"));
        return run(bar.IfShown);
    }

    private static (double? Share, string Text) Describe(RunProgress? progress, double? shareOfTime)
    {
        if (progress is null)
        {
            return (shareOfTime, "waiting for the first evaluation");
        }

        var best = progress.FrontSize is > 0 and var size ? $"{Figures.Count(size, "point")} on the front"
            : progress is { FrontSize: 0, Violation: 0 } ? "no point on the front yet"
            : progress.Feasible ? $"best {Figures.Number(progress.Objective)}"
            : progress.Violation == 0 ? $"about {Figures.Number(progress.Objective, 4)}, not confirmed"
            : double.IsFinite(progress.Violation) ? $"not feasible, violation {Figures.Number(progress.Violation, 3)}"
            : "no valid point yet";
        var failed = progress.Failed > 0 ? $"  {Figures.Count(progress.Failed)} failed" : "";
        return (new[] { shareOfTime, (double)progress.Evaluations / progress.MaxEvals }.Max(),
            $"{Figures.Count(progress.Evaluations, "evaluation")}  {best}{failed}");
    }
}
