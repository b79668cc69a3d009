using Brink.Problems;

namespace Brink.Modeling.Tests.ProblemFiles;

public class ProblemFileTests
{
    private static readonly ProblemFile Full = ProblemFile.Parse("""
        name = "Bracket"
        maximise = " area + sum(cost[i] * x[i] for i in 1..n) "
        equality_tolerance = 1e-4

        [variables]
        width = { min = 0.1, max = "2 * pi", start = 0.5 }
        teeth = { min = 12, max = 60, integer = true }
        pitch = { min = 1, max = 4, increment = 0.25 }
        gauge = { values = "gauges" }
        stiffness = { min = 1e2, max = 1e7, scale = "log" }
        x = { size = "n", min = 0, max = [1, 2, 3] }
        free.start = 1
        free.initial_step = 0.5

        [let]
        n = 3
        cost = [1, "1 + 1", 3]
        gauges = [0.5, 0.1, 0.25]
        area = "width * teeth * pitch * stiffness * free"

        [constraints]
        range = "0.5 <= x[1] + x[2] <= 2"
        fits = { rule = "width >= gauge", hard = true }
        balance = { rule = "x[1] + x[3] = 1", tolerance = 1e-3 }
        order = "x[i - 1] < x[i] for i in 2..n"

        [solver]
        Max-Evals = 1e5
        seed = 9_007_199_254_740_993
        solver = "cma"
        noisy = true

        [reference]
        objective = 3.0
        point = { x = [1, 2, 3], width = 0.5, teeth = 12, pitch = 1, gauge = 0.1, stiffness = 100, free = 7 }
        """);

    [Fact]
    public void Variables_have_their_settings()
    {
        var variables = Full.Problem.Variables;

        Assert.Equal(new Variable("width") { Min = 0.1, Max = 2 * Math.PI, Start = 0.5 }, variables[0]);
        Assert.Equal(new Variable("teeth") { Min = 12, Max = 60, Integer = true }, variables[1]);
        Assert.Equal(new Variable("pitch") { Min = 1, Max = 4, Increment = 0.25 }, variables[2]);
        Assert.Equal([0.5, 0.1, 0.25], variables[3].Values);
        Assert.Equal(Scale.Log, variables[4].Scale);
        Assert.Equal([("x[1]", 1.0), ("x[2]", 2), ("x[3]", 3)], variables.Skip(5).Take(3).Select(v => (v.Name, v.Max)));
        Assert.Equal(new Variable("free") { Start = 1, InitialStep = 0.5 }, variables[8]);
    }

    [Fact]
    public void Constraints_become_rows_that_hold_at_or_below_zero()
    {
        var layout = Full.Problem.Layout;

        Assert.Equal([-2.5, 1, -0.4, 3, -1, -1], Full.RowsAt([.. Full.Reference.Point]));
        Assert.Equal([new(null, 0.5), new(null, 2), new(null, 0), new(null, 1), new(2, 0), new RowLabel(3, 0)], layout.Labels);
        Assert.Equal([false, false, true, false, false, false], layout.Rows.Select(row => row.Hard));
        Assert.Equal(new Row(ConstraintKind.Equality, Hard: false, 1e-3), layout.Rows[3]);
    }

    [Fact]
    public void The_other_sections_are_kept()
    {
        Assert.Equal(("Bracket", true, 1e-4), (Full.Problem.Name, Full.Problem.IsMaximized, Full.Problem.EqualityTolerance));
        Assert.Equal("area + sum(cost[i] * x[i] for i in 1..n)", Assert.Single(Full.ObjectiveTexts));
        Assert.Equal("width >= gauge", Full.ConstraintTexts[1]);
        Assert.Equal(
            [("max_evals", "100000"), ("seed", "9007199254740993"), ("solver", "cma"), ("noisy", "true")],
            Full.SolverSettings.Select(setting => (setting.Key, setting.Value)));
        Assert.Equal([0.5, 12, 1, 0.1, 100, 1, 2, 3, 7], Full.Reference.Point);
        Assert.Empty(Full.Warnings);
    }

    [Theory]
    [InlineData("1 / x <= 2 / x", 0, 0)]
    [InlineData("1 / x <= inf", 0, 0)]
    [InlineData("1 / x <= 1", 0, double.PositiveInfinity)]
    [InlineData("sqrt(x) <= 1", -1, double.NaN)]
    [InlineData("x <= 1 or 4 <= x <= 9", 3, 1)]
    [InlineData("x ≥ 1", 3, -2)]
    public void A_row_is_the_amount_by_which_a_rule_is_missed(string rule, double x, double row) =>
        Assert.Equal([row], ProblemFile.Parse($"minimize = 'x'\n[variables]\nx = {{}}\n[constraints]\nc = '{rule}'").RowsAt(x));

