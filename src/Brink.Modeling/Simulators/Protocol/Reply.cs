using System.Text.Json;
using System.Text.RegularExpressions;
using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>Reads outputs from a JSON object: a line that a simulator printed, or a result file.</summary>
internal static partial class Reply
{
    private const int LongestQuote = 120;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Fills the readers' outputs, or gives the first fault.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="source">What messages call it, such as "the reply".</param>
    /// <param name="readers">The outputs that it should have.</param>
    /// <param name="values">All of the point's outputs.</param>
    public static Fault? Read(string text, string source, IReadOnlyList<OutputReader> readers, double[] values) =>
        Examine(text, source, reply => ErrorIn(reply, readers)
            ?? readers.Select(reader => Read(reply, source, reader, values)).FirstOrDefault(fault => fault is not null));

    /// <summary>The error that a line reports; null if it reports none, or is no JSON at all.</summary>
    public static Fault? ErrorIn(string text, IReadOnlyList<OutputReader> readers) =>
        Examine(text, "", reply => ErrorIn(reply, readers)) is { Kind: not FaultKind.Malformed } error ? error : null;

    /// <summary>Whether a line reports an error or has any of the outputs, as a line of a log does not.</summary>
    public static bool IsAnswer(string text, IReadOnlyList<OutputReader> readers)
    {
        var hasOutput = false;
        var fault = Examine(text, "", reply =>
        {
            hasOutput = readers.Any(reader => Find(reply, reader.Key) is not null);
            return ErrorIn(reply, readers);
        });
        return hasOutput || fault?.Kind is FaultKind.Busy or FaultKind.Declined;
    }

    /// <summary>The number that a line echoes under this key; null if it has none.</summary>
    public static double? IdIn(string text, string key)
    {
        double? id = null;
        Examine(text, "", reply =>
        {
            id = Find(reply, key) is { } found && NumberText.TryParse(TextOf(found), out var number) ? number : null;
            return null;
        });
        return id;
    }

    private static Fault? Examine(string text, string source, Func<JsonElement, Fault?> examine)
    {
        using var document = Parse(text) ?? Parse(BareValue().Replace(text, QuoteIfBare));
        try
        {
            return document?.RootElement is { ValueKind: JsonValueKind.Object } reply ? examine(reply)
                : new(FaultKind.Malformed, $"{source} is not a JSON object: {Excerpt(text)}{HintFor(text)}");
        }
        catch (InvalidOperationException)
        {
            return new(FaultKind.Malformed, $"{source} holds text that is not valid Unicode");
        }
    }

    private static JsonDocument? Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text.Trim(), Lenient);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // NaN, True and 1.5D+03 are not JSON, but programs print them. In quotes they reach the reader of values.
    private static string QuoteIfBare(Match token) =>
        token.Value is ['"', ..] or "true" or "false" or "null" ? token.Value : $"\"{token.Value}\"";

    private static string HintFor(string text) => text.Trim() switch
    {
        "{" => " (print it on one line)",
        ['{', '\'', ..] => " (JSON has double quotes: in Python, print json.dumps of it)",
        _ when CommaInNumber().IsMatch(text) => " (print decimals with a point, and no commas)",
        _ => "",
    };

    private static Fault? ErrorIn(JsonElement reply, IReadOnlyList<OutputReader> readers)
    {
        if (!reply.TryGetProperty("error", out var error) || error.ValueKind is JsonValueKind.Null or JsonValueKind.False)
        {
            return null;
        }

        // A fit's error is a natural name for an output.
        var text = TextOf(error);
        var isOutput = readers.Any(reader => reader.Key == "error")
            && (error.ValueKind != JsonValueKind.String || PrintedValue.Read(text, "error", out _)?.Kind != FaultKind.Malformed);
        var isBusy = reply.TryGetProperty("retry", out var retry)
            && TextOf(retry).Equals("true", StringComparison.OrdinalIgnoreCase);
        var isBlank = text is "" or "0" && !isBusy && readers.All(reader => Find(reply, reader.Key) is not null);
        return isOutput || isBlank ? null
            : new(isBusy ? FaultKind.Busy : FaultKind.Declined, text.Length > 0 ? text : "the simulator reported an error");
    }

    private static Fault? Read(JsonElement reply, string source, OutputReader reader, double[] values)
    {
        if (Find(reply, reader.Key) is not { } found)
        {
            string[] keys = [.. reply.EnumerateObject().Select(property => property.Name)];
            var isMisspelt = keys.Contains(reader.Key, StringComparer.OrdinalIgnoreCase)
                || Spelling.Nearest(reader.Key, keys.Where(key => key.Length > 2)) is not null;
            var kind = isMisspelt ? FaultKind.Miswired : FaultKind.Malformed;
            return new(kind,
                $"{source} has no '{reader.Key}'{(keys.Length == 0 ? "" : $", only {Excerpt(string.Join(", ", keys))}")}");
        }

        var (size, isArray) = (reader.Output.Size, found.ValueKind == JsonValueKind.Array);
        if (found.ValueKind == JsonValueKind.Null || (found.ValueKind == JsonValueKind.String && found.ValueEquals("None")))
        {
            return null;
        }

        var count = isArray ? found.GetArrayLength() : 1;
        if (count != (size ?? 1) && reader.Output.Reduce is null)
        {
            return new(count == 0 ? FaultKind.Malformed : FaultKind.Miswired,
                Invariant($"{source} has {count} values for '{reader.Key}', but the output's size is {size ?? 1}"));
        }

        return reader.Take(isArray ? found.EnumerateArray().Select(TextOf) : [TextOf(found)], values);
    }

    private static JsonElement? Find(JsonElement parent, string key) =>
        parent.ValueKind != JsonValueKind.Object ? null
        : parent.TryGetProperty(key, out var whole) ? whole
        : key.Split('.', 2) is [var first, var rest] && parent.TryGetProperty(first, out var inner) ? Find(inner, rest)
        : null;

    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    private static string Excerpt(string text) =>
        text.Trim() is { Length: > LongestQuote } whole ? whole[..LongestQuote] + "…" : text.Trim();

    // An unclosed string runs to the end, so that the search stays linear.
    [GeneratedRegex("""(?s)"(?>[^"\\]+|\\.)*"?|[^\s,:{}\[\]"']+""")]
    private static partial Regex BareValue();

    [GeneratedRegex(@":\s*-?[0-9]+,[0-9]")]
    private static partial Regex CommaInNumber();
}
