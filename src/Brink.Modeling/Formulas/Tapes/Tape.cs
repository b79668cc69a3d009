namespace Brink.Modeling.Formulas.Tapes;

/// <summary>One step of a tape: an operation, the slots that it reads, and the slot or result that it writes.</summary>
internal readonly record struct Instruction(Op Op, int Target, int A, int B, int C);

/// <summary>A node whose value is wanted, and the row that gets it, or <see cref="Tape.Objective"/>.</summary>
internal sealed record Root(int Node, int Row);

/// <summary>
/// Formulas as a flat list of instructions over numbered slots: first the constants, then the variables and outputs that are
/// read, then registers. It never changes, so threads share it.
/// </summary>
/// <param name="Instructions">In order. An operand that an operation does not use is slot 0.</param>
/// <param name="Constants">The values of the first slots.</param>
/// <param name="Variables">The column of each variable's slot.</param>
/// <param name="Outputs">The column of each output's slot.</param>
/// <param name="RegisterCount">How many slots hold intermediate values.</param>
/// <param name="Tables">What <see cref="Op.Lookup"/> and <see cref="Op.Segment"/> read. The table's number is in C.</param>
internal sealed record Tape(
    Instruction[] Instructions, double[] Constants, int[] Variables, int[] Outputs, int RegisterCount, double[][] Tables)
{
    public const int Objective = -1;

    public int FirstOutput { get; } = Constants.Length + Variables.Length;

    public int FirstRegister { get; } = Constants.Length + Variables.Length + Outputs.Length;
}
