using System.Collections.Immutable;
using System.Globalization;
using Brink.Numerics;

namespace Brink.Cli.Disguises;

/// <summary>
/// Finds the feasible point that a disguised run starts from, by uniform sampling that the run does not pay for.
/// </summary>
internal static class FeasibleStart
{
    private const long MostFormulaSamples = 50_000_000;
    private const long MostSimulatorSamples = 5_000;
    private const ulong Stream = 0x5747;

    /// <summary>The problem's variables with that point as their start.</summary>
    public static ImmutableList<Variable> Find(Problem problem, long seed)
    {
        // A start without bounds stays, because it is what says where to look.
        var variables = problem.Parts.Variables.ConvertAll(v => double.IsFinite(v.Max - v.Min) ? v with { Start = null } : v);
        var samples = problem.Layout.IsFormulasOnly ? MostFormulaSamples : MostSimulatorSamples;
        var found = Optimizer.Solve(new Problem(problem.Parts with { Variables = variables, IsRandom = false }), new()
        {
            Solver = Solver.Random,
            Seed = (long)(RandomSource.Derive((ulong)seed, Stream) >> 1),
            MaxEvals = samples,
            Target = problem.Layout.Sign * double.MaxValue,
        });
        return found.Feasible
            ? [.. variables.Select((variable, i) => variable with { Start = found.Variables[i] })]
            : throw new InvalidInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"The disguise needs a feasible start, but none of {found.Evaluations:N0} uniform samples was feasible."));
    }
}
