using Brink.Runs.Settings;

namespace Brink.Runs.Tests.Settings;

public sealed class SettingTableTests
{
    private static readonly SolveOptions Everything = new()
    {
        Solver = Solver.Es,
        Mutation = Mutation.BiasedOneStep,
        Constraints = ConstraintHandler.Epsilon,
        Parents = 3,
        Offspring = 21,
        Selection = Selection.Plus,
        Recombination = Recombination.Discrete,
        Gamma = 0.1 + 0.2,
        Generations = 7,
        Seed = long.MaxValue,
        MaxEvals = 100,
        MaxTime = TimeSpan.FromTicks(12_345_678_901),
        Target = -1e-300,
        Workers = 4,
        Batch = 8,
        Noisy = true,
    };

    [Fact]
    public void Every_option_survives_being_stored_as_text() =>
        Assert.Equal(Everything, SettingTable.FromText(SettingTable.ToText(Everything)));

    [Fact]
    public void No_option_is_missing_from_the_table() => Assert.Equal(
        [nameof(SolveOptions.Log), nameof(SolveOptions.Progress), nameof(SolveOptions.StartFrom)],
        typeof(SolveOptions).GetProperties()
            .Where(option => Equals(option.GetValue(Everything), option.GetValue(new SolveOptions())))
            .Select(option => option.Name).Order());

    [Fact]
    public void Each_flag_has_the_name_of_its_property() => Assert.All(SettingTable.All, setting => Assert.NotNull(
        typeof(SolveOptions).GetProperty(string.Concat(setting.Name.Split('-').Select(Capitalised)))));

    [Fact]
    public void Defaults_are_not_stored() => Assert.Empty(SettingTable.ToText(new()));

    [Fact]
    public void A_solver_takes_its_settings_in_one_word() => Assert.Equal(
        new SolveOptions { Solver = Solver.Es, Mutation = Mutation.Biased, Gamma = 0.3, MaxEvals = 1000, Noisy = true },
        SolverSpecification.Apply(new(), "ES: mutation=Biased, gamma=0.3,max_evals=1e3,noisy"));

    [Theory]
    [InlineData("bmo:gamma", "needs a value")]
    [InlineData("bmo:gamma=1,gamma=2", "given twice")]
    [InlineData("bmo:parents=x", "parents: 'x'")]
    [InlineData("bmo,es", "names two solvers")]
    public void A_faulty_specification_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => SolverSpecification.Apply(new(), text)).Message);

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];
}
