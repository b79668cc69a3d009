namespace Brink.Modeling.Formulas;

/// <summary>
/// The operations of which formulas are made, grouped by how many operands they take. Truth is 1 and falsehood 0.
/// </summary>
internal enum Op : byte
{
    Constant,
    Variable,
    Output,

    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Round,
    Sign,
    Not,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Log1p,
    Expm1,
    Erf,
    Gamma,
    LogGamma,

    /// <summary>The entry at index A of the table numbered B, or NaN if there is none.</summary>
    Lookup,

    /// <summary>The index, from 1, at which the step that holds A begins in the rising table numbered B.</summary>
    Segment,

    /// <summary>Only on a tape: hands A over as a result.</summary>
    Store,

    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>A − B, but 0 for equal infinities, so that A ≤ B holds exactly where this is at most 0.</summary>
    Excess,
    Min,
    Max,
    Less,
    AtMost,
    Equal,
    Pow,

    /// <summary>A to the power B, which is a small whole constant from 3.</summary>
    WholePower,
    Atan2,

    /// <summary>The remainder of A / B, with the sign of B.</summary>
    Modulo,

    /// <summary>B where A is true, C where it is false, and NaN where it is NaN.</summary>
    Select,

    /// <summary>Only on a tape: A × B + C, rounded twice as the separate operations are.</summary>
    MultiplyAdd,

    /// <summary>Only on a tape: C − A × B, rounded twice.</summary>
    MultiplySubtract,
}
