using System.Text.Json;
using System.Text.Json.Serialization;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>The JSON in a run file. The names of these types' members are part of the format, so none may be renamed.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(ProblemShape))]
[JsonSerializable(typeof(SessionOpening))]
[JsonSerializable(typeof(SessionEnding))]
[JsonSerializable(typeof(Experiments.StoredTrial))]
[JsonSerializable(typeof(Brink.Experiments.Standing))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static string Write<T>(T value) => JsonSerializer.Serialize(value, typeof(T), Default);

    public static T Read<T>(string json) =>
        JsonSerializer.Deserialize(json, typeof(T), Default) is T value ? value : throw new JsonException("A record is null.");
}
