using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Brink.Runs.Reports;

/// <summary>Writes JSON without reflection. Numbers round-trip, and one that is not finite is null.</summary>
internal static class JsonText
{
    /// <summary>One indented object, whose members the action writes.</summary>
    public static string Of(Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.Number(value);
    }

    public static void Number(this Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void Object(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>An array with an object for each item.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.Number(value);
        }

        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void Members<T>(this Utf8JsonWriter json, IEnumerable<Field<T>> fields, T item)
    {
        foreach (var field in fields)
        {
            switch (field.Value(item))
            {
                case bool truth:
                    json.WriteBoolean(field.Name, truth);
                    break;
                case double number:
                    json.Number(field.Name, number);
                    break;
                case (int or long) and IConvertible count:
                    json.WriteNumber(field.Name, count.ToInt64(provider: null));
                    break;
                case var other:
                    json.WriteString(field.Name, (string?)other);
                    break;
            }
        }
    }
}
