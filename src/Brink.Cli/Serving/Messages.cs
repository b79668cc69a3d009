using System.Buffers;
using System.Text;
using System.Text.Json;
using Brink.Runs.Reports;

namespace Brink.Cli.Serving;

/// <summary>What brink serve writes: one JSON object a line, in ASCII. Members and types may be added, never changed.</summary>
/// <param name="print">Writes a whole line at once, from any thread.</param>
internal sealed class Messages(Action<string> print)
{
    public const int Protocol = 1;

    public void Hello() => Send("hello", json =>
    {
        json.WriteNumber("protocol", Protocol);
        json.WriteString("release", typeof(Messages).Assembly.GetName().Version?.ToString(3));
    });

    public void Model(IReadOnlyList<Output> outputs, bool isNoisy, string? seedName) => Send("model", json =>
    {
        json.Objects("outputs", outputs, output =>
        {
            json.WriteString("name", output.Name);
            json.Number("size", output.Size);
        });
        json.WriteBoolean("noisy", isNoisy);
        json.WriteString("seed_name", seedName);
    });

    public void Point(long id, int seed, byte[] variables) => Send("point", json =>
    {
        json.WriteNumber("id", id);
        json.WriteNumber("seed", seed);
        WriteRaw(json, "variables", variables);
    });

    public void Best(long id, byte[] variables, string outputs) => Send("best", json =>
    {
        json.WriteNumber("id", id);
        WriteRaw(json, "variables", variables);
        Write(json, "outputs", outputs);
    });

    public void Warning(string text) => Send("warning", json => json.WriteString("message", text));

    public void Note(string text) => Send("note", json => json.WriteString("message", text));

    public void Result(string result) => Send("result", json => Write(json, "result", result));

    public void Error(string text, bool isBadInput) => Send("error", json =>
    {
        json.WriteString("message", text);
        json.WriteBoolean("bad_input", isBadInput);
    });

    private static void WriteRaw(Utf8JsonWriter json, string name, byte[] value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value.AsSpan().TrimEnd((byte)'\n'), skipInputValidation: true);
    }

    private static void Write(Utf8JsonWriter json, string name, string value)
    {
        using var document = JsonDocument.Parse(value);
        json.WritePropertyName(name);
        document.WriteTo(json);
    }

    private void Send(string type, Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("type", type);
            writeMembers(json);
            json.WriteEndObject();
        }

        buffer.Write("\n"u8);
        print(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }
}
