using Brink.Cli.Disguises;
using Brink.Cli.Inputs;
using Brink.Modeling.Simulators;
using Brink.Runs.Comparisons;

namespace Brink.Cli.Suites;

/// <summary>
/// Turns the words of a command line into compared problems: files, built-in problems and suites, each perhaps disguised as in
/// rough:g04.
/// </summary>
internal static class ProblemSets
{
    public static IReadOnlyList<string> Suites { get; } =
        [.. BuiltInProblems.Suites, .. Disguise.All.Select(disguise => disguise.Name)];

    /// <summary>The problems of a suite, or else the word itself.</summary>
    public static IReadOnlyList<string> Expand(string word) => Split(word) switch
    {
        ({ } disguise, var rest) => [.. Expand(rest).Select(name => $"{disguise.Name}:{name}")],
        _ when File.Exists(word) => [word],
        _ when DisguiseNamed(word) is { } disguise => [.. disguise.Suite.Select(name => $"{disguise.Name}:{name}")],
        _ when BuiltInProblems.Suites.Contains(word, StringComparer.OrdinalIgnoreCase) => BuiltInProblems.Suite(word),
        _ => [word],
    };

    /// <summary>A problem that is named twice, as where suites overlap, is taken once.</summary>
    /// <param name="words">What the user typed.</param>
    /// <param name="disguiseOfAll">The disguise of each problem that names none.</param>
    /// <param name="load">Loads a problem, and the options that its file gives.</param>
    /// <param name="target">The target of every problem, in place of its own.</param>
    public static IReadOnlyList<ComparedProblem> Load(
        IEnumerable<string> words, Disguise? disguiseOfAll,
        Func<string, (ProblemFile File, SolveOptions Defaults)> load, double? target = null)
    {
        var named = words.SelectMany(Expand).Select(Split)
            .Select(each => (Disguise: each.Disguise ?? disguiseOfAll, each.Name, Label: ProblemSource.LabelOf(each.Name)))
            .DistinctBy(each => (each.Disguise, File.Exists(each.Name) ? Path.GetFullPath(each.Name) : each.Label))
            .ToArray();
        return [.. named.Select(each =>
        {
            var (file, defaults) = load(each.Name);
            var isAmbiguous = named.Count(other => (other.Disguise, other.Label) == (each.Disguise, each.Label)) > 1;
            var problem = new ComparedProblem(isAmbiguous ? each.Name : each.Label, file.Problem)
            {
                Target = target ?? file.Reference?.Target ?? defaults.Target,
                Objective = file.Reference?.Objective,
                Ideal = file.Reference?.Ideal,
                Nadir = file.Reference?.Nadir,
                Hypervolume = file.Reference?.Hypervolume,
                Defaults = defaults,
                MostAtOnce = (file.Problem.Parts.Model as SimulatorModel)?.Plan.Settings.MaxWorkers ?? int.MaxValue,
            };
            return each.Disguise is { } disguise ? Disguised(problem, file.Reference, disguise, target) : problem;
        })];
    }

    private static ComparedProblem Disguised(ComparedProblem plain, Reference? reference, Disguise disguise, double? target)
    {
        Truth? truth;
        try
        {
            disguise.Check(plain.Problem);
            truth = disguise == Disguise.Noisy ? NormalErrors.TruthOf(plain.Problem, reference) : null;
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException($"{plain.Name}: {fault.Message}", fault);
        }

        // Under noise, the first draw to reach a target would be a lucky one.
        target = truth is not null ? null
            : target ?? (plain.Objective is { } objective ? Disguise.Target(plain.Problem, objective) : plain.Target);
        return plain with
        {
            Name = $"{disguise.Name}:{plain.Name}",
            Target = target,
            Truth = truth,
            ForSeed = seed => new(disguise.Apply(plain.Problem, seed, reference), target),
        };
    }

    private static (Disguise? Disguise, string Name) Split(string word) =>
        word.Split(':', 2) is [var prefix, var rest] && DisguiseNamed(prefix) is { } disguise && !File.Exists(word)
            ? (disguise, rest)
            : (null, word);

    private static Disguise? DisguiseNamed(string name) =>
        Disguise.All.FirstOrDefault(disguise => disguise.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
