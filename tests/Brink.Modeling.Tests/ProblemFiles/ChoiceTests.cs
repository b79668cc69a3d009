using Brink.Testing;

namespace Brink.Modeling.Tests.ProblemFiles;

public sealed class ChoiceTests : IDisposable
{
    private const string Variables = """

        [variables]
        m = { choices = ["steel", "brass", "oak"] }
        n = { size = 2, choices = ["oak", "steel"] }
        x = { min = 0, max = 9 }
        [let]
        density = [7, 8, 1]
        price = { oak = 30, gold = 99, steel = 10, brass = "2 * 10" }
        weight = { steel = 4, brass = 5, oak = 6, gold = 0 }
        joint = { oak = { oak = 1, steel = 2 }, steel = [3, 4] }
        family = { steel = "'metal'", brass = "'metal'", oak = "'wood'" }
        "cost(what)" = "price[what]"

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("density[m]", 7, 8, 1)]
    [InlineData("price[m]", 10, 20, 30)]
    [InlineData("price['gold'] + cost(m)", 109, 119, 129)]
    [InlineData("(price * weight)[m]", 40, 100, 180)]
    [InlineData("[2 * v for v in price][m]", 20, 40, 60)]
    [InlineData("m == 'brass'", 0, 1, 0)]
    [InlineData("'brass' != m", 1, 0, 1)]
    [InlineData("m == n[1]", 0, 0, 1)]
    [InlineData("sum(n == m)", 1, 0, 1)]
    [InlineData("m == n[x]", 1, 0, 0)]
    [InlineData("sum(price[v] for v in n if v != m)", 30, 40, 10)]
    [InlineData("price[if(m == 'oak', 'gold', m)]", 10, 20, 99)]
    [InlineData("density[if(m == 'oak', 'brass', m)]", 7, 8, 8)]
    [InlineData("family[m] == 'metal'", 1, 1, 0)]
    [InlineData("joint['oak'][n[2]] + joint['steel'][n[1]]", 5, 5, 5)]
    public void A_formula_follows_the_label(string formula, double steel, double brass, double oak)
    {
        var file = ProblemFile.Parse($"minimize = \"{(formula.Contains('=') ? $"1 * ({formula})" : formula)}\"{Variables}");

        // n is oak and steel.
        Assert.Equal([steel, brass, oak], [.. new[] { 1.0, 2, 3 }.Select(m => file.ObjectiveAt(m, 1, 2, 2))]);
    }

    [Theory]
    [InlineData("m == 'brass'", 1, -1, 1)]
    [InlineData("m != n[1]", -1, -1, 1)]
    [InlineData("m != 'steel' or x <= 2", 5, -1, -1)]
    [InlineData("(m == 'steel' and x <= 2) or (m == 'oak' and x >= 3)", 5, 1, -4)]
    public void A_constraint_compares_labels_and_keeps_other_amounts(string rule, double steel, double brass, double oak)
    {
        var file = ProblemFile.Parse($"minimize = \"x\"{Variables}[constraints]\nc = \"{rule}\"");

        Assert.Equal([steel, brass, oak], [.. new[] { 1.0, 2, 3 }.Select(m => file.RowsAt(m, 1, 2, 7).Single())]);
    }

    [Theory]
    [InlineData("→m", "'m' is a choice")]
    [InlineData("2 →* m", "'m' is a choice")]
    [InlineData("→-m", "'m' is a choice")]
    [InlineData("→sqrt(m)", "'m' is a choice")]
    [InlineData("→sum(n)", "'n' is a choice")]
    [InlineData("→max(m, 1)", "'m' is a choice")]
    [InlineData("→dot(n, [1, 2])", "'n' is a choice")]
    [InlineData("→if(m, 1, 2)", "'m' is a choice")]
    [InlineData("→if(x > 1, m, 2)", "'m' is a choice")]
    [InlineData("if(m →< 'oak', 1, 2)", "no order")]
    [InlineData("if(m →== 1, 1, 2)", "m == 'steel'")]
    [InlineData("interp(x, [1, 2], →n)", "'n' is a choice")]
    [InlineData("sum(i for i in 1..→m)", "'m' is a choice")]
    [InlineData("x →+ 'oak'", "not a number")]
    [InlineData("if(m == →'stel', 1, 2)", "Did you mean 'steel'?")]
    [InlineData("if(m == →steel, 1, 2)", "single quotes")]
    [InlineData("if(m == →'steel, 1, 2)", "never closed")]
    [InlineData("if(family[m] →== n[1], 1, 2)", "never be equal")]
    [InlineData("density[→n[1]]", "has length 3, but 'n' has 2 choices")]
    [InlineData("density[→'oak']", "plain list")]
    [InlineData("density[→if(x > 1, m, n[1])]", "plain list")]
    [InlineData("joint[→m][1]", "no entry for 'brass'")]
    [InlineData("price[→1]", "table by label")]
    [InlineData("→price", "Index it by a choice")]
    [InlineData("sum(price →* [1, 2, 3, 4])", "same labels")]
    public void A_formula_that_takes_a_label_for_a_number_is_refused(string formula, string cause) =>
        Refusals.Check($"minimize = \"{formula}\"{Variables}", cause);

    [Theory]
    [InlineData("m →<= 2")]
    [InlineData("n[1] →>= n[2]")]
    [InlineData("m →+ x == 2")]
    public void A_constraint_cannot_order_a_choice(string rule) =>
        Refusals.Check($"minimize = \"x\"{Variables}[constraints]\nc = \"{rule}\"", "is a choice");

    [Theory]
    [InlineData("v = { choices = →[] }", "a list of labels")]
    [InlineData("v = { choices = →'steel' }", "a list of labels")]
    [InlineData("v = { choices = '→alloys.name' }", "no table 'alloys'")]
    [InlineData("v = { choices = [→304, 316] }", "values = ")]
    [InlineData("v = { choices = ['a', 'b', →'a'] }", "listed twice")]
    [InlineData("→v = { choices = ['a', ' '] }", "not blank")]
    [InlineData("→v = { choices = ['a', \"b\\nc\"] }", "line break")]
    [InlineData("v = { choices = ['oak', 'ash'], start = →'Oak' }", "Did you mean 'oak'?")]
    [InlineData("v = { choices = ['a', 'b'], start = →1 }", "a label in quotes")]
    [InlineData("v = { size = 3, choices = ['a', 'b'], start = →['a', 'b'] }", "a list of 3 labels")]
    [InlineData("→v = { choices = ['a', 'b'], min = 1 }", "take no min")]
    [InlineData("→v = { choices = ['a', 'b'], scale = 'log' }", "take no scale")]
    [InlineData("→v = { choices = ['a', 'b'], increment = 1 }", "take no increment")]
    [InlineData("→v = { size = 3, choices = ['a', 'b'], distinct = true }", "3 elements cannot all differ with only 2")]
    [InlineData("→v = { size = 2, choices = ['a', 'b'], distinct = true, start = 'a' }", "the same start")]
    [InlineData("→v = { size = 3, min = 1, max = [2, 2, 2.5], integer = true, distinct = true }", "cannot all differ")]
    [InlineData("→v = { binary = true, max = 2 }", "only be 0 or 1")]
    [InlineData("→v = { binary = true, increment = 1 }", "it is binary")]
    [InlineData("v = { min = 1, max = 9, series = →'E25' }", "\"E24\"")]
    [InlineData("→v = { min = 0, max = 9, series = 'E24' }", "a min above 0")]
    [InlineData("→v = { min = 1.1, max = 1.4, series = 'E6' }", "no value of E6")]
    [InlineData("→v = { min = 1, max = 9, series = 'E12', start = 5 }", "the nearest is 4.7")]
    public void A_faulty_variable_is_refused(string variable, string cause) =>
        Refusals.Check($"minimize = \"1\"\n[variables]\n{variable}", cause);

    [Fact]
    public void Starts_and_reference_points_are_labels()
    {
        var file = ProblemFile.Parse("""
            minimize = "1"
            [variables]
            a = { choices = ["p", "q", "r"], start = "r" }
            b = { size = [2, 2], choices = ["p", "q"], start = [["q", "p"], ["p", "q"]] }
            c = { size = 2, choices = ["p", "q"], start = "q" }
            only = { choices = ["p"] }
            [reference]
            point = { a = "q", b = [["p", "p"], ["q", "p"]], c = ["p", "q"] }
            """);

        Assert.Equal([3, 2, 1, 1, 2, 2, 2, null], file.Problem.Variables.Select(variable => variable.Start));
        Assert.Equal([2, 1, 1, 2, 1, 1, 2, 1], file.Reference.Point);
    }

    [Fact]
    public void A_column_gives_labels_and_the_others_follow_its_rows()
    {
        var file = WithTable("t.modulus[alloy] + if(t.form[alloy] == 'cast', 0.5, 0)", "\"t.name\"");

        Assert.Equal(["304", "Ti, 1/2\" bar", "=brass"], file.Problem.Variables[0].Choices);
        Assert.Equal([193, 110, 97.5], [.. new[] { 1.0, 2, 3 }.Select(alloy => file.ObjectiveAt(alloy))]);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_column_that_lists_the_choices_in_another_order_is_warned_of() => Assert.Contains(
        "another order", WithTable("t.modulus[alloy]", """['=brass', '304', 'Ti, 1/2" bar']""").Warnings.Single());

    [Fact]
    public void A_label_that_a_column_repeats_is_refused_at_its_cell()
    {
        var error = Assert.Throws<ProblemFileException>(() => WithTable("1", "\"t.form\""));

        Assert.Equal(("t.csv", 3), (Path.GetFileName(error.File), error.Line));
        Assert.Contains("listed twice", error.Cause);
    }

    private ProblemFile WithTable(string objective, string choices)
    {
        _folder.Write("t.csv", "Name,Modulus (GPa),Form\n304,193,rolled\n\"Ti, 1/2\"\" bar\",110,rolled\n=brass,97,cast\n");
        return ProblemFile.Load(_folder.Write("p.toml", $$"""
            minimize = "{{objective}}"
            [variables]
            alloy = { choices = {{choices}} }
            [data]
            t = "t.csv"
            """));
    }
}
