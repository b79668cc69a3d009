using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Simulators.Protocol;

namespace Brink.Modeling.Simulators;

/// <summary>A setting of a simulator cannot be used. The key lets a problem file point at its line.</summary>
internal sealed class SimulatorSettingException(string key, string message) : InvalidInputException(message)
{
    public string Key => key;
}

/// <summary>What makes a simulator's settings usable.</summary>
internal static class SimulatorRules
{
    /// <summary>Throws a <see cref="SimulatorSettingException"/> for the first fault.</summary>
    public static void Check(Simulator simulator)
    {
        if (FaultOf(simulator) is var (key, fault))
        {
            throw new SimulatorSettingException(key, $"Simulator: {fault}.");
        }

        foreach (var output in simulator.Outputs)
        {
            if (FaultOf(output, simulator) is { } cause)
            {
                throw new SimulatorSettingException("outputs", $"Output '{output.Name}': {cause}.");
            }
        }
    }

    /// <summary>Whether a path, written with either kind of slash, stays inside the folder that it starts from.</summary>
    public static bool StaysInside(string path) =>
        path is not ([] or ['/' or '\\', ..] or [_, ':', ..]) && !path.Split('/', '\\').Contains("..");

    private static (string Key, string Fault)? FaultOf(Simulator s) => s switch
    {
        _ when s.Commands.Count == 0 || s.Commands.Any(command => command.Count == 0 || string.IsNullOrWhiteSpace(command[0])) =>
            ("command", "a command needs a program, as in [\"python3\", \"model.py\"]"),
        _ when s.Commands.SelectMany(command => command).Concat(s.Templates).Concat(s.Copy).Any(text => text.Contains('\0')) =>
            ("command", "a command or a path cannot hold the character NUL"),
        { Outputs.Count: 0 } => ("outputs", "it needs at least one output"),
        { Timeout.Ticks: <= 0 } => ("timeout", "the timeout must be above 0"),
        { Retries: < 0 } => ("retries", "retries must be 0 or more"),
        { MaxWorkers: < 1 } => ("max_workers", "max_workers must be at least 1"),
        _ when s.RetryOn.Contains(0) => ("retry_on", "exit code 0 means success, so it cannot be in retry_on"),
        _ when s.Env.Any(pair => pair.Key.Length == 0 || pair.Key.AsSpan().ContainsAny('=', '\0') || pair.Value.Contains('\0')) =>
            ("env", "the name of an environment variable cannot be empty or hold '=', and no name or value can hold NUL"),
        { Id: not null, Mode: not SimulatorMode.Stream } => ("id", "an id needs mode = \"stream\""),
        { Id: "" or "error" or "retry" or "true" or "false" } =>
            ("id", "id is the name of a key of its own in each line, as in id = \"id\""),
        { Seed: { } seed } when !Names.IsName(seed) || seed is "true" or "false" =>
            ("seed", "seed is the name under which the simulator gets its seeds, as in seed = \"rng\". A name is a letter, then "
                + "letters, digits and _. The seed of the whole run is --seed"),
        { Seed: { } seed } when seed == s.Id || seed is "problem_dir" or "error" or "retry" =>
            ("seed", $"'{seed}' has a meaning already, so the seed needs another name"),
        { Mode: SimulatorMode.Files } => null,
        { Commands.Count: > 1 } => ("commands", "several commands need mode = \"files\""),
        { Templates.Count: > 0 } => ("templates", "templates need mode = \"files\""),
        { Copy.Count: > 0 } => ("copy", "copy needs mode = \"files\""),
        _ => null,
    };

    private static string? FaultOf(SimulatorOutput output, Simulator simulator) => output switch
    {
        { Key: not null, Pattern: not null } => "give either a key or a pattern, not both",
        { Size: not null, Reduce: not null } => "reduce makes one value of any number of them, so it takes no size",
        { Reduce: { } reduction } when !Enum.IsDefined(reduction) => "reduce must be max, min, sum or mean",
        { File: not null } or { Pattern: not null } when simulator.Mode != SimulatorMode.Files =>
            "a file or a pattern needs mode = \"files\"",
        { File: { } file } when !StaysInside(file) || file.Contains('\0') =>
            $"'{file}' must lie inside the point's own folder, or else another point's results could be read",
        { Pattern: { } pattern } => PatternSearch.FaultOf(pattern),
        _ => null,
    };
}
