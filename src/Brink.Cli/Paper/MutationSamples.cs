using System.Runtime.Intrinsics;
using Brink.Evolution;
using Brink.Numerics;
using Brink.Problems;

namespace Brink.Cli.Paper;

/// <summary>Draws steps from the operators that the solvers use.</summary>
internal static class MutationSamples
{
    private const float Likeness = 0.1f;

    /// <summary>
    /// The steps of a parent's children. An operator mutates the genes before it draws a step, which would blur the shape that
    /// the genes stand for, so only children whose genes stayed within a tenth of the parent's are kept.
    /// </summary>
    /// <param name="mutation">The operator.</param>
    /// <param name="dimensions">The number of variables.</param>
    /// <param name="parent">Its step sizes, followed by its angles, skewnesses or bias coefficients.</param>
    /// <param name="count">How many steps to give.</param>
    /// <param name="seed">Fixes the draws.</param>
    public static List<double[]> Draw(Mutation mutation, int dimensions, float[] parent, int count, ulong seed)
    {
        var free = new Dimension(double.NegativeInfinity, double.PositiveInfinity, IsDiscrete: false, Start: 0, Step: 1, -1, 1);
        var mutator = mutation.Create(new([.. Enumerable.Repeat(free, dimensions)], MutatorSetup.UsualGamma, seed));
        var (random, genes, steps) = (new VectorRandom(seed), new Vector512<float>[parent.Length],
            new Vector512<float>[dimensions]);
        List<double[]> kept = [];
        while (kept.Count < count)
        {
            for (var i = 0; i < parent.Length; i++)
            {
                genes[i] = Vector512.Create(parent[i]);
            }

            mutator.Mutate(genes, steps, random);
            var alike = Vector512<float>.AllBitsSet;
            for (var i = 0; i < parent.Length; i++)
            {
                alike &= Vector512.LessThan(Vector512.Abs(genes[i] - Vector512.Create(parent[i])),
                    Vector512.Create(Likeness * Math.Abs(parent[i])));
            }

            for (var lanes = alike.ExtractMostSignificantBits(); lanes != 0 && kept.Count < count; lanes &= lanes - 1)
            {
                var lane = (int)ulong.TrailingZeroCount(lanes);
                kept.Add(Array.ConvertAll(steps, step => (double)step[lane]));
            }
        }

        return kept;
    }
}
