using System.Runtime.CompilerServices;
using Brink.Numerics;
using Brink.Problems;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Brink.Evolution;

/// <summary>What a mutation may know of a run.</summary>
internal sealed record MutatorSetup(Dimension[] Dimensions, float Gamma, ulong Seed)
{
    public const float UsualGamma = 0.1f;
}

/// <summary>
/// One run's instance of a <see cref="Mutation"/>. It works on the 16 children of a block at once. Steps and step sizes are
/// in units of each coordinate's first step, so that floats can hold them. The genes begin with the step sizes.
/// </summary>
internal abstract class Mutator(StepSizes sizes)
{
    public StepSizes Sizes { get; } = sizes;

    /// <summary>Gives a founder its genes.</summary>
    public virtual void Initialize(Span<float> genes)
    {
        genes.Clear();
        genes[..Sizes.Count].Fill(1);
    }

    /// <summary>Gives each child the mean of its parents' genes.</summary>
    [MethodImpl(Kernel.Options)]
    public virtual void Recombine(Couples couples, Span<Floats> genes)
    {
        for (var i = 0; i < genes.Length; i++)
        {
            genes[i] = (couples.MothersGene(i) + couples.FathersGene(i)) * 0.5f;
        }
    }

    /// <summary>Mutates the genes, and then draws a step for each coordinate with them.</summary>
    public abstract void Mutate(Span<Floats> genes, Span<Floats> steps, VectorRandom random);

    /// <summary>Hears of each new set of parents.</summary>
    public virtual void Observe(Population parents)
    {
    }

    /// <summary>An individual's mean step along a coordinate, in step sizes; null if steps are centred.</summary>
    public virtual double? BiasOf(ReadOnlySpan<float> genes, int dimension) => null;
}
