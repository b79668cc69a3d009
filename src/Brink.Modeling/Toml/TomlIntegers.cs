using System.Text.RegularExpressions;

namespace Brink.Modeling.Toml;

/// <summary>Reads TOML's hexadecimal, octal and binary integers, such as 0xffff_ffff, 0o17 and 0b101.</summary>
internal static partial class TomlIntegers
{
    /// <summary>Whether the word is written as one, however large.</summary>
    public static bool IsOne(ReadOnlySpan<char> word) => Syntax().IsMatch(word);

    /// <summary>Null if the word is none, or needs more than 64 bits.</summary>
    public static ulong? Parse(ReadOnlySpan<char> word)
    {
        if (!IsOne(word))
        {
            return null;
        }

        var radix = char.ToLowerInvariant(word[1]) switch { 'x' => 16, 'o' => 8, _ => 2 };
        try
        {
            return Convert.ToUInt64(word[2..].ToString().Replace("_", "", StringComparison.Ordinal), radix);
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^0(?:x[0-9a-f]+(?:_[0-9a-f]+)*|o[0-7]+(?:_[0-7]+)*|b[01]+(?:_[01]+)*)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Syntax();
}
