using Brink.Modeling.Formulas;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling.Simulators.Templates;

/// <summary>What a placeholder stands for.</summary>
/// <param name="At">Gives its value.</param>
/// <param name="IsWhole">Whether that is a whole number at every point.</param>
/// <param name="Labels">For a choice or other text, the labels among which the value is a place, from 1.</param>
internal sealed record Quantity(Func<Point, double> At, bool IsWhole, IReadOnlyList<string>? Labels)
{
    public bool ReadsSeed { get; init; }
}

/// <summary>Gives templates their values, and gathers the rounding that their formats put on variables.</summary>
/// <param name="variables">The problem's variables.</param>
/// <param name="compile">Compiles what is not a variable's name; null where there are no formulas.</param>
/// <param name="seedName">What stands for the evaluation's seed; null if nothing does.</param>
internal sealed class Placeholders(IReadOnlyList<Variable> variables, Func<string, Quantity>? compile, string? seedName = null)
{
    /// <summary>People write this much or more for "no bound".</summary>
    public const double Endless = 1e20;

    private const int GridPointsChecked = 1000;

    // The share by which a format may miss a value that the user has chosen, such as a fixed pi / 3.
    private const double LargestMiss = 1e-12;

    // A step inward from a bound by this share of it gives a number with every digit in use.
    private const double Inward = 0.012345678901234567;

    private readonly Dictionary<string, int> _places = variables.Index().DistinctBy(v => v.Item.Name)
        .ToDictionary(v => v.Item.Name, v => v.Index);
    private readonly HashSet<int> _used = [];
    private readonly HashSet<(int Place, Resolution Resolution)> _applied = [];
    private readonly Dictionary<int, Resolution> _resolutions = [];
    private readonly Dictionary<string, Quantity> _formulas = [];
    private bool _writesPlainSeed;

    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The placeholders that are more than a variable, as typed. Through them, formulas reach the simulator.</summary>
    public IEnumerable<string> Formulas => _formulas.Keys;

    /// <summary>The formats' roundings, by the place of their variable.</summary>
    public ILookup<int, Resolution> Roundings => _applied.ToLookup(each => each.Place, each => each.Resolution);

    /// <summary>Whether any placeholder depends on the seed.</summary>
    public bool WritesSeed => _writesPlainSeed || _formulas.Values.Any(formula => formula.ReadsSeed);

    public Quantity QuantityOf(string text, NumberFormat format)
    {
        if (text == seedName)
        {
            CheckHoldsSeeds(format);
            _writesPlainSeed = true;
            return new(point => point.Seed, IsWhole: true, Labels: null);
        }

        // x[1, 2] is the variable x[1][2].
        if (_places.TryGetValue(text, out var place) || _places.TryGetValue(
            text.Replace(" ", "", StringComparison.Ordinal).Replace(",", "][", StringComparison.Ordinal), out place))
        {
            var isWhole = WholeNumbers.IsWhole(variables[place]);
            var labels = variables[place].Choices;
            if (labels is null)
            {
                Admit(place, format, isWhole);
            }

            // Compiling it is how a problem file learns that the variable is used.
            _ = compile is not null && _used.Add(place) ? compile(text) : null;
            return new(point => point[place], isWhole, labels);
        }

        return _formulas.TryGetValue(text, out var known) ? known
            : compile is not null ? _formulas[text] = compile(text)
            : throw new InvalidInputException($"No variable is named '{text}'.{Spelling.Hint(text, _places.Keys)} "
                + "Add the variables before the simulator.");
    }

    public IEnumerable<Variable> RoundedVariables() => Enumerable.Range(0, variables.Count).Select(Rounded);

    private static Resolution Coarser(Resolution earlier, Resolution later, string name)
    {
        if (earlier.Digits is not null && later.Digits is not null && earlier.IsSignificant != later.IsSignificant)
        {
            throw new InvalidInputException($"'{name}' is rounded to decimals in one place and to significant digits in "
                + "another, so the simulator would see two values. Use one kind of format.");
        }

        var fewer = later.Digits is null || earlier.Digits < later.Digits ? earlier : later;
        return fewer with { Width = earlier.Width?.Narrower(later.Width) ?? later.Width };
    }

