using Brink.Results;

namespace Brink.Cli.Results.Review;

/// <summary>Says why a constraint has no shadow price.</summary>
internal static class PriceNotes
{
    /// <summary>Null if it has one.</summary>
    public static string? ReasonOf(Result result, int index) => result.Constraints[index] switch
    {
        { ShadowPrice: not null } => null,
        _ when !result.Feasible => "the point is not feasible",
        { Kind: ConstraintKind.PassFail } => "a verdict has no limit to move",
        { Active: false } => "it has room, so loosening it gains nothing",
        { BlocksStep: true } => "it forbids a discrete variable's next value, so the gain comes in one step",
        { Kind: ConstraintKind.Equality } when result.Problem.Constraints[index].Hard =>
            "no point off a hard equality is evaluated",
        _ when result.Objectives.Count > 0 => "with several objectives there is no single price",
        _ when result.Noise is not null => "noise hides the slopes",
        _ when result.Problem.Layout.Space.Axes.All(axis => axis.IsDiscrete || axis.IsFixed) => "no variable is continuous",
        _ when result.Solver != Solver.Auto.Name => "only the default solver measures slopes",
        _ when result.Status is not (Status.Converged or Status.Exhausted) =>
            "the run stopped before it had sound slopes at this point",
        _ => "the slopes here are rough, kinked or not unique",
    };

    /// <summary>A sentence for each reason, on the active constraints that lack a price.</summary>
    public static IEnumerable<string> Of(Result result) =>
        Arrays.Indices(result.Constraints.Count, index => result.Constraints[index] is { Active: true, ShadowPrice: null })
            is [_, ..] unpriced && result.Feasible ? Of(result, unpriced) : [];

    private static IEnumerable<string> Of(Result result, int[] unpriced) =>
        from index in unpriced
        group result.Constraints[index].Name by ReasonOf(result, index) into names
        select $"No shadow price for {Wording.Names(names)}: {names.Key}.";
}
