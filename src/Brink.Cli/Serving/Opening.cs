using System.Text.Json;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Cli.Serving;

/// <summary>The caller's first line.</summary>
/// <param name="File">A path or a built-in problem; null where there is a text.</param>
/// <param name="Text">A problem file's text.</param>
/// <param name="HasModel">Whether the caller evaluates the points.</param>
/// <param name="Options">Each option's key and its value as a flag would have it. A key may repeat.</param>
internal sealed record Opening(string? File, string? Text, bool HasModel, IReadOnlyList<(string Key, string Value)> Options)
{
    private static readonly string[] Members = ["protocol", "file", "text", "model", "options"];

    public static Opening Read(JsonElement line)
    {
        try
        {
            CheckProtocol(line);
            if (line.EnumerateObject().Select(member => member.Name).Except(Members).FirstOrDefault() is { } unknown)
            {
                throw new InvalidInputException($"The first line has no member '{unknown}'.{Spelling.Hint(unknown, Members)} "
                    + $"Its members are {string.Join(", ", Members)}.");
            }

            var file = Member(line, "file", "text", JsonValueKind.String)?.GetString();
            var text = Member(line, "text", "text", JsonValueKind.String)?.GetString();
            var hasModel = Member(line, "model", "true or false", JsonValueKind.True, JsonValueKind.False)?.GetBoolean() ?? true;
            var options = Member(line, "options", "an object", JsonValueKind.Object)?.EnumerateObject().SelectMany(TextsOf);
            return file is null != text is null ? new(file, text, hasModel, [.. options ?? []])
                : throw new InvalidInputException("The first line needs the problem as either \"file\" or \"text\".");
        }
        catch (InvalidOperationException fault)
        {
            throw new InvalidInputException("The first line holds text that is not valid Unicode.", fault);
        }
    }

    private static void CheckProtocol(JsonElement line)
    {
        var given = Member(line, "protocol", "a number", JsonValueKind.Number);
        if (given?.GetDouble() != Messages.Protocol)
        {
            throw new InvalidInputException(given is null ? Invariant($"The first line needs \"protocol\": {Messages.Protocol}.")
                : Invariant($"This brink speaks protocol {Messages.Protocol}, and the caller asks for {given}. Update Brink."));
        }
    }

    private static JsonElement? Member(JsonElement line, string name, string expected, params JsonValueKind[] kinds) =>
        !line.TryGetProperty(name, out var value) || value.ValueKind == JsonValueKind.Null ? null
        : kinds.Contains(value.ValueKind) ? value
        : throw new InvalidInputException($"In the first line, \"{name}\" must be {expected}.");

    private static IEnumerable<(string, string)> TextsOf(JsonProperty option) => (option.Name, option.Value.ValueKind) switch
    {
        (_, JsonValueKind.Null) => [],
        ("set", JsonValueKind.Object) =>
            option.Value.EnumerateObject().Select(each => ("set", $"{each.Name}={TextOf(each.Value)}")),
        ("set", _) => throw new InvalidInputException("The option 'set' takes an object, as in {\"load\": 500}."),
        (_, JsonValueKind.Object or JsonValueKind.Array) =>
            throw new InvalidInputException($"The option '{option.Name}' takes a number, true, false or text."),
        _ => [(option.Name, TextOf(option.Value))],
    };

    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
}
