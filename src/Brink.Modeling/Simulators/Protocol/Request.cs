using System.Buffers;
using System.Text.Json;
using Brink.Problems;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>The line that a simulator reads.</summary>
internal static class Request
{
    /// <summary>One JSON object and a line feed, all in ASCII, so that the simulator's locale cannot matter.</summary>
    public static byte[] Of(Point point, IReadOnlyList<Slot> variables, string? idName, long id)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            foreach (var slot in variables)
            {
                json.WritePropertyName(slot.Name);
                Write(json, slot, point);
            }

            if (idName is not null)
            {
                json.WriteNumber(idName, id);
            }

            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static void Write(Utf8JsonWriter json, Slot slot, Point point)
    {
        if (!slot.IsArray)
        {
            json.WriteNumberValue(point[slot.Start]);
            return;
        }

        json.WriteStartArray();
        foreach (var value in point.AsSpan().Slice(slot.Start, slot.Length))
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}
