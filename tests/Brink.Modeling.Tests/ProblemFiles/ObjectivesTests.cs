namespace Brink.Modeling.Tests.ProblemFiles;

public class ObjectivesTests
{
    private const string Variables = "[variables]\nx = [0, 4]\ny = [0, 4]\n";
    private const string Two = Variables + "[objectives]\na = { minimize = 'x' }\nb = { maximize = 'y' }\n";

    [Fact]
    public void The_costs_come_before_the_constraints_rows()
    {
        var file = ProblemFile.Parse(Variables + """
            [objectives]
            area = { maximise = "area", worst = "2 / 4" }
            fence = { minimise = "2 * (x + y)" }
            ratio = { maximize = "area / fence" }
            [let]
            area = "x * y"
            [constraints]
            short = "fence <= 20"
            narrow = { rule = "x <= 3", hard = true }
            [reference]
            ideal = [12, 0, 1]
            nadir = [0, 14, 0]
            hypervolume = 0.5
            """);

        Assert.Equal([-4, 10, -0.4, -10, -2], file.RowsAt(1, 4));
        Assert.Equal(4, file.ObjectiveAt(1, 4));
        Assert.True(file.Problem.IsMaximized);
        Assert.Equal(["maximize area", "minimize fence", "maximize ratio"], file.Problem.Objectives.Select(o => o.ToString()));
        Assert.Equal([0.5, null, null], file.Problem.Objectives.Select(o => o.Worst));
        Assert.Equal(["area", "2 * (x + y)", "area / fence"], file.ObjectiveTexts);
        Assert.Equal([12, 0, 1, 0, 14, 0, 0.5],
            [.. file.Reference.Ideal, .. file.Reference.Nadir, file.Reference.Hypervolume.Value]);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void One_entry_is_a_plain_objective()
    {
        var file = ProblemFile.Parse(Variables + "[objectives]\na = { maximize = 'x * y' }\n[constraints]\nc = 'a <= 5'");

        Assert.Empty(file.Problem.Objectives);
        Assert.True(file.Problem.IsMaximized);
        Assert.Equal([6, 1], [file.ObjectiveAt(2, 3), .. file.RowsAt(2, 3)]);
    }

    [Fact]
    public void Objectives_are_never_split_and_are_free_if_they_need_no_output()
    {
        var structure = ProblemFile.Parse(Variables + """
            [experiment]
            outputs = ["life"]
            [objectives]
            cost = { minimize = "max(x, y)" }
            life = { maximize = "life" }
            [constraints]
            c = "max(life, x) <= 3"
            """).Problem.Layout.Structure;

        Assert.Equal([(0, true), (1, true), (3, false), (3, true)],
            structure.Formulas.Select(f => (f.Function, f.IsFree)).Order());
        Assert.All(structure.Formulas, formula => Assert.Null(formula.Piece));
    }

    [Theory]
    [InlineData("→minimize = 'x'\n" + Two, "takes the place of minimize")]
    [InlineData(Two + "→minimize = 'x'", "each objective has a name")]
    [InlineData(Two + "c = →'x'", "An objective is written")]
    [InlineData(Two + "c = →{ worst = 1 }", "whether to minimize or to maximize 'c'")]
    [InlineData(Two + "c = { minimize = 'x', →maximize = 'y' }", "either minimize or maximize")]
    [InlineData(Two + "c = { minimize = 'x', →worse = 1 }", "Did you mean 'worst'")]
    [InlineData(Two + "c = { minimize = 'x', worst = →inf }", "a finite number")]
    [InlineData(Two + "c = { minimize = 'x', worst = →'y' }", "cannot depend on a variable")]
    [InlineData(Two + "c = { minimize = '→c' }", "Unknown name 'c'")]
    [InlineData(Two + "→'c d' = { minimize = 'x' }", "No formula could use")]
    [InlineData(Variables + "[objectives]\na = { minimize = 'x', →worst = 1 }", "one objective has none")]
    [InlineData(Two + "[reference]\n→target = 1", "Give ideal, nadir and hypervolume")]
    [InlineData(Two + "[reference]\n→hypervolume = 1", "needs both ideal and nadir")]
    [InlineData(Two + "[reference]\nideal = →[1]", "a list of 2 finite numbers")]
    [InlineData(Two + "[reference]\nideal = [0, 0]\nnadir = →[1, 1]", "'b' must be below its ideal")]
    [InlineData("minimize = 'x'\n" + Variables + "[reference]\n→ideal = [1]", "needs several objectives")]
    public void A_fault_is_refused_at_its_place(string text, string cause) => Refusals.Check(text, cause);

    [Fact]
    public void Nine_objectives_are_too_many() => Refusals.Check(
        Two + string.Concat("cdefgh".Select(name => $"{name} = {{ minimize = 'x' }}\n")) + "→i = { minimize = 'x' }",
        "the limit is 8");
}
