namespace Brink.Searching;

/// <summary>
/// The limits in force from some evaluation on. A resumed run has several, so that replay sees each when the first run did.
/// </summary>
/// <param name="From">How many evaluations had been judged when these came into force.</param>
/// <param name="MaxEvaluations">The budget; <see cref="long.MaxValue"/> when only time or generations limit the run.</param>
/// <param name="IsDefault">Whether the user gave no limit at all.</param>
/// <param name="Target">The objective, in the user's sign, at which to stop.</param>
internal sealed record Limits(long From, long MaxEvaluations, bool IsDefault, double? Target)
{
    private const long CostlyModelBudget = 5_000;
    private const long LeastNoisyBudget = 1_000;
    private const long NoisyBudgetADimension = 200;

    public static Limits None { get; } = new(From: 0, long.MaxValue, IsDefault: false, Target: null);

    /// <summary>Noise always leaves more to gain, so a default budget is spent whole. It is therefore a small one.</summary>
    public static long NoisyBudget(int dimensions) => Math.Max(LeastNoisyBudget, NoisyBudgetADimension * dimensions);

    public static Limits Of(Problem problem, SolveOptions options, long from = 0)
    {
        var isDefault = options is { MaxEvals: null, MaxTime: null, Generations: null };
        var defaultBudget = Math.Min(options.ChosenSolver.DefaultBudget(problem.Layout.Space.Count),
            problem.Parts.Model is Problems.Model.Opened { IsCostly: true } ? CostlyModelBudget : long.MaxValue);
        if ((options.Noisy || problem.Parts.IsRandom) && options.Target is null)
        {
            defaultBudget = Math.Min(defaultBudget, NoisyBudget(problem.Layout.Space.Count));
        }

        return new(from, options.MaxEvals ?? (isDefault ? defaultBudget : long.MaxValue), isDefault, options.Target);
    }
}