    [Theory]
    [InlineData("x[1] + x[2]", "c = 'x[1] <= 1'", "problem:3:1: The variable 'y' is unused")]
    [InlineData("x[1] + y", "c = 'x[1] <= 1'", "problem:4:1: The variable 'x[2]' is unused")]
    [InlineData("sum(x) + y", "c = '1 <= 2'", "problem:6:1: No variable affects the constraint 'c'")]
    [InlineData("sum(x) + y + sum(x[i] for i in 3..1)", "", "This range is empty")]
    [InlineData("sum(x) + ATAN2(y, 1)", "", "Excel takes x first")]
    public void What_is_probably_a_slip_gets_one_warning(string objective, string constraint, string warning)
    {
        var file = ProblemFile.Parse(
            $"minimize = '{objective}'\n[variables]\ny = {{}}\nx = {{ size = 2 }}\n[constraints]\n{constraint}");

        Assert.Contains(warning, Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_value_listed_twice_gets_a_warning() => Assert.Contains(
        "decimal commas", Assert.Single(ProblemFile.Parse("minimize = 'x'\n[variables]\nx = { values = [1,5,2,5] }").Warnings));

    [Theory]
    [InlineData("ok[1]", 1, 0, 0)]
    [InlineData("ok[2]", 1, 0, 1)]
    [InlineData("not ok[2]", 1, 0, 0)]
    [InlineData("ok[1] and ok[2]", 1, 0, 1)]
    [InlineData("ok[2] or ok[1]", 1, 0, 0)]
    [InlineData("ok[1]", double.NaN, 0, double.NaN)]
    [InlineData("ok[1]", 13.5, 0, double.NaN)]
    public void A_verdict_s_row_is_0_for_true_1_for_false_and_otherwise_NaN(string rule, double first, double second, double row)
    {
        var problem = ProblemFile.Parse($$"""
            minimize = 'x'
            variables = { x = {} }
            simulator = { command = ['model'], outputs = { ok = { size = 2 } } }
            constraints = { c = '{{rule}}' }
            """).Problem;
        var batch = new Problems.Batch(problem.Layout, 1) { Count = 1 };
        batch.Write(batch.Outputs, 0, [first, second]);

        problem.Parts.Formulas().Score(batch);

        Assert.Equal((ConstraintKind.PassFail, row), (problem.Constraints[0].Kind, batch.Rows[0]));
    }

    [Fact]
    public void An_error_shows_the_line_with_a_caret_and_no_control_character()
    {
        var error = Assert.Throws<ProblemFileException>(() =>
            ProblemFile.Parse("\n\tminimize = \"2\\t* widht\" # \e[2J\n[variables]\nwidth = {}", "a.toml"));

        Assert.Equal(
            """
            a.toml:2:19: Unknown name 'widht'. Did you mean 'width'?
              2 |  minimize = "2\t* widht" # �[2J
                |                   ^
            """,
            error.Message);
    }

    [Fact]
    public void Tables_whose_names_have_one_length_stay_apart()
    {
        var file = ProblemFile.Parse("""
            minimize = 'a'
            [variables]
            a.min = 1
            b.min = 2
            a.max = 3
            [variables.σ]
            min = 4
            [variables.Σ]
            min = 5
            [reference]
            """);

        Assert.Equal(
            [("a", 1.0), ("b", 2), ("σ", 4), ("Σ", 5)], file.Problem.Variables.Select(variable => (variable.Name, variable.Min)));
        Assert.Equal(3, file.Problem.Variables[0].Max);
    }

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Contains("'no such.toml': there is no such file", Assert.Throws<InvalidInputException>(() =>
            ProblemFile.Load("no such.toml")).Message);

    [Fact]
    public void Every_hard_case_s_reference_point_has_its_objective()
    {
        var files = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "cases")).Select(ProblemFile.Load).ToList();

        Assert.NotEmpty(files);
        Assert.All(files.Where(file => file.Reference is not null), file =>
            Assert.Equal(file.Reference.Objective.Value, file.ObjectiveAt([.. file.Reference.Point]), 1e-8));
    }
}
