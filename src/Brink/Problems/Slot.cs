using System.Text.Json;

namespace Brink.Problems;

/// <summary>A named value or array, and where it lies among the variables followed by the outputs.</summary>
/// <param name="Name">Such as x, x[2] or flow[1][3].</param>
/// <param name="Start">The place of its first element. A matrix lies row by row.</param>
/// <param name="Shape">How far each index runs; empty for a single value.</param>
internal readonly record struct Slot(string Name, int Start, int[] Shape)
{
    public int Length { get; } = CountOf(Shape);

    public bool IsArray => Shape.Length > 0;

    /// <summary>An array's elements, or a matrix's rows.</summary>
    public IEnumerable<Slot> Parts
    {
        get
        {
            var (name, start, inner) = (Name, Start, IsArray ? Shape[1..] : []);
            return Enumerable.Range(0, IsArray ? Shape[0] : 0)
                .Select(i => new Slot(FormattableString.Invariant($"{name}[{i + 1}]"), start + (i * CountOf(inner)), inner));
        }
    }

    /// <summary>The single values, in order.</summary>
    public IEnumerable<Slot> Elements => IsArray ? Parts.SelectMany(part => part.Elements) : [this];

    public static int CountOf(ReadOnlySpan<int> shape) => shape.IsEmpty ? 1 : shape[0] * CountOf(shape[1..]);

    /// <summary>Writes the name and a value, or nested arrays of values. The action writes the one at a place.</summary>
    public void Write(Utf8JsonWriter json, Action<int> writeAt)
    {
        json.WritePropertyName(Name);
        Write(json, writeAt, Start, Shape);
    }

    private static void Write(Utf8JsonWriter json, Action<int> writeAt, int start, ReadOnlySpan<int> shape)
    {
        if (shape.IsEmpty)
        {
            writeAt(start);
            return;
        }

        json.WriteStartArray();
        for (var i = 0; i < shape[0]; i++)
        {
            Write(json, writeAt, start + (i * CountOf(shape[1..])), shape[1..]);
        }

        json.WriteEndArray();
    }
}
