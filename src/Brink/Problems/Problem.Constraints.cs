using Brink.Problems;

namespace Brink;

public sealed partial class Problem
{
    /// <summary>Requires quantity ≤ limit.</summary>
    /// <param name="name">The name under which the result reports the constraint.</param>
    /// <param name="quantity">What is limited. NaN fails the point.</param>
    /// <param name="limit">The limit, which is itself allowed.</param>
    /// <param name="hard">Checks it first and evaluates nothing where it fails. It may then read no output.</param>
    public Problem AtMost(string name, Func<Point, double> quantity, double limit, bool hard = false) =>
        Inequality(name, Required(quantity), double.NegativeInfinity, limit, hard);

    /// <summary>Requires quantity ≥ limit.</summary>
    /// <inheritdoc cref="AtMost(string, Func{Point, double}, double, bool)"/>
    public Problem AtLeast(string name, Func<Point, double> quantity, double limit, bool hard = false) =>
        Inequality(name, Required(quantity), limit, double.PositiveInfinity, hard);

    /// <summary>Requires min ≤ quantity ≤ max. If hard, it is checked first and nothing is evaluated where it fails.</summary>
    public Problem Between(string name, Func<Point, double> quantity, double min, double max, bool hard = false) =>
        Inequality(name, Required(quantity), min, max, hard);

    /// <summary>Requires the quantity to equal a value, within its own tolerance or else the problem's.</summary>
    public Problem EqualTo(string name, Func<Point, double> quantity, double value, double? tolerance = null) =>
        Equality(name, Required(quantity), value, tolerance);

    /// <summary>
    /// Requires a weighted sum of variables to equal a value at every point that is evaluated, to rounding error.
    /// </summary>
    /// <param name="name">The name under which the result reports the constraint.</param>
    /// <param name="variables">Their names. An array's name stands for all of its elements.</param>
    /// <param name="value">What they sum to.</param>
    /// <param name="coefficients">One for each variable or element; all are 1 by default.</param>
    public Problem HardEqualTo(string name, IEnumerable<string> variables, double value, IEnumerable<double>? coefficients = null)
    {
        string[] terms = [.. Required(variables)];
        var factors = coefficients?.ToArray();
        return With(new(name, ConstraintKind.Equality)
        {
            Hard = true,
            Tolerance = 0,
            Upper = value,
            Equations = names => [LinearEquation.Of(name, names, terms, factors, value)],
        });
    }

    /// <summary>
    /// Requires a test to pass, for where no amount can be given. The objective may be NaN where it fails. If hard, it is
    /// checked first and nothing is evaluated where it fails.
    /// </summary>
    public Problem Require(string name, Func<Point, bool> passes, bool hard = false)
    {
        ArgumentNullException.ThrowIfNull(passes);
        return With(new(name, ConstraintKind.PassFail) { Quantity = point => passes(point) ? 1 : 0, Hard = hard });
    }

    /// <summary>Requires an output, or each element of an array output, to be at most the limit.</summary>
    public Problem OutputAtMost(string output, double limit) =>
        Inequality(output, null, double.NegativeInfinity, limit, hard: false);

    /// <summary>Requires an output, or each element of an array output, to be at least the limit.</summary>
    public Problem OutputAtLeast(string output, double limit) =>
        Inequality(output, null, limit, double.PositiveInfinity, hard: false);

    /// <summary>Requires an output, or each element of an array output, to lie between two limits.</summary>
    public Problem OutputBetween(string output, double min, double max) => Inequality(output, null, min, max, hard: false);

    /// <summary>Requires an output, or each element of an array output, to equal a value within a tolerance.</summary>
    public Problem OutputEqualTo(string output, double value, double? tolerance = null) =>
        Equality(output, null, value, tolerance);

    /// <summary>Requires a true/false output, or each element of an array of them, to be true.</summary>
    public Problem RequireOutput(string output) => With(new(output, ConstraintKind.PassFail));

    private Problem Inequality(string name, Func<Point, double>? quantity, double lower, double upper, bool hard) =>
        lower <= upper && (double.IsFinite(lower) || double.IsFinite(upper))
            ? With(new(name, ConstraintKind.Inequality) { Quantity = quantity, Lower = lower, Upper = upper, Hard = hard })
            : throw new InvalidInputException($"Constraint '{name}' needs a finite limit, and a min that is not above its max.");

    private Problem Equality(string name, Func<Point, double>? quantity, double value, double? tolerance) =>
        double.IsFinite(value)
        ? With(new(name, ConstraintKind.Equality)
        {
            Quantity = quantity,
            Upper = value,
            Tolerance = tolerance is { } own ? CheckedTolerance(own, $"The tolerance of constraint '{name}'") : null,
        })
        : throw new InvalidInputException($"Constraint '{name}' needs a finite value.");

    private Problem With(Constraint constraint) => string.IsNullOrWhiteSpace(constraint.Name)
        ? throw new InvalidInputException("A constraint needs a name.")
        : new(Parts with { Constraints = Parts.Constraints.Add(constraint) });
}
