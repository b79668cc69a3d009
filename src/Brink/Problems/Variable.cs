using System.Diagnostics.CodeAnalysis;
using Brink.Problems;

namespace Brink;

/// <summary>One quantity that the optimiser may change. It is checked when it is added to a problem.</summary>
/// <param name="Name">The name by which the model and the result know it.</param>
public sealed record Variable(string Name)
{
    /// <summary>The least value allowed; unbounded by default. Equal bounds fix the variable.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed; unbounded by default.</summary>
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The value in the first point evaluated.</summary>
    public double? Start { get; init; }

    /// <summary>The size of a first useful change, for where the bounds give no scale.</summary>
    public double? InitialStep { get; init; }

    /// <summary>
    /// Whether the search works on the logarithm, which suits ranges of several decades. Needs a positive <see cref="Min"/>.
    /// </summary>
    public Scale Scale { get; init; }

    /// <summary>Whether only whole numbers are allowed.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the problem file's key.")]
    public bool Integer { get; init; }

    /// <summary>
    /// Allows only <see cref="Min"/> plus whole multiples of this, or the multiples themselves where there is no minimum.
    /// </summary>
    public double? Increment { get; init; }

    /// <summary>Allows only these values, of which any outside the bounds are dropped. Their order does not matter.</summary>
    public IReadOnlyList<double>? Values { get; init; }

    /// <summary>
    /// Allows only these labels, which have no order. As a number, the variable is its label's place in this list, from 1.
    /// </summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>Whether only 0 and 1 are allowed. A problem gives such a variable those bounds, as an integer.</summary>
    public bool Binary { get; init; }

    /// <summary>Allows only the preferred numbers of this series that lie between the bounds, which must be positive.</summary>
    public ESeries Series { get; init; }

    /// <summary>For an array that is not of real numbers: whether its elements differ in every point that is evaluated.</summary>
    public bool Distinct { get; init; }

    /// <summary>A choice among labels, which <see cref="Point.Choice(string)"/> reads.</summary>
    /// <exception cref="InvalidInputException">The start is not one of the labels.</exception>
    internal static Variable OfChoices(string name, IEnumerable<string> labels, string? start = null)
    {
        ArgumentNullException.ThrowIfNull(labels);
        string[] choices = [.. labels];
        var place = Array.IndexOf(choices, start) + 1;
        return start is null || place > 0 ? new(name) { Choices = choices, Start = start is null ? null : place }
            : throw new InvalidInputException(
                $"Variable '{name}': start ('{start}') is not one of its choices: {string.Join(", ", choices)}.");
    }

    /// <summary>A choice among the members of an enum, which <see cref="Point.Choice{TEnum}"/> reads.</summary>
    internal static Variable OfEnum<TEnum>(string name, TEnum? start = null)
        where TEnum : struct, Enum =>
        OfChoices(name, Enum.GetValues<TEnum>().Distinct().Select(member => member.ToString()), start?.ToString());

    /// <summary>The only values allowed, whichever setting lists them; null if none does.</summary>
    internal IEnumerable<double>? Listed => Choices?.Select((_, k) => k + 1.0)
        ?? (Series != ESeries.None ? PreferredNumbers.Between(Series, Min, Max) : Values);

    /// <summary>The array that this is an element of, as x is for x[2].</summary>
    internal string? ArrayName { get; init; }

    /// <summary>How far each index of that array runs, if it has several.</summary>
    internal int[]? MatrixShape { get; init; }

    /// <summary>The rounding that a simulator's input applies, so that the point stored is the point simulated.</summary>
    internal Resolution? Resolution { get; init; }

    /// <summary>This variable as each element of the array that has its name, row by row; itself if the shape is empty.</summary>
    internal IEnumerable<Variable> Elements(int[] shape) => shape.Length == 0 ? [this]
        : new Slot(Name, 0, shape).Elements.Select(element =>
            this with { Name = element.Name, ArrayName = Name, MatrixShape = shape.Length > 1 ? shape : null });
}

/// <summary>How a variable's range is searched.</summary>
public enum Scale
{
    /// <summary>Equal differences count alike.</summary>
    Linear,

    /// <summary>Equal ratios count alike.</summary>
    Log,
}
