using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Brink.Numerics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Brink.Evolution;

/// <summary>Shows a user's mutation the children of a block one by one.</summary>
[Experimental("BRINK001")]
internal sealed class CustomMutator : Mutator
{
    private readonly string _name;
    private readonly ICustomMutation _mutation;
    private readonly Child _child;

    public CustomMutator(string name, ICustomMutation mutation, int parameterCount, MutatorSetup setup)
        : base(StepSizes.Each(setup)) =>
        (_name, _mutation, _child) = (name, mutation, new Child(Sizes, parameterCount, new RandomSource(setup.Seed)));

    public override void Mutate(Span<Floats> genes, Span<Floats> steps, VectorRandom random)
    {
        var allGenes = MemoryMarshal.Cast<Floats, float>(genes);
        var allSteps = MemoryMarshal.Cast<Floats, float>(steps);
        for (var lane = 0; lane < OffspringBlock.Size; lane++)
        {
            for (var i = 0; i < genes.Length; i++)
            {
                _child.Genes[i] = allGenes[(i * OffspringBlock.Size) + lane];
            }

            _child.Step.Clear();
            _mutation.Mutate(_child);
            Sizes.Limit(_child.StepSizes);
            Store(_child.Genes, allGenes[lane..]);
            Store(_child.Steps, allSteps[lane..]);
        }
    }

    private void Store(double[] values, Span<float> rows)
    {
        for (var i = 0; i < values.Length; i++)
        {
            rows[i * OffspringBlock.Size] = double.IsNaN(values[i])
                ? throw new InvalidOperationException(
                    $"The mutation '{_name}' gave a step, a step size or a parameter that is NaN.")
                : (float)values[i];
        }
    }
}
