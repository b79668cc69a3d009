using Brink.Modeling.Text;
using Brink.Problems;
using Brink.Running;
using Brink.Searching;

namespace Brink.Runs.Settings;

/// <summary>
/// Every setting that can be given as text. Flags, problem files, solver specifications and run files all read this table.
/// </summary>
internal static class SettingTable
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        new("solver", "NAME", "The method: auto (the default), bmo, es, cma or another from 'brink list'. "
            + "Settings may follow, as in es:mutation=correlated,gamma=0.3",
            SolverSpecification.Apply, o => o.Solver?.Name),
        new("mutation", "NAME", "How the strategy varies a child; see 'brink list'",
            (o, text) => o with { Mutation = Mutation.Parse(text) }, o => o.Mutation?.Name),
        new("constraints", "NAME", "How the strategy treats infeasible points; see 'brink list'",
            (o, text) => o with { Constraints = ConstraintHandler.Parse(text) }, o => o.Constraints?.Name),
        new("parents", "N", "The strategy's μ",
            (o, text) => o with { Parents = Size(text, SettingRules.LargestPopulation) }, o => Text(o.Parents)),
        new("offspring", "N", "The strategy's λ",
            (o, text) => o with { Offspring = Size(text, SettingRules.LargestPopulation) }, o => Text(o.Offspring)),
        new("selection", "comma|plus", "Whether only children may become parents (comma), or the parents too (plus)",
            (o, text) => o with { Selection = Choice<Selection>("selection", text) }, o => NameOf(o.Selection)),
        new("recombination", "KIND", "How two parents are joined: intermediate or discrete",
            (o, text) => o with { Recombination = Choice<Recombination>("recombination", text) }, o => NameOf(o.Recombination)),
        new("gamma", "VALUE", "How fast a biased mutation's bias changes; 0.1 by default",
            (o, text) => o with { Gamma = TypedNumber.Real(text) }, o => Text(o.Gamma)),
        new("generations", "N", "The number of generations that a strategy runs",
            (o, text) => o with { Generations = TypedNumber.Count(text, 1) }, o => Text(o.Generations)),
        new("seed", "N", "Any integer from 0. The same seed repeats the run; without one, it is drawn and printed",
            (o, text) => o with { Seed = TypedNumber.Count(text) }, o => Text(o.Seed)),
        new("max-evals", "N", "The most evaluations, which is never exceeded: 5000, 1e5 or 100_000",
            (o, text) => o with { MaxEvals = TypedNumber.Count(text, 1) }, o => Text(o.MaxEvals)),
        new("max-time", "TIME", "The longest run: 90, 30s, 5m or 2h",
            (o, text) => o with { MaxTime = TypedNumber.Duration(text) },
            o => o.MaxTime is { } time ? TypedNumber.Text(time) : null),
        new("target", "VALUE", "Stop at the first feasible point this good. Until then, convergence means a restart",
            (o, text) => o with { Target = TypedNumber.Real(text) }, o => Text(o.Target)),
        new("workers", "N", "Evaluations at a time. It does not change the result",
            (o, text) => o with { Workers = Size(text, OptionRules.MostWorkers) }, o => o.Workers == 1 ? null : Text(o.Workers)),
        new("batch", "N", "How many points the solver should keep in flight. It may change the result",
            (o, text) => o with { Batch = Size(text, OptionRules.LargestBatch) }, o => Text(o.Batch)),
        new("noisy", null, "The model is random: average, and confirm the result by replicates",
            (o, text) => o with { Noisy = TypedNumber.Truth(text) }, o => o.Noisy ? "true" : null),
    ];

    /// <summary>The setting of a name, in any letter case and with _ for -.</summary>
    public static Setting Find(string name) => Choices.Find("setting", name, All, setting => setting.Name);

    public static SolveOptions Apply(SolveOptions options, string name, string text) => Find(name).Apply(options, text);

    /// <summary>
    /// The settings that are given, as names and texts from which <see cref="FromText"/> makes the same options.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, string>> ToText(SolveOptions options) =>
        from setting in All
        let text = setting.Text(options)
        where text is not null
        select KeyValuePair.Create(setting.Name, text);

    public static SolveOptions FromText(IEnumerable<KeyValuePair<string, string>> settings) =>
        settings.Aggregate(new SolveOptions(), (options, setting) => Apply(options, setting.Key, setting.Value));

    private static int Size(string text, int most) => (int)TypedNumber.Count(text, 1, most);

    private static T Choice<T>(string kind, string text)
        where T : struct, Enum => Choices.Find(kind, text, Enum.GetValues<T>(), choice => NameOf(choice)!);

    private static string? NameOf(Enum? choice) => choice?.ToString().ToLowerInvariant();

    private static string? Text(long? value) => value is { } given ? TypedNumber.Text(given) : null;

    private static string? Text(double? value) => value is { } given ? TypedNumber.Text(given) : null;
}
