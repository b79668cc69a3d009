using Brink.Searching;

namespace Brink.Solvers.Cma;

/// <summary>What makes settings usable for cma and csa.</summary>
internal static class CmaRules
{
    // Three triangular matrices of this size take 200 MB.
    private const int MostVariables = 4_000;
    private const long MostNumbers = 20_000_000;
    private const int OffspringAlwaysAllowed = 100;

    /// <summary>
    /// Throws an <see cref="InvalidInputException"/> that names the fault and what to do instead, if there is one.
    /// </summary>
    public static void Check(SolverContext context, int offspring, bool adaptsCovariance)
    {
        var name = adaptsCovariance ? "cma" : "csa";
        var n = context.Dimensions.Length;
        var options = context.Options;
        var rankers = ConstraintHandler.All.Where(handler => handler.OnlyRanks);
        var fault = options switch
        {
            { Constraints: { OnlyRanks: false } handler } =>
                $"The solver '{name}' can only use a constraint handler that ranks points, which '{handler}' does not. "
                + $"Leave it out, use the solver 'es', or choose one of {string.Join(", ", rankers)}.",
            _ when offspring < 2 => $"The solver '{name}' needs at least 2 offspring.",
            _ when options.Parents >= offspring =>
                $"The solver '{name}' needs more offspring than parents, but there are {offspring} for {options.Parents}.",
            _ when adaptsCovariance && n > MostVariables =>
                $"The solver 'cma' takes at most {MostVariables} variables, but there are {n}. Use 'csa' or 'es'.",
            _ when offspring > MostOffspring(context) =>
                $"{offspring} offspring on {n} variables need too much memory. Use fewer.",
            _ => options.Constraints?.FaultOn(context),
        };
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }

    public static int MostOffspring(SolverContext context) =>
        (int)Math.Max(OffspringAlwaysAllowed, MostNumbers / (context.Dimensions.Length + context.Rows.Length));
}
