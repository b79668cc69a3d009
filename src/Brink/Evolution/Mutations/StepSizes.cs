using System.Runtime.CompilerServices;
using Brink.Numerics;
using Brink.Problems;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Brink.Evolution;

/// <summary>Self-adapted step sizes, one for all coordinates or one for each, and their log-normal mutation.</summary>
internal sealed class StepSizes
{
    /// <summary>Far enough above the subnormal floats, on which processors crawl, that a step stays normal too.</summary>
    public const float Least = 1e-28f;

    private const float Most = 1e28f;

    private readonly float[] _ceilings;
    private readonly float _commonRate;
    private readonly float _ownRate;
    private readonly int _spacing;

    private StepSizes(int dimensions, float[] ceilings, double commonRate, double ownRate) =>
        (Dimensions, _ceilings, _commonRate, _ownRate, _spacing) =
        (dimensions, ceilings, (float)commonRate, (float)ownRate, ceilings.Length > 1 ? 1 : 0);

    public int Dimensions { get; }

    public int Count => _ceilings.Length;

    /// <summary>How many rows of normal numbers their mutation uses.</summary>
    public int NormalCount => Count + 1;

    /// <summary>Equation 3, with τ = 1/√n.</summary>
    public static StepSizes Shared(MutatorSetup setup) =>
        new(setup.Dimensions.Length, [setup.Dimensions.Max(CeilingOf)], 1 / Math.Sqrt(setup.Dimensions.Length), 0);

    /// <summary>Equation 5, with the rates of equations 20 and 21.</summary>
    public static StepSizes Each(MutatorSetup setup)
    {
        var n = setup.Dimensions.Length;
        return new(n, [.. setup.Dimensions.Select(CeilingOf)], 1 / Math.Sqrt(2 * n), 1 / Math.Sqrt(2 * Math.Sqrt(n)));
    }

    /// <summary>The gene that holds a coordinate's step size.</summary>
    public int GeneOf(int dimension) => dimension * _spacing;

    /// <summary>τ₀N₀ + τ₁Nᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Change(Floats common, Floats own) => (common * _commonRate) + (own * _ownRate);

    [MethodImpl(Kernel.Options)]
    public void Mutate(Span<Floats> genes, ReadOnlySpan<Floats> normals)
    {
        var ceilings = _ceilings;
        var common = normals[0];
        var own = normals.Slice(1, ceilings.Length);
        var sizes = genes[..ceilings.Length];
        for (var i = 0; i < ceilings.Length; i++)
        {
            sizes[i] = VectorMath.Clamp(sizes[i] * VectorMath.Exp(Change(common, own[i])), Least, ceilings[i]);
        }
    }

    /// <summary>The same for one child.</summary>
    public void Mutate(Span<double> sizes, RandomSource random)
    {
        var common = _commonRate * random.Normal();
        foreach (ref var size in sizes)
        {
            size *= Math.Exp(common + (_ownRate * random.Normal()));
        }
    }

    public void Limit(Span<double> sizes)
    {
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Clamp(sizes[i], Least, _ceilings[i]);
        }
    }

    // A step longer than the whole range finds nothing new.
    private static float CeilingOf(Dimension dimension) =>
        (float)Math.Clamp((dimension.Upper - dimension.Lower) / dimension.Step, 1, Most);
}
