using Brink.Cli.Disguises;
using Brink.Runs.Reports;

namespace Brink.Cli.Suites;

/// <summary>The built-in things of one kind.</summary>
/// <param name="Name">The kind, on the command line and in JSON.</param>
/// <param name="Title">The heading of its names.</param>
/// <param name="Entries">Lists them, which for problems means loading each.</param>
internal sealed record Catalogue(string Name, string Title, Func<IEnumerable<Catalogue.Entry>> Entries)
{
    public static IReadOnlyList<Catalogue> All { get; } =
    [
        new("problems", "Problem", () => BuiltInProblems.Names.Select(EntryOfProblem)),
        new("suites", "Suite (for compare)", () =>
            ProblemSets.Suites.Select(suite => new Entry(suite, Summary(ProblemSets.Expand(suite))))),
        new("disguises", "Disguise (for compare)", () => Disguise.All.Select(each => new Entry(each.Name, each.Description))),
        new("solvers", "Solver", () => Solver.All.Select(each => new Entry(each.Name, each.Description))),
        new("mutations", "Mutation", () => Mutation.All.Select(each => new Entry(each.Name, each.Description))),
        new("constraints", "Constraint handler",
            () => ConstraintHandler.All.Select(each => new Entry(each.Name, each.Description))),
    ];

    public static string Json(IEnumerable<Catalogue> catalogues) => JsonText.Of(json =>
    {
        foreach (var catalogue in catalogues)
        {
            json.Objects(catalogue.Name, catalogue.Entries(), entry =>
            {
                json.WriteString("name", entry.Name);
                json.WriteString("description", entry.Description);
                if (entry.File is { } file)
                {
                    json.WriteNumber("variables", file.Problem.Variables.Count);
                    json.WriteNumber("constraints", file.Problem.Constraints.Count);
                    json.Number("objective", file.Reference?.Objective);
                    json.Number("target", file.Reference?.Target);
                }
            });
        }
    });

    public Table ToTable() => new Table(
        [Title, .. Column.Numerics("Variables", "Constraints", "Best known"), "Description"],
        [.. Entries().Select(entry => entry.File is not { } file ? [entry.Name, "", "", "", entry.Description] : new[]
        {
            entry.Name, Figures.Count(file.Problem.Variables.Count), Figures.Count(file.Problem.Constraints.Count),
            Figures.Number(file.Reference?.Objective, 8), entry.Description,
        })]).WithoutBlankColumns();

    private static Entry EntryOfProblem(string name)
    {
        var file = BuiltInProblems.Load(name);
        return new(name, file.Problem.Name ?? "", file);
    }

    private static string Summary(IReadOnlyList<string> names) =>
        $"{Figures.Count(names.Count, "problem")}, {names[0]} to {names[^1]}";

    public sealed record Entry(string Name, string Description, ProblemFile? File = null);
}
