namespace Brink.Modeling;

/// <summary>The sizes past which input is refused, so that no file can exhaust time, memory or the stack.</summary>
internal static class InputLimits
{
    public const int ProblemFileBytes = 8 << 20;

    /// <summary>All of a problem's data files together.</summary>
    public const int DataFileBytes = 16 << 20;

    public const int DataColumns = 20_000;

    /// <summary>Numbers, strings, arrays and tables in one problem file.</summary>
    public const int Values = 1_000_000;

    /// <summary>Levels of brackets, in the file's structure or in one formula.</summary>
    public const int FileNesting = 32, FormulaNesting = 200;

    /// <summary>Elements of arrays count one each.</summary>
    public const int Variables = 100_000, Outputs = 1_000_000;

    /// <summary>Each member of a family and each side of a range counts one.</summary>
    public const int Constraints = 200_000;

    /// <summary>Of one function that a file defines.</summary>
    public const int Parameters = 200;

    /// <summary>Names, numbers and signs in one formula as it is written.</summary>
    public const int FormulaTokens = 1_000_000;

    /// <summary>Names, numbers and operations in all formulas, once their sums, arrays and calls are written out.</summary>
    public const int ExpandedSize = 10_000_000;

    /// <summary>Different operations and numbers among those.</summary>
    public const int Operations = 4_000_000;

    public static string Show(long limit) => limit.ToString("N0", System.Globalization.CultureInfo.InvariantCulture);
}
