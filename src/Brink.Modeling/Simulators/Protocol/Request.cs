using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Brink.Problems;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>The line that a simulator reads.</summary>
/// <param name="slots">The names of the variables and arrays.</param>
/// <param name="variables">Each variable and element.</param>
/// <param name="idName">The key of the id that a reply must echo; null if there is none.</param>
/// <param name="seedName">The key of the seed; null if there is none.</param>
internal sealed class Request(IReadOnlyList<Slot> slots, IEnumerable<Variable> variables, string? idName, string? seedName = null)
{
    // A discrete value keeps its spelling, since a script may look it up by its text.
    private readonly bool[] _isContinuous = [.. variables.Select(Axis.Of).Select(axis => !axis.IsDiscrete && !axis.IsFixed)];

    /// <summary>One JSON object and a line feed, all in ASCII, so that the simulator's locale cannot matter.</summary>
    public byte[] Of(Point point, long id)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            foreach (var slot in slots)
            {
                slot.Write(json, place => Write(json, place, point));
            }

            if (seedName is not null)
            {
                json.WriteNumber(seedName, point.Seed);
            }

            if (idName is not null)
            {
                json.WriteNumber(idName, id);
            }

            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    // Python reads 30 as an integer, which NumPy then truncates to and which reaches a Fortran deck without its point.
    private void Write(Utf8JsonWriter json, int place, Point point)
    {
        var value = point[place];
        if (point.LabelAt(place) is { } label)
        {
            json.WriteStringValue(label);
        }
        else if (_isContinuous[place] && double.IsInteger(value)
            && value.ToString(CultureInfo.InvariantCulture) is var text && !text.Contains('E', StringComparison.Ordinal))
        {
            json.WriteRawValue(text + ".0");
        }
        else
        {
            json.WriteNumberValue(value);
        }
    }
}
