using System.Text;
using Brink.Modeling.Identity;
using Brink.Modeling.Simulators;
using Brink.Testing;

namespace Brink.Modeling.Tests.Simulators;

public sealed class LabelTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public LabelTests() => _folder.Write("t.csv", "grade;modulus\nC24;11,5\nD30;n/a\n");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("{{m}}.inp", "a: \"Ω\" $HOME.inp")]
    [InlineData("{{n[2]:W5}}|", "ash  |")]
    [InlineData("{{code[n[1]]}} {{size[n[1]]:F1}}", "QUERCUS 2.0")]
    [InlineData("{{if(n[1] == 'oak', '', '**')}}*CARD", "*CARD")]
    [InlineData("{{if(n[2] == 'oak', 'x:y', 'y:x'):W4}}|", "y:x |")]
    public void A_template_writes_a_label_as_it_is(string template, string written)
    {
        var plan = PlanOf(Load(template));

        Assert.Equal(written, plan.Templates[0].Template.Fill(PointOf(plan)));
    }

    [Theory]
    [InlineData("{{m:F2}}", "only format is a width")]
    [InlineData("{{m:W8}}", "would overflow")]
    [InlineData("{{2 * m}}", "'m' is a choice")]
    public void A_placeholder_that_cannot_write_a_label_is_refused(string template, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemFileException>(() => Load(template)).Cause);

    [Fact]
    public void A_label_that_the_decks_encoding_lacks_is_refused() =>
        Assert.Contains("Save it as UTF-8", Assert.Throws<ProblemFileException>(() => Load("° {{m}}", Encoding.Latin1)).Cause);

    [Fact]
    public void A_column_of_words_can_be_written_but_not_one_of_numbers_with_a_slip()
    {
        var plan = PlanOf(Load("{{t.grade[n[1]]}}"));

        Assert.Equal("D30", plan.Templates[0].Template.Fill(PointOf(plan)));
        Assert.Contains("'n/a' is not a number", Assert.Throws<ProblemFileException>(() => Load("{{t.modulus[n[1]]}}")).Cause);
    }

    [Fact]
    public void The_line_of_json_has_labels_as_escaped_text()
    {
        var plan = PlanOf(Load(""));

        Assert.Equal("""{"m":"a: \u0022\u03A9\u0022 $HOME","n":["oak","ash"]}""" + "\n",
            Encoding.ASCII.GetString(plan.RequestOf(PointOf(plan))));
    }

    [Fact]
    public void A_file_that_a_command_picks_by_label_is_part_of_the_problem()
    {
        _folder.Write("ash.py", "1");
        var before = ProblemIdentity.Of(Load(""));
        _folder.Write("ash.py", "2");

        Assert.Equal(["file:ash.py"], before.ChangesIn(ProblemIdentity.Of(Load(""))));
    }

    [Theory]
    [InlineData("{{size[n[1]]}}", true)]
    [InlineData("{{n[1]}}", false)]
    public void The_order_of_choices_is_the_simulators_concern_only_where_a_formula_of_a_template_reads_them(
        string template, bool matters)
    {
        var changes = ProblemIdentity.Of(Load(template)).ChangesIn(ProblemIdentity.Of(Load(template, woods: "'oak', 'ash'")));

        Assert.Equal(matters, changes.Any(ProblemIdentity.IsOfSimulator));
    }

    [Fact]
    public void CalculiX_answers_for_each_material_and_section_of_the_jib()
    {
        _ = Installed.Program("ccx");
        var jib = ProblemFile.Load(ScratchFolder.InRepository("examples/jib/jib.toml")).Problem;
        Result At(double material, double section) => Optimizer.Solve(
            new Problem(jib.Parts with
            {
                Variables = [.. jib.Variables.SkipLast(2), jib.Variables[^2] with { Start = material },
                    jib.Variables[^1] with { Start = section }],
            }),
            new() { Seed = 1, MaxEvals = 1 });

        var (steel, aluminium, box) = (At(1, 1), At(3, 1), At(1, 2));

        // Aluminium is a third as stiff. A square tube has 4/π of a round one's area, and is stiffer.
        Assert.True(steel.Feasible);
        Assert.Equal(3, aluminium["uz"] / steel["uz"], 1e-3);
        Assert.Equal(4 / Math.PI, box.Objective / steel.Objective, 1e-12);
        Assert.InRange(box["uz"] / steel["uz"], 0.4, 0.8);
    }

    private static SimulatorPlan PlanOf(Problem problem) => ((SimulatorModel)problem.Parts.Model).Plan;

    private static Point PointOf(SimulatorPlan plan)
    {
        var point = plan.NewPoint();
        new double[] { 2, 2, 1 }.CopyTo(point.Variables, 0);
        return point;
    }

    private Problem Load(string template, Encoding encoding = null, string woods = "'ash', 'oak'")
    {
        File.WriteAllBytes(_folder["deck.inp"], (encoding ?? Encoding.UTF8).GetBytes(template));
        return ProblemFile.Load(_folder.Write("p.toml", $$$"""
            minimize = "f"
            [variables]
            m = { choices = ['b', 'a: "Ω" $HOME'] }
            n = { size = 2, choices = [{{{woods}}}] }
            [data]
            t = "t.csv"
            [let]
            code = { oak = "'QUERCUS'", ash = "'FRAXINUS'" }
            size = [1, 2]
            [simulator]
            mode = "files"
            templates = ["deck.inp"]
            command = ["python3", "{{problem_dir}}/{{n[1]}}.py"]
            outputs = ["f"]
            """)).Problem;
    }
}
