using Brink.Problems;

namespace Brink;

/// <summary>A named condition that a solution must meet. One name may cover a whole array of conditions.</summary>
public sealed class Constraint
{
    internal Constraint(string name, ConstraintKind kind) => (Name, Kind) = (name, kind);

    /// <summary>The name under which the result reports it.</summary>
    public string Name { get; }

    /// <summary>What sort of condition it is.</summary>
    public ConstraintKind Kind { get; }

    /// <summary>Whether it is checked first, so that nothing is evaluated where it fails.</summary>
    public bool Hard { get; internal init; }

    /// <summary>How far an equality may be missed; null for the problem's own tolerance, and 0 for a hard one.</summary>
    public double? Tolerance { get; internal init; }

    /// <summary>The rows that compiled formulas fill; null for a constraint written in C#.</summary>
    internal IReadOnlyList<RowLabel>? FormulaRows { get; init; }

    /// <summary>The limited quantity, with 1 for a pass and 0 for a fail; null when it is the output of this name.</summary>
    internal Func<Point, double>? Quantity { get; init; }

    /// <summary>A hard equality's equations, one for each row.</summary>
    internal Func<NameTable, LinearEquation[]>? Equations { get; init; }

    internal double Lower { get; init; } = double.NegativeInfinity;

    internal double Upper { get; init; } = double.PositiveInfinity;
}

/// <summary>The sorts of constraint.</summary>
public enum ConstraintKind
{
    /// <summary>A quantity has a lower limit, an upper limit or both, which hold exactly as evaluated.</summary>
    Inequality,

    /// <summary>A quantity equals a value, within a tolerance.</summary>
    Equality,

    /// <summary>The model says only pass or fail, with no amount.</summary>
    PassFail,
}
