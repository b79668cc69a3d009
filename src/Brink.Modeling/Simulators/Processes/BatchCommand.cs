using System.ComponentModel;
using System.Diagnostics;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>
/// Starts a .cmd or .bat file. Windows hands those to cmd.exe, which splits words at = , and ; and acts on &amp; | &lt; &gt; ^
/// and %, so the usual quoting of arguments does not keep them as text.
/// </summary>
internal static class BatchCommand
{
    // Quotes do not stop cmd.exe from expanding %NAME%. But it expands only once, so a variable can stand for the sign itself.
    private const string PercentVariable = "BRINK_PERCENT";
    private const string PlainSigns = @"#$*+-./:?@\_";
    private const int BadArguments = 160;

    public static bool IsFor(string program) => Path.GetExtension(program).ToUpperInvariant() is ".CMD" or ".BAT";

    /// <exception cref="Win32Exception">An argument cannot be passed.</exception>
    public static ProcessStartInfo Of(Launch launch)
    {
        if (launch.Arguments.Any(argument => argument.AsSpan().ContainsAny('\r', '\n')))
        {
            throw new Win32Exception(BadArguments, "an argument of a .cmd or .bat file cannot hold a line break");
        }

        // No AutoRun commands, no expansion of !NAME!, and only the outermost quotes are removed.
        var line = string.Join(' ', launch.Arguments.Select(Word).Prepend(Quoted(launch.Program)));
        return new(Path.Combine(Environment.SystemDirectory, "cmd.exe"), $"/d /v:off /s /c \"{line}\"")
        {
            Environment = { [PercentVariable] = "%" },
        };
    }

    // Scripts compare %1 with plain words and do sums with it, so only what needs quotes gets them.
    private static string Word(string text) =>
        text.Length > 0 && text.All(sign => char.IsLetterOrDigit(sign) || PlainSigns.Contains(sign, StringComparison.Ordinal))
            ? text : Quoted(text);

    // A doubled quote leaves cmd.exe inside the quotes. A program that gets the word from the script reads it as one quote,
    // provided that the backslashes before any quote are doubled too.
    private static string Quoted(string text)
    {
        var parts = text.Replace("%", $"%{PercentVariable}%", StringComparison.Ordinal).Split('"');
        return string.Concat(parts.Select(part => $"\"{part}{part[part.TrimEnd('\\').Length..]}\""));
    }
}
