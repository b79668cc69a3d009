using System.Runtime.CompilerServices;
using Brink.Numerics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Brink.Evolution;

/// <summary>
/// The biased mutation operator of Kramer, Ting and Kleine Büning (2005): zᵢ = σᵢ(N + ξᵢ). The bias coefficients ξ follow the
/// step sizes in the genes.
/// </summary>
internal sealed class BiasedMutator(StepSizes sizes, float gamma) : Mutator(sizes)
{
    [MethodImpl(Kernel.Options)]
    public override void Mutate(Span<Floats> genes, Span<Floats> steps, VectorRandom random)
    {
        // With γ = 0 nothing is drawn for the bias, which makes the run that of unbiased mutation to the bit.
        var normals = random.Normals(Sizes.NormalCount + (gamma == 0 ? steps.Length : 2 * steps.Length));
        Sizes.Mutate(genes, normals);
        var forSteps = normals.Slice(Sizes.NormalCount, steps.Length);
        var forBias = normals.Slice(normals.Length - steps.Length, steps.Length);
        var biases = genes.Slice(Sizes.Count, steps.Length);
        for (var i = 0; i < steps.Length; i++)
        {
            var bias = VectorMath.Clamp(biases[i] + (forBias[i] * gamma), -1, 1); // equations 19 and 13
            biases[i] = bias;
            steps[i] = genes[Sizes.GeneOf(i)] * (forSteps[i] + bias); // equation 17
        }
    }

    public override double? BiasOf(ReadOnlySpan<float> genes, int dimension) => genes[Sizes.Count + dimension];
}
