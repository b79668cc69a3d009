namespace Brink.Running;

/// <summary>What makes the options that all solvers share usable.</summary>
internal static class OptionRules
{
    public const int MostWorkers = 10_000;
    public const int LargestBatch = 100_000;

    /// <summary>Throws an <see cref="InvalidInputException"/> that names the fault, if there is one.</summary>
    public static void Check(Problem problem, SolveOptions options)
    {
        _ = problem.Layout;
        var fault = options switch
        {
            { Seed: < 0 } => "The seed must be an integer from 0.",
            { MaxEvals: < 1 } => "The most evaluations must be at least 1.",
            { MaxTime.Ticks: <= 0 } => "The time limit must be above 0.",
            { Generations: < 1 } => "The number of generations must be at least 1.",
            { Target: { } target } when !double.IsFinite(target) => "The target must be a finite number.",
            { Workers: < 1 or > MostWorkers } => $"The number of workers must be from 1 to {MostWorkers}.",
            { Batch: < 1 or > LargestBatch } => $"The batch must be from 1 to {LargestBatch} points.",
            _ => Searching.SettingRules.FaultOf(options) ?? (problem.Objectives.Count > 0 ? TradeOffFault(options) : null)
                ?? ChoiceFault(problem, options.ChosenSolver),
        };
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }

    private static string? TradeOffFault(SolveOptions options) => !options.ChosenSolver.HandlesFronts
        ? $"The solver '{options.ChosenSolver.Name}' takes one objective, and this problem has several. "
            + $"Use {string.Join(" or ", Solver.All.Where(other => other.HandlesFronts))}."
        : options.Target is not null
            ? "A target needs a single objective. To say what is good enough in one of several, give it a worst value."
            : null;

    // Two labels are as near to each other in either order.
    private static string? ChoiceFault(Problem problem, Solver solver) =>
        !solver.HandlesChoices && problem.Variables.FirstOrDefault(variable => variable.Choices?.Count > 2) is { } choice
            ? $"The solver '{solver.Name}' needs values that have an order, and '{choice.ArrayName ?? choice.Name}' is a choice "
                + $"among more than two labels. Use {string.Join(" or ", Solver.All.Where(other => other.HandlesChoices))}, "
                + "or solve once for each label."
            : null;
}
