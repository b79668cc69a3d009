using Brink.Runs.Comparisons;
using Brink.Runs.Statistics;

namespace Brink;

/// <summary>What a <see cref="Comparison"/> keeps of one run.</summary>
public sealed class ComparedRun
{
    private const int StepsADecade = 50;
    private const int MostPlotted = 150;

    private readonly Improvement[] _curve;

    internal ComparedRun(Result result, ProblemInstance instance, string? error, Truth? truth = null)
    {
        (Seed, Status, Feasible, Violation) = (result.Seed, result.Status, result.Feasible, result.Violation);
        (Evaluations, Elapsed, Error) = (result.Evaluations, result.Elapsed, error);
        Objective = instance.Restore(result.Objective);
        Front = [.. result.Front.Select(point => point.Objectives)];
        FrontSize = Front.Count;
        HypervolumeShare = result.Objectives.Count > 0 ? 0 : double.NaN;
        IsEstimated = result.Noise is not null;
        Noise = truth?.Score(result);
        if (Noise is not null)
        {
            (Feasible, Objective, Violation) = (Noise.IsFeasible, Noise.Objective, Noise.Violation);
        }

        var sign = instance.Problem.Layout.Sign;
        Improvement[] feasible = [.. result.History.Where(step => step.Violation == 0)];
        SolvedAt = Array.FindIndex(feasible, step => sign * step.Objective <= sign * instance.Target) is >= 0 and var first
            ? feasible[first].Evaluation
            : null;

        // Thousands of runs are kept at once, and a plot on a log scale cannot show more than this.
        _curve = [.. feasible.Where((step, i) => i == 0 || i == feasible.Length - 1 || StepOf(step) != StepOf(feasible[i + 1]))
            .Select(step => step with { Objective = instance.Restore(step.Objective) })];
    }

    /// <summary>The seed that repeats the run.</summary>
    public long Seed { get; }

    /// <summary>Why it stopped.</summary>
    public Status Status { get; }

    /// <summary>Whether it found a feasible point.</summary>
    public bool Feasible { get; }

    /// <summary>The objective of its best point, feasible or not. Of several, the first at its compromise.</summary>
    public double Objective { get; }

    /// <summary>The summed violation of that point.</summary>
    public double Violation { get; }

    /// <summary>The evaluations that it used.</summary>
    public long Evaluations { get; }

    /// <summary>The evaluation at which it reached the target; null if it never did.</summary>
    public long? SolvedAt { get; }

    /// <summary>How long it took.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Why it could not go on; null unless it failed.</summary>
    public string? Error { get; }

    /// <summary>How many points its front has; 0 with one objective.</summary>
    public int FrontSize { get; }

    /// <summary>Its front's hypervolume as a share of the best known, which is 0 for no point; NaN with one objective.</summary>
    public double HypervolumeShare { get; private set; }

    /// <summary>The objectives of its front's points; once it is scored, only enough of them for a plot.</summary>
    internal IReadOnlyList<IReadOnlyList<double>> Front { get; private set; }

    /// <summary>Whether its numbers are means of replicates.</summary>
    internal bool IsEstimated { get; }

    /// <summary>What solvers are ranked by: its hypervolume's share, or its objective. It is NaN if it has neither.</summary>
    internal double Outcome => !double.IsNaN(HypervolumeShare) ? HypervolumeShare : Feasible ? Objective : double.NaN;

    /// <summary>Null unless it is scored on true values, which its objective and violation then are.</summary>
    internal NoiseScore? Noise { get; }

    /// <summary>The evaluations until it was solved, or all of them if it never was.</summary>
    internal long Spent => SolvedAt ?? Evaluations;

    /// <summary>The best feasible objective after so many evaluations; NaN before the first.</summary>
    internal double ObjectiveAfter(double evaluations) =>
        Array.FindLastIndex(_curve, step => step.Evaluation <= evaluations) is >= 0 and var last
            ? _curve[last].Objective : double.NaN;

    internal void Score(double hypervolumeShare)
    {
        HypervolumeShare = hypervolumeShare;
        Front = [.. EvenSpread.Of(Front, MostPlotted, []).Select(i => Front[i])];
    }

    private static int StepOf(Improvement step) => (int)(StepsADecade * Math.Log10(1.0 + step.Evaluation));
}
