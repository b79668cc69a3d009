namespace Brink.Runs.Comparisons;

/// <summary>What lies under a problem's noise. No solver sees it.</summary>
/// <param name="Optimum">The best objective known.</param>
/// <param name="Deviation">That of the objective's error, which is the unit of gaps.</param>
/// <param name="At">A point's true objective and summed violation. Any thread may call it.</param>
internal sealed record Truth(double Optimum, double Deviation, Func<Point, (double Objective, double Violation)> At)
{
    public NoiseScore Score(Result result)
    {
        var (objective, violation) =
            double.IsNaN(result.Objective) ? (double.NaN, double.PositiveInfinity) : At(result.Variables);
        var gap = result.Problem.Layout.Sign * (objective - Optimum) / Deviation;
        return new(result.Feasible, result.Objective, result.Noise?.ObjectiveInterval ?? Interval.Unknown,
            objective, violation, gap);
    }
}

/// <summary>What a noisy run reported of its point, beside what is true there.</summary>
/// <param name="ReportsFeasible">Whether the run says that the point is feasible.</param>
/// <param name="ReportedObjective">What it says of the objective.</param>
/// <param name="Interval">Where it says that the objective lies.</param>
/// <param name="Objective">The true objective.</param>
/// <param name="Violation">The true summed violation.</param>
/// <param name="Gap">How much worse the true objective is than the optimum, in deviations of its error.</param>
internal sealed record NoiseScore(
    bool ReportsFeasible, double ReportedObjective, Interval Interval, double Objective, double Violation, double Gap)
{
    /// <summary>Whether the point is reported to be feasible, and is.</summary>
    public bool IsFeasible => ReportsFeasible && Violation == 0;

    public bool IntervalHolds => Interval.Low <= Objective && Objective <= Interval.High;
}
