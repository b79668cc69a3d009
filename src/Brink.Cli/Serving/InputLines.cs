using System.Buffers;
using System.Text;
using System.Text.Json;
using Brink.Modeling.Text;
using static System.FormattableString;

namespace Brink.Cli.Serving;

/// <summary>Reads the caller's lines, each of which is one JSON object.</summary>
internal sealed class InputLines(Stream input)
{
    public const int LongestLine = 64 << 20;

    private const int BufferBytes = 64 << 10;

    private readonly byte[] _buffer = new byte[BufferBytes];
    private readonly ArrayBufferWriter<byte> _line = new();
    private ReadOnlyMemory<byte> _unread;
    private long _number;

    /// <summary>The next line that is not blank; null once the input has ended.</summary>
    public JsonElement? Next()
    {
        while (ReadLine())
        {
            var text = _line.WrittenSpan;
            text = text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
            if (!text.Trim(" \t\r"u8).IsEmpty)
            {
                return Parse(text);
            }
        }

        return null;
    }

    /// <summary>An error about the line that was read last.</summary>
    public InvalidInputException Fault(string cause) => new(Invariant($"Line {_number} of the input {cause}."));

    private JsonElement Parse(ReadOnlySpan<byte> text)
    {
        if (!System.Text.Unicode.Utf8.IsValid(text))
        {
            throw Fault("is not UTF-8");
        }

        try
        {
            return JsonElement.Parse(text) is { ValueKind: JsonValueKind.Object } line ? line : throw new JsonException();
        }
        catch (JsonException)
        {
            var shown = Encoding.UTF8.GetString(text);
            var hint = shown.Contains("NaN", StringComparison.OrdinalIgnoreCase)
                || shown.Contains("Inf", StringComparison.OrdinalIgnoreCase)
                ? " (write null for a number that is not finite)" : "";
            throw Fault($"is not one JSON object: {Location.Quote(shown)}{hint}");
        }
    }

    // What the input ends in without a line feed was cut short by the caller's end, and is dropped.
    private bool ReadLine()
    {
        _line.ResetWrittenCount();
        _number++;
        while (true)
        {
            var end = _unread.Span.IndexOf((byte)'\n');
            _line.Write(end < 0 ? _unread.Span : _unread.Span[..end]);
            if (_line.WrittenCount > LongestLine)
            {
                throw Fault(Invariant($"is longer than the limit of {LongestLine >> 20} MB"));
            }

            _unread = end < 0 ? _buffer.AsMemory(0, input.Read(_buffer)) : _unread[(end + 1)..];
            if (end >= 0 || _unread.IsEmpty)
            {
                return end >= 0;
            }
        }
    }
}
