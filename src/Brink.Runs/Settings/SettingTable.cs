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
        new("mutation", "NAME", "Evolution strategies: the mutation operator, from 'brink list'",
            (o, text) => o with { Mutation = Mutation.Parse(text) }, o => o.Mutation?.Name),
        new("constraints", "NAME", "Evolution strategies: the treatment of infeasible points, from 'brink list'",
            (o, text) => o with { Constraints = ConstraintHandler.Parse(text) }, o => o.Constraints?.Name),
        new("parents", "N", "Evolution strategies: the number of parents, μ",
            (o, text) => o with { Parents = Size(text, SettingRules.LargestPopulation) }, o => Text(o.Parents)),
        new("offspring", "N", "Evolution strategies: the number of children in a generation, λ",
            (o, text) => o with { Offspring = Size(text, SettingRules.LargestPopulation) }, o => Text(o.Offspring)),
        new("selection", "comma|plus", "Evolution strategies: whether parents are replaced (comma) or may survive (plus)",
            (o, text) => o with { Selection = Choice<Selection>("selection", text) }, o => NameOf(o.Selection)),
        new("recombination", "KIND", "Evolution strategies: how two parents are joined, intermediate or discrete",
            (o, text) => o with { Recombination = Choice<Recombination>("recombination", text) }, o => NameOf(o.Recombination)),
        new("gamma", "VALUE", "Evolution strategies: how fast a biased mutation's bias changes; 0.1 by default",
            (o, text) => o with { Gamma = TypedNumber.Real(text) }, o => Text(o.Gamma)),
        new("generations", "N", "Evolution strategies: stop after this many generations",
            (o, text) => o with { Generations = TypedNumber.Count(text, 1) }, o => Text(o.Generations)),
        new("seed", "N", "Any integer from 0. The same seed repeats the run; without one, it is drawn and printed",
            (o, text) => o with { Seed = TypedNumber.Count(text) }, o => Text(o.Seed)),
        new("max-evals", "N", "Stop after this many evaluations in all, such as 5000 or 1e5",
            (o, text) => o with { MaxEvals = TypedNumber.Count(text, 1) }, o => Text(o.MaxEvals)),
        new("max-time", "TIME", "Stop after this time, such as 30s, 5m or 2h",
            (o, text) => o with { MaxTime = TypedNumber.Duration(text) },
            o => o.MaxTime is { } time ? TypedNumber.Text(time) : null),
        new("target", "VALUE", "Stop at the first feasible point this good. Until then, restart on convergence",
            (o, text) => o with { Target = TypedNumber.Real(text) }, o => Text(o.Target)),
        new("workers", "N", "How many evaluations may run at once. It does not change the result",
            (o, text) => o with { Workers = Size(text, OptionRules.MostWorkers) }, o => o.Workers == 1 ? null : Text(o.Workers)),
        new("batch", "N", "How many points the solver proposes at once, to keep the workers busy. It may change the result",
            (o, text) => o with { Batch = Size(text, OptionRules.LargestBatch) }, o => Text(o.Batch)),
        new("noisy", null, "The model is random: optimise its means, and confirm the result by repeating it",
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
