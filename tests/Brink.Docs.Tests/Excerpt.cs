using System.Globalization;

namespace Brink.Docs.Tests;

/// <summary>Output as a page shows it: the beginnings of some lines, whose last digits depend on the search's path.</summary>
internal static class Excerpt
{
    private const double RelativeTolerance = 0.01;

    // An active constraint's margin is any number near 0.
    private const double AbsoluteTolerance = 1e-6;

    /// <summary>The first line of the excerpt with which no printed line begins, or null.</summary>
    public static string MissingLine(string excerpt, string printed) =>
        excerpt.Split('\n').FirstOrDefault(shown => !printed.Split('\n').Any(line => Begins(WordsOf(line), WordsOf(shown))));

    private static string[] WordsOf(string line) => line.Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static bool Begins(string[] line, string[] shown) =>
        line.Length >= shown.Length && line.Zip(shown, Agree).All(agrees => agrees);

    private static bool Agree(string word, string shown) => word == shown
        || (double.TryParse(word, CultureInfo.InvariantCulture, out var value)
            && double.TryParse(shown, CultureInfo.InvariantCulture, out var expected)
            && Math.Abs(value - expected) <= (RelativeTolerance * Math.Abs(expected)) + AbsoluteTolerance);
}
