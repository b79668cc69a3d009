using Brink.Searching;

namespace Brink.Evolution;

/// <summary>The strategy's settings, with every default filled in.</summary>
internal sealed record StrategyPlan(
    Mutation Mutation, ConstraintHandler Constraints, int Parents, int Offspring, Selection Selection,
    Recombination Recombination)
{
    private const int UsualParents = 15;
    private const int UsualOffspring = 100;

    // At 4 to 8 bytes each, and held two or three times over.
    private const long MostNumbers = 50_000_000;

    /// <exception cref="InvalidInputException">The settings cannot work together, or not on this problem.</exception>
    public static StrategyPlan Of(SolverContext context, Mutation usualMutation)
    {
        var options = context.Options;
        var offspring = options.Offspring
            ?? Math.Max(Math.Max(UsualOffspring, context.PointsInFlight), (options.Parents ?? 0) * UsualOffspring / UsualParents);
        var hasEquality = context.HasEqualityToFind;
        var plan = new StrategyPlan(
            options.Mutation ?? usualMutation,
            options.Constraints ?? (hasEquality ? ConstraintHandler.Epsilon : ConstraintHandler.Death),
            options.Parents ?? Math.Clamp(offspring / 4, 1, UsualParents),
            offspring,
            options.Selection ?? Selection.Comma,
            options.Recombination ?? Recombination.Intermediate);
        return (plan.FaultOn(context) ?? plan.Constraints.FaultOn(context)) is { } fault
            ? throw new InvalidInputException(fault) : plan;
    }

    private string? FaultOn(SolverContext context)
    {
        if (Selection == Selection.Comma && Offspring <= Parents)
        {
            return $"Comma selection needs more offspring than parents, but there are {Offspring} for {Parents}. "
                + "Raise the offspring, or use plus selection.";
        }

        if (context.Options.Gamma is not null && !Mutation.TakesGamma)
        {
            return $"The mutation '{Mutation.Name}' has no setting 'gamma'. Leave it out, or use one of these mutations: "
                + $"{string.Join(", ", Mutation.All.Where(mutation => mutation.TakesGamma))}.";
        }

        var n = context.Dimensions.Length;
        var numbers = (n + Mutation.GeneCount(n) + context.Rows.Length) * (Parents + Math.Max(Offspring, UsualOffspring));
        return numbers <= MostNumbers ? null
            : $"{Parents} parents and {Offspring} offspring with the mutation '{Mutation.Name}' on {n} variables "
                + "need too much memory. Use fewer, or a mutation with fewer parameters.";
    }
}