    /// <summary>A discrete or fixed variable's values: all of them, or those nearest to its bounds and to zero.</summary>
    private static IEnumerable<double> ChosenValues(Axis axis) => Enumerable.Range(0, GridPointsChecked)
        .SelectMany(step => new[] { axis.Lower + step, axis.Upper - step, step })
        .Where(x => double.IsFinite(x) && x >= axis.Lower && x <= axis.Upper).Distinct().Select(axis.ValueAt);

    // These values are the user's own choice, so it is the format that has to give way.
    private static void CheckSurvives(Axis axis, Resolution resolution)
    {
        foreach (var value in ChosenValues(axis))
        {
            if (resolution.Round(value) is var written && Math.Abs(written - value) > LargestMiss * Math.Abs(value))
            {
                throw new InvalidInputException($"The format would write {TypedNumber.Text(written)} for the value "
                    + $"{TypedNumber.Text(value)} of '{axis.Variable.Name}'. Give it more digits, or none.");
            }
        }
    }

    // Beyond a missing bound, and close to zero, a point may still overflow. It then fails.
    private static void CheckFits(Axis axis, NumberFormat format, bool isWhole)
    {
        var v = axis.Variable;
        double[] ends = [v.Min, v.Max, v.Min + (Inward * Math.Abs(v.Min)), v.Max - (Inward * Math.Abs(v.Max)), v.Start ?? v.Min];
        var values = axis.IsDiscrete || axis.IsFixed ? ChosenValues(axis)
            : ends.Where(double.IsFinite).Select(value => axis.ValueAt(axis.Nearest(value)));
        foreach (var value in values.Where(value => Math.Abs(value) < Endless))
        {
            if (format.Write(value, isWhole) is null)
            {
                var columns = TypedNumber.Text(format.Column ?? 0);
                throw new InvalidInputException(
                    $"'{v.Name}' can be {TypedNumber.Text(value)}, which would overflow the format's width of {columns} and "
                    + "shift the next field. Narrow its range, or change the format"
                    + (format.Resolution?.Width is null ? $": W{columns} writes as many digits as fit." : "."));
            }
        }
    }

    private void CheckHoldsSeeds(NumberFormat format)
    {
        const double Largest = ModelSeeds.Largest;
        if (format.Write(Largest, isWhole: true) is null || (format.Resolution?.Round(Largest) ?? Largest) != Largest)
        {
            throw new InvalidInputException("A seed has up to 10 digits, which this format cannot hold. Give it more room, "
                + $"or shorten the seed, as in {{{{1 + mod({seedName}, 999999)}}}}.");
        }
    }

    private Variable Rounded(int place) =>
        _resolutions.TryGetValue(place, out var rounding) ? variables[place] with { Resolution = rounding } : variables[place];

    private void Admit(int place, NumberFormat format, bool isWhole)
    {
        // By default a whole number is written in full. A deck may name a variable thousands of times.
        if (format.Resolution is { } resolution && !(isWhole && format == NumberFormat.Default)
            && _applied.Add((place, resolution)))
        {
            Round(place, resolution);
        }

        if (format.Column is not null)
        {
            CheckFits(Axis.Of(Rounded(place)), format, isWhole);
        }
    }

    private void Round(int place, Resolution resolution)
    {
        var axis = Axis.Of(variables[place]);
        if (axis.IsDiscrete || axis.IsFixed)
        {
            CheckSurvives(axis, resolution);

            // A field can cut the last digits of a computed value, but a fixed variable has no room to follow.
            if (axis.IsFixed || resolution.Width is null || ChosenValues(axis).All(value => resolution.Round(value) == value))
            {
                return;
            }
        }

        _resolutions[place] = Coarser(_resolutions.GetValueOrDefault(place, resolution), resolution, axis.Variable.Name);
        VariableRules.Check(Rounded(place));
    }
}
