using Brink.Modeling.Simulators;
using Brink.Problems;

namespace Brink.Modeling.Identity;

/// <summary>
/// A digest of each part of a problem that Brink can see, so that a change can be noticed and named. Delegates it cannot see.
/// </summary>
internal sealed class ProblemIdentity(IReadOnlyDictionary<string, string> parts)
{
    /// <summary>The names of parts, and their beginnings. Run files store them.</summary>
    public const string Text = "text", Simulator = "simulator", Inputs = "inputs", Set = "set";

    /// <inheritdoc cref="Text"/>
    public const string Data = "data:", Output = "output:", File = "file:";

    public IReadOnlyDictionary<string, string> Parts => parts;

    /// <summary>Reads the simulator's files as they are now.</summary>
    public static ProblemIdentity Of(Problem problem)
    {
        var parts = new SortedDictionary<string, string>(StringComparer.Ordinal);
        var ofSimulator = problem.Parts.Model is SimulatorModel simulator ? SimulatorIdentity.PartsOf(simulator.Plan) : [];
        foreach (var (part, digest) in ofSimulator.Concat(problem.Parts.Origin is { } origin ? PartsOf(origin) : []))
        {
            parts[part] = digest;
        }

        return new(parts);
    }

    /// <summary>What to call a part in a message.</summary>
    public static string Describe(string part) => part.Split(':', 2) switch
    {
        [Text] => "the problem file",
        [Simulator] => "the simulator's command, mode, seed, env, version or list of files",
        [Inputs] => "a formula that a template uses",
        [Set] => "what --set gives",
        [var kind, var name] => $"the {(kind + ":" == Data ? "data table" : kind)} '{name}'",
        _ => part,
    };

    /// <summary>Whether a change of this part may change what the simulator answers.</summary>
    public static bool IsOfSimulator(string part) =>
        part is not (Text or Set) && !part.StartsWith(Data, StringComparison.Ordinal);

    /// <summary>
    /// The parts that differ in a later identity. A file that only the later one has is no change: its command names a log,
    /// which has been written since.
    /// </summary>
    public IEnumerable<string> ChangesIn(ProblemIdentity later) =>
        parts.Keys.Union(later.Parts.Keys.Where(part => !part.StartsWith(File, StringComparison.Ordinal)))
            .Where(part => parts.GetValueOrDefault(part) != later.Parts.GetValueOrDefault(part));

    private static IEnumerable<(string Part, string Digest)> PartsOf(ProblemOrigin origin)
    {
        string PartOf(string path) => Data + SimulatorPlan.Portable(Path.GetRelativePath(origin.Folder, path));
        (string Part, string Digest)[] data = [.. origin.DataFiles.Select(path => (PartOf(path), Digest.OfFile(path)))];
        string[] inputs = [.. origin.Inputs, .. origin.InputsReadData ? data.Select(table => table.Digest) : []];
        (string, string)[] ofInputs = inputs.Length > 0 ? [(Inputs, Digest.Of(inputs))] : [];
        string[] values = [.. origin.AssignedValues.SelectMany(pair => new[] { pair.Key, pair.Value })];
        (string, string)[] ofSet = values.Length > 0 ? [(Set, Digest.Of(values))] : [];
        return [(Text, Digest.Of([origin.Text])), .. data, .. ofInputs, .. ofSet];
    }
}
