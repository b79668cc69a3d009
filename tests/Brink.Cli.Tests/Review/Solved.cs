using System.Globalization;
using System.Text.Json;

namespace Brink.Cli.Tests.Review;

/// <summary>Solves a problem's text in a sandbox.</summary>
internal static class Solved
{
    public const string Bowl = """
        minimize = "100 + 9 * (a - 0.3)^2 + 3 * (b - 0.3)^2 + (c - 0.3)^2 + 0 * idle"
        [variables]
        a = { min = -1, max = 1 }
        b = { min = -1, max = 1 }
        c = { min = -1, max = 1 }
        idle = { min = -1, max = 1 }
        [constraints]
        sum = "a + b <= 0.4"
        """;

    // The first three conflict: the gain needs x >= 6.943, the speed y >= 4, and the supply x + y <= 9.
    public const string Impossible = """
        minimize = "x + y + z"
        [variables]
        x = { min = 0, max = 10 }
        y = { min = 0, max = 10 }
        z = { min = 0, max = 10 }
        [constraints]
        mass_kg = "z + 0.1 * x <= 8"
        gain_db = "20 * log10(1 + x) >= 18"
        supply_v = "0.001 * (x + y) <= 0.009"
        bias_a = "1e-6 * (z - 0.2 * y) >= 1e-6"
        speed_hz = "1e6 * y >= 4e6"
        """;

    public const string Failing = """
        maximize = "x + y + 0 * sqrt(6 - x) + bonus[finish]"
        [variables]
        x = { min = 0, max = 10 }
        y = { min = 0, max = 10 }
        finish = { choices = ["<i>plain</i>", "coated", "polished"] }
        [let]
        bonus = [0, 1, 0.5]
        [constraints]
        ring = "2 <= x^2 + y^2 <= 90"
        """;

    public static Reply Solve(this Sandbox sandbox, string text, params string[] flags) =>
        Sandbox.Run(["solve", sandbox.Write("p.toml", text), .. flags.Contains("--seed") ? flags : [.. flags, "--seed", "1"]]);

    public static JsonElement Json(this Sandbox sandbox, string text, params string[] flags) =>
        sandbox.Solve(text, [.. flags, "--json"]).Json;

    public static string Page(this Sandbox sandbox, string text, params string[] flags)
    {
        sandbox.Solve(text, [.. flags, "--report", sandbox.PathOf("p.html")]);
        return File.ReadAllText(sandbox.PathOf("p.html"));
    }

    /// <summary>The member at a path such as "constraints.gain.value".</summary>
    public static JsonElement At(this JsonElement json, string path) => path.Split('.').Aggregate(json, (part, name) =>
        part.ValueKind == JsonValueKind.Array ? part[int.Parse(name, CultureInfo.InvariantCulture)] : part.GetProperty(name));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string Text(this JsonElement json, string path) => json.At(path).GetString();

    public static string[] Texts(this JsonElement json, string path) =>
        [.. json.At(path).EnumerateArray().Select(e => e.GetString())];

    public static bool IsNull(this JsonElement json, string path) => json.At(path).ValueKind == JsonValueKind.Null;
}
