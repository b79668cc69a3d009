using System.Collections.ObjectModel;

namespace Brink;

/// <summary>How a simulator gets its points and gives its outputs.</summary>
public enum SimulatorMode
{
    /// <summary>One process a point. It reads one line of JSON and prints one.</summary>
    Once,

    /// <summary>The same lines, with one long-lived process a worker, which is started again if it dies.</summary>
    Stream,

    /// <summary>Each point gets a fresh folder, in which templates are written, commands run and results are read.</summary>
    Files,
}

/// <summary>A program that gives a problem's outputs. It is checked when it is added to a problem.</summary>
public sealed record Simulator
{
    /// <summary>
    /// A program and its arguments, which are passed without a shell. <c>{{problem_dir}}</c> stands for <see cref="Folder"/>.
    /// </summary>
    public Simulator(params IEnumerable<string> command) => Commands = [[.. command]];

    /// <summary>
    /// The commands to run for each point, in order. Only <see cref="SimulatorMode.Files"/> allows more than one.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Commands { get; init; }

    /// <summary>What it gives for each point.</summary>
    public required IReadOnlyList<SimulatorOutput> Outputs { get; init; }

    /// <summary>How it gets its points; <see cref="SimulatorMode.Once"/> by default.</summary>
    public SimulatorMode Mode { get; init; }

    /// <summary>
    /// For <see cref="SimulatorMode.Stream"/>: a key under which each line gets a whole number, which its reply must echo.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>
    /// For a random simulator: the name under which it gets each evaluation's <see cref="Point.Seed"/>, in the line of JSON and
    /// in placeholders. Every run is then <see cref="SolveOptions.Noisy"/>.
    /// </summary>
    public string? Seed { get; init; }

    /// <summary>
    /// Where relative paths start, and where it runs unless each point has a folder. The current folder by default.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>
    /// The longest time for one attempt at a point, after which its whole process tree is ended. No limit by default.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>How many more attempts a point gets before it has failed. Together they count as one evaluation.</summary>
    public int Retries { get; init; }

    /// <summary>Exit codes that mean "wait and try again", as when no licence is free. They never fail a point.</summary>
    public IReadOnlyList<int> RetryOn { get; init; } = [];

    /// <summary>
    /// Environment variables that it gets beside this process's own. Their values are neither stored nor printed.
    /// </summary>
    public IReadOnlyDictionary<string, string> Env { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Any text. Change it when the program's answers change in a way that its files do not show.</summary>
    public string? Version { get; init; }

    /// <summary>The most points that it may work on at once, whatever <see cref="SolveOptions.Workers"/> says.</summary>
    public int? MaxWorkers { get; init; }

    /// <summary>Files that are written to each point's folder with <c>{{width}}</c> or <c>{{width:F4}}</c> filled in.</summary>
    public IReadOnlyList<string> Templates { get; init; } = [];

    /// <summary>Files and folders that are copied to each point's folder as they are.</summary>
    public IReadOnlyList<string> Copy { get; init; } = [];

    /// <summary>
    /// Where the points' folders go, in a new subfolder for each run. Those of failed points and of the best point are kept.
    /// By default they go beside the run file; without one, only failed points are kept, in the system's temporary folder.
    /// </summary>
    public string? WorkFolder { get; init; }
}
