using static System.FormattableString;

namespace Brink.Problems;

/// <summary>Σ coefficient × variable = target.</summary>
/// <param name="Places">The variables' positions, each once.</param>
/// <param name="Coefficients">One for each place, and none is 0.</param>
/// <param name="Target">The right-hand side.</param>
internal sealed record LinearEquation(int[] Places, double[] Coefficients, double Target)
{
    /// <summary>The name of the constraint that it belongs to.</summary>
    public string Constraint { get; init; } = "";

    /// <summary>Its place in a family, as the user counts it.</summary>
    public int? Index { get; init; }

    public int Row { get; init; }

    /// <summary>Gathers the terms of each variable, and drops those that cancel.</summary>
    public static LinearEquation Of(IEnumerable<(int Place, double Coefficient)> terms, double target)
    {
        var gathered = terms.AggregateBy(term => term.Place, default(RoundedSum), (sum, term) => sum.Plus(term.Coefficient))
            .Where(term => term.Value.Value != 0).OrderBy(term => term.Key).ToList();
        return new([.. gathered.Select(term => term.Key)], [.. gathered.Select(term => term.Value.Value)], target);
    }

    /// <summary>The equation of <see cref="Problem.HardEqualTo"/>.</summary>
    public static LinearEquation Of(string constraint, NameTable names, string[] variables, double[]? coefficients, double target)
    {
        int[] places = [.. variables.Select(names.Find).SelectMany(slot => Enumerable.Range(slot.Start, slot.Length))];
        var terms = places.Zip(coefficients ?? Array.ConvertAll(places, _ => 1.0));
        var equation = Of(terms, target) with { Constraint = constraint };
        return Array.Exists(places, place => place >= names.VariableCount)
            ? throw equation.Fault("holds before the model runs, so it cannot use an output.")
            : coefficients is not null && coefficients.Length != places.Length
            ? throw equation.Fault(Invariant($"has {places.Length} variables, but {coefficients.Length} coefficients."))
            : equation;
    }

    /// <summary>The left-hand side less the right.</summary>
    public double MissAt(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var k = 0; k < Places.Length; k++)
        {
            sum += Coefficients[k] * values[Places[k]];
        }

        return sum - Target;
    }

    /// <summary>The summed size of its terms, to which rounding errors are proportional.</summary>
    public double SizeAt(ReadOnlySpan<double> values)
    {
        var size = Math.Abs(Target);
        for (var k = 0; k < Places.Length; k++)
        {
            size += Math.Abs(Coefficients[k] * values[Places[k]]);
        }

        return size;
    }

    /// <summary>An error that names it, and goes on with the cause.</summary>
    public EqualityException Fault(string cause) => new(Constraint,
        $"The hard equality '{Constraint}'{(Index is null ? "" : Invariant($" at index {Index}"))} {cause}");

    public EqualityException OutOfReach() =>
        Fault("cannot be met by any values that the variables' bounds and steps and the other hard equalities allow.");
}

/// <summary>A hard equality cannot be held. A problem file finds its place by the name.</summary>
internal sealed class EqualityException(string constraint, string message) : InvalidInputException(message)
{
    public string Constraint => constraint;
}
