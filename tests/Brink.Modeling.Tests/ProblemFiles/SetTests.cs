using Brink.Modeling.Identity;

namespace Brink.Modeling.Tests.ProblemFiles;

public class SetTests
{
    private const string Text = """
        minimize = "load * sum(x) + price[metal] + sum(weights) + grid[2][1] + r / 1e3 + sum(order) + open"
        [variables]
        x = { size = "n", min = 0, max = 4, start = 1 }
        metal = { choices = ["steel", "brass, cast"], start = "steel" }
        r = { min = 1e3, max = 1e4, series = "E12" }
        order = { size = 3, min = 1, max = 3, integer = true, distinct = true, start = [1, 2, 3] }
        open = { binary = true }
        [let]
        n = 2
        load = "2 * 5"
        price = { steel = 3, "brass, cast" = 30 }
        weights = [1, 2]
        grid = [[0, 0], [0, 0]]
        area = "x[1]^2"
        squares = "i^2 for i in 1..3"
        [reference]
        objective = 13
        """;

    [Theory]
    [InlineData(13)]
    [InlineData(5, "load=-1")]
    [InlineData(1, "load=-1", "n = 3")]
    [InlineData(33, "x=1")]
    [InlineData(43, "x=[1, 2]")]
    [InlineData(53, "x[2]=3", "x=1")]
    [InlineData(40, "metal=brass, cast")]
    [InlineData(40, "metal='brass, cast'")]
    [InlineData(11, "price[steel]=1")]
    [InlineData(12, "price=[5,2]")]
    [InlineData(16, "weights=[1,2,3]")]
    [InlineData(20, "grid[2,1]=7")]
    [InlineData(16, "grid=[[1, 2], [3, 4]]")]
    [InlineData(16.7, "r=4.7e3")]
    [InlineData(13, "order[1]=3")]
    [InlineData(14, "open=true")]
    public void The_optimum_follows_what_is_set(double optimum, params string[] set)
    {
        var file = ProblemFile.Parse(Text, null, set);

        Assert.Equal(optimum, Optimizer.Solve(file.Problem, new() { Seed = 1, MaxEvals = 600 }).Objective, 1e-6);
        Assert.Equal(set.Length == 0, file.Reference is not null);
    }

    [Theory]
    [InlineData("Did you mean 'load'", "laod=1")]
    [InlineData("the form NAME=VALUE", "load")]
    [InlineData("the form NAME=VALUE", "load=")]
    [InlineData("the form NAME=VALUE", "x[1=2")]
    [InlineData("given twice", "load=1", "load=2")]
    [InlineData("has a comma", "load=1,5")]
    [InlineData("square brackets", "x=1,5")]
    [InlineData("not a finite number", "load=nan")]
    [InlineData("is a formula", "area=1")]
    [InlineData("is a formula", "squares[1]=1")]
    [InlineData("outside its bounds, 0 to 4", "x[1]=5")]
    [InlineData("from 1 to 2", "x[0]=1")]
    [InlineData("so many indices", "load[1]=1")]
    [InlineData("so many indices", "x[1][1]=1")]
    [InlineData("length 3, but the size of 'x' is 2", "x=[1,2,3]")]
    [InlineData("the nearest is 4700", "r=4800")]
    [InlineData("not one of the choices of 'metal'", "metal=1")]
    [InlineData("not one of the labels", "price[tin]=1")]
    [InlineData("cannot all differ", "order[1]=2", "order[3]=2")]
    public void What_cannot_be_set_is_explained(string cause, params string[] set) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => ProblemFile.Parse(Text, null, set)).Message);

    [Fact]
    public void Identity_depends_on_the_values_and_not_on_their_spelling()
    {
        static ProblemIdentity Of(params string[] set) => ProblemIdentity.Of(ProblemFile.Parse(Text, null, set).Problem);

        Assert.Empty(Of("load=1000", "x=1").ChangesIn(Of("x[2]=1.0", "x[1]=1", "load = 1e3")));
        Assert.Equal([ProblemIdentity.Set], Of("load=1").ChangesIn(Of("load=2")));
        Assert.Equal([ProblemIdentity.Set], Of().ChangesIn(Of("metal=steel")));
    }
}
