using System.Globalization;
using static Brink.Solvers.Local.DifferenceParameters.Printing;

namespace Brink.Solvers.Local;

/// <summary>Tells from numbers alone whether they were printed and read back, as the outputs of most simulators are.</summary>
internal static class PrintedDigits
{
    /// <summary>The last place of the shortest of the numbers that look printed, over its first; null if none does.</summary>
    public static double? Resolution(double[] numbers) =>
        numbers.Select(Count).Where(digits => digits is >= FewestDigits and <= MostDigits)
            .Max(digits => (double?)Math.Pow(10, 1 - digits));

    /// <summary>Whether a number is so short that even an exact model may give short outputs for it.</summary>
    public static bool IsRound(double number) => Count(number) <= MostDigits;

    /// <summary>Whether some output differs between points, and is short at them all.</summary>
    public static bool AreChanging(double[][] outputs) => Enumerable.Range(0, outputs[0].Length).Any(k =>
        outputs.Any(each => each[k] != outputs[0][k]) && outputs.All(each => IsRound(each[k])));

    // The significant digits of the shortest text that gives the number back.
    private static int Count(double number) => double.IsFinite(number)
        ? Math.Abs(number).ToString("R", CultureInfo.InvariantCulture).Split('E')[0].Replace(".", "").Trim('0').Length
        : 0;
}
