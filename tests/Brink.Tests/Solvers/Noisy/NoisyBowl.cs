using Brink.Numerics;

namespace Brink.Tests.Solvers.Noisy;

/// <summary>A bowl around (3, 3) that x + y ≤ 4 cuts off. The optimum is (2, 2), where the cost is 2.</summary>
internal static class NoisyBowl
{
    public const double CostNoise = 0.3;

    public static Problem Free => Problem.Minimize(Draw).Variable("x", 0, 5).Variable("y", 0, 5);

    public static Problem Limited => Free.AtMost("sum", x => x[0] + x[1] + (0.2 * Errors(x, 1).Normal()), 4);

    public static double Cost(Point x) => ((x[0] - 3) * (x[0] - 3)) + ((x[1] - 3) * (x[1] - 3));

    public static double Draw(Point x) => Cost(x) + (CostNoise * Errors(x, 0).Normal());

    // Of the point too, or points that share a seed would share their errors exactly.
    public static RandomSource Errors(Point x, ulong stream) =>
        new(RandomSource.Derive(RandomSource.Derive((ulong)x.Seed, stream), BitConverter.DoubleToUInt64Bits(x.Sum())));

    public static Result[] Solve(Problem problem, int seeds, SolveOptions options) =>
        [.. Enumerable.Range(1, seeds).Select(seed => Optimizer.Solve(problem, options with { Seed = seed }))];
}
