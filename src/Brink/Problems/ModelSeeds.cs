using Brink.Numerics;

namespace Brink.Problems;

/// <summary>
/// The seeds that a run gives its model: the numbers from 1 to <see cref="Largest"/>, in an order that the run's seed decides.
/// So no two evaluations get the same one by chance.
/// </summary>
/// <param name="runSeed">The run's seed.</param>
/// <param name="offset">What to add to the gate's numbers to get the run file's, which no earlier leg has used.</param>
internal sealed class ModelSeeds(long runSeed, long offset = 0)
{
    public const int Largest = int.MaxValue;

    // Far from the streams of the solver's restarts and legs.
    private const ulong Stream = 0x5EED_0000_0000_0000;
    private const int Rounds = 4;

    // Any odd multiplier can be undone. This one and the shift mix well (Wellons's "lowbias32").
    private const uint Multiplier = 0x7FEB352D;
    private const int Shift = 15;

    private readonly uint[] _keys =
        Arrays.Of(Rounds, round => (uint)RandomSource.Derive((ulong)runSeed, Stream + (ulong)round));

    /// <summary>The seed of the evaluation with this number; 0 for the number 0, which stands for no evaluation.</summary>
    public int Of(long number)
    {
        if (number == 0)
        {
            return 0;
        }

        // Mixing permutes all numbers of 31 bits. Stepping over 0 makes that a permutation of the others.
        var seed = Mix((uint)((number + offset - 1) % Largest) + 1);
        return (int)(seed == 0 ? Mix(0) : seed);
    }

    private uint Mix(uint bits)
    {
        foreach (var key in _keys)
        {
            bits = ((bits + key) * Multiplier) & Largest;
            bits ^= bits >> Shift;
        }

        return bits;
    }
}
