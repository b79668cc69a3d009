namespace Brink.Modeling.Tests.ProblemFiles;

public class MatrixTests
{
    private const string Start = "minimize = 'sum(m)'\n[variables]\n";

    [Fact]
    public void A_matrix_lies_row_by_row_with_its_own_settings()
    {
        var file = ProblemFile.Parse("""
            minimize = "m[1][2] + 10 * m[2, 1] + 100 * sum(m[2]) + len(m) + len(m[1])"
            [variables]
            m = { size = [2, "n"], min = 0, max = [[1, 2, 3], [4, 5, 6]], start = "i * j / 2 for i in 1..2 for j in 1..n" }
            [let]
            n = 3
            [reference]
            point = { m = [[0, 1, 2], [3, 4, 5]] }
            """);

        var variables = file.Problem.Variables;
        Assert.Equal(["m[1][1]", "m[1][2]", "m[1][3]", "m[2][1]", "m[2][2]", "m[2][3]"], variables.Select(v => v.Name));
        Assert.Equal([1, 2, 3, 4, 5, 6], variables.Select(v => v.Max));
        Assert.Equal([0.5, 1, 1.5, 1, 2, 3], variables.Select(v => v.Start));
        Assert.Equal(1236, file.ObjectiveAt([.. file.Reference.Point]));
        Assert.Contains("'m[1][1]' is unused, and so are 1 more", Assert.Single(file.Warnings));
    }

    [Fact]
    public void An_array_may_have_three_indices() =>
        Assert.Equal(6, ProblemFile.Parse("minimize = 'm[2][1][2]'\n[variables]\nm = { size = [2, 2, 2] }")
            .ObjectiveAt(1, 2, 3, 4, 5, 6, 7, 8));

    [Theory]
    [InlineData("m = { size = →[2, 0] }", "whole number from 1")]
    [InlineData("m = { size = →[] }", "whole number from 1")]
    [InlineData("m = { size = [2, 3], max = →[1, 2, 3] }", "size, [2, 3]")]
    [InlineData("m = { size = [2, 3], max = →[[1, 2], [3, 4], [5, 6]] }", "a list for each row")]
    [InlineData("→m = { size = [1, 2], min = [[0, 3]], max = 2 }", "'m[1][2]': min (3) is above max")]
    [InlineData("m = { size = [2, 2] }\n[reference]\npoint = { m = →[1, 2, 3, 4] }", "size, [2, 2]")]
    public void A_faulty_matrix_is_refused_at_its_place(string lines, string cause) => Refusals.Check(Start + lines, cause);

    [Fact]
    public void In_code_a_matrix_is_read_by_element_by_row_or_whole()
    {
        var problem = Problem.Minimize(x => Math.Pow(x["m[1][2]"] - 1, 2) + Math.Pow(x.Array("m[2]")[0] - 2, 2))
            .VariableArray(new("m") { Min = 0, Max = 2, Integer = true }, 2, 3);

        var matrix = Optimizer.Solve(problem, new() { Seed = 1 }).Variables.Array("m");

        Assert.Equal((6, 1, 2), (matrix.Length, matrix[1], matrix[3]));
        Assert.Throws<InvalidInputException>(() => problem.VariableArray(new("n"), 2, 0));
    }
}
