using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// One limit's term in the augmented Lagrangian of Powell, Hestenes and Rockafellar (Birgin and Martínez, Practical Augmented
/// Lagrangian Methods for Constrained Optimization, 2014): (max(0, λ + ρg)² − λ²) / 2ρ, where g ≤ 0 is the limit.
/// </summary>
internal sealed class LagrangianTerm(int row, double sign, double tolerance)
{
    public int Row => row;

    /// <summary>λ.</summary>
    public double Multiplier { get; private set; }

    /// <summary>ρ. The term is left out while it is 0.</summary>
    public double Penalty { get; set; }

    /// <summary>A term for each inequality, and for each edge of an equality's band.</summary>
    public static LagrangianTerm[] For(Row[] rows) => [.. rows.SelectMany((row, j) => row.Kind switch
    {
        ConstraintKind.Equality => [new(j, 1, row.Tolerance), new(j, -1, row.Tolerance)],
        ConstraintKind.Inequality => [new(j, 1, 0)],
        _ => Array.Empty<LagrangianTerm>(),
    })];

    /// <summary>g, from the row's value.</summary>
    public double Excess(double value) => (sign * value) - tolerance;

    public bool IsActive(double g) => Multiplier + (Penalty * g) > 0;

    public double Value(double g) => Penalty == 0 ? 0
        : IsActive(g) ? g * (Multiplier + (Penalty * g / 2))
        : -Multiplier * (Multiplier / (2 * Penalty));

    /// <summary>λ ← max(0, λ + ρg / damping).</summary>
    public void UpdateMultiplier(double g, double damping = 1) => Multiplier = Math.Max(0, Multiplier + (Penalty * g / damping));
}
