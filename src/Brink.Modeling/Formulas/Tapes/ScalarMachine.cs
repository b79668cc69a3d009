using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Brink.Modeling.Formulas.Tapes;

/// <summary>Runs a tape for one point.</summary>
internal sealed class ScalarMachine
{
    private readonly Tape _tape;
    private readonly double[] _slots;

    public ScalarMachine(Tape tape)
    {
        (_tape, _slots) = (tape, new double[tape.FirstRegister + tape.RegisterCount]);
        tape.Constants.CopyTo(_slots, 0);
    }

    /// <summary>Reads and writes one lane of columns that are <paramref name="stride"/> long.</summary>
    public void Run(ReadOnlySpan<double> variables, ReadOnlySpan<double> outputs, int stride, int lane,
        Span<double> objective, Span<double> rows)
    {
        var next = _tape.Constants.Length;
        foreach (var column in _tape.Variables)
        {
            _slots[next++] = variables[(column * stride) + lane];
        }

        foreach (var column in _tape.Outputs)
        {
            _slots[next++] = outputs[(column * stride) + lane];
        }

        // The compiler numbered every slot, so the bounds need no checks.
        ref var slots = ref MemoryMarshal.GetArrayDataReference(_slots);
        foreach (ref readonly var step in _tape.Instructions.AsSpan())
        {
            var (a, b) = (Unsafe.Add(ref slots, step.A), Unsafe.Add(ref slots, step.B));
            if (step.Op == Op.Store)
            {
                // The sign of a NaN depends on the order of operands in the machine code, so all are given one form.
                (step.Target == Tape.Objective ? ref objective[lane] : ref rows[(step.Target * stride) + lane]) =
                    double.IsNaN(a) ? double.NaN : a;
                continue;
            }

            Unsafe.Add(ref slots, step.Target) = step.Op switch
            {
                Op.MultiplyAdd => (a * b) + Unsafe.Add(ref slots, step.C),
                Op.MultiplySubtract => Unsafe.Add(ref slots, step.C) - (a * b),
                Op.Add => a + b,
                Op.Subtract => a - b,
                Op.Multiply => a * b,
                Op.Divide => a / b,
                Op.WholePower => Arithmetic.WholePower(a, (int)b),
                Op.Select => Arithmetic.Select(a, b, Unsafe.Add(ref slots, step.C)),
                Op.Lookup or Op.Segment => Arithmetic.Read(step.Op, _tape.Tables[step.C], a),
                _ => Arithmetic.Apply(step.Op, a, b),
            };
        }
    }
}
