using Brink.Modeling.Simulators.Templates;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Cli.Checks;

/// <summary>Three points that are all but the same, and differ in the length of their numbers.</summary>
/// <param name="Short">Has few digits.</param>
/// <param name="Long">Has every digit, and lies within a billionth or so of the short one.</param>
/// <param name="Control">Has few digits too, and lies much further off in the same direction.</param>
internal sealed record LongNumbers(double[] Short, double[] Long, double[] Control)
{
    // As shares of a value.
    private const double LongStep = 1.2345678901234567e-9, ControlStep = 1e-3;

    // Only some doubles need all 17 digits.
    private const int StepsTried = 8;

    // This is written with an exponent, which a reader that cuts a number short would lose.
    private const double Tiny = 2e-5;

    // A step of this share inward from a bound leaves room to round to two digits.
    private const double Inward = 0.1;

    private static readonly Resolution TwoDigits = new(2, IsSignificant: true);
    private static readonly Resolution FiveDigits = new(5, IsSignificant: true);

    /// <summary>Each real variable where its text is longest, and the others as they are at the start.</summary>
    public static LongNumbers Longest(SearchSpace space, double[] start) => Around(space, start, (axis, value) =>
    {
        var min = axis.Variable.Min;
        var max = axis.Variable.Max;
        double[] sizes = [value, -Tiny, Tiny, Inside(min, 1), Inside(max, -1)];
        return sizes.Where(size => Math.Abs(size) < Placeholders.Endless).Select(TwoDigits.Round)
            .Where(size => size != 0 && size >= min && size <= max)
            .Select(axis.AsWritten).DefaultIfEmpty(value)
            .MaxBy(size => (TypedNumber.Text(size).Contains('e', StringComparison.Ordinal), size < 0));
    });

    public static LongNumbers NearStart(SearchSpace space, double[] start) => Around(space, start, (_, value) => value);

    private static double Inside(double bound, int direction) => bound + (direction * Inward * Math.Abs(bound));

    private static LongNumbers Around(SearchSpace space, double[] start, Func<Axis, double, double> choose)
    {
        var points = new LongNumbers([.. start], [.. start], [.. start]);

        // A variable of a hard equality cannot be moved alone.
        foreach (var (i, axis) in space.Axes.Index().Where(v => !v.Item.IsDiscrete && !v.Item.IsFixed && !space.IsTied(v.Index)))
        {
            var value = choose(axis, start[i]);
            var size = value == 0 ? Math.Min(1, axis.Variable.Max - axis.Variable.Min) : Math.Abs(value);
            var reach = value + (ControlStep * size) <= axis.Variable.Max ? size : -size;
            var longest = Enumerable.Range(1, StepsTried).Select(steps => axis.Allowed(value + (steps * LongStep * reach)))
                .MaxBy(candidate => TypedNumber.Text(candidate).Length);
            points.Short[i] = value;
            points.Long[i] = longest;
            points.Control[i] = axis.Allowed(FiveDigits.Round(value + (ControlStep * reach)));
        }

        return points;
    }
}
