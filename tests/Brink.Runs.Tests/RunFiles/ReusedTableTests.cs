using Brink.Runs.Tests.Experiments;

namespace Brink.Runs.Tests.RunFiles;

/// <summary>Runs that start from a table or from experiments, and from points that the problem does not allow.</summary>
public sealed class ReusedTableTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_tables_points_cost_nothing_and_may_be_the_result()
    {
        var table = _rig.Folder.Write("t.csv", "y;x;f;g\n0,25;0,75;-5;1\n0;3;failed;\n");

        var result = RunFile.Solve(
            _rig.Problem(), _rig.Path, new() { StartFrom = RunFile.Reuse(_rig.Problem(), table), MaxEvals = 5, Seed = 1 });

        Assert.Equal((-5, 0.75, 5), (result.Objective, result["x"], _rig.Calls));
    }

    [Fact]
    public void A_row_without_an_output_is_named()
    {
        var table = _rig.Folder.Write("t.csv", "x,y,f,g\n1,1,3,2\n1,2,9,\n");
        Assert.Contains("row 3, column 'g'",
            Assert.ThrowsAny<InvalidInputException>(() => RunFile.Reuse(_rig.Problem(), table)).Message);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("surrogate")]
    public void Points_off_the_grid_guide_the_search_with_a_warning_and_survive_a_resumption(string solver)
    {
        static double Height(double x, double y) => Math.Pow(x - 73, 2) + Math.Pow(y - 18, 2);
        var problem = Problem.Minimize("f").IntegerVariable("x", 0, 100).IntegerVariable("y", 0, 100)
            .Model(["f"], (point, outputs) => outputs["f"] = Height(point[0], point[1]));
        var known = from x in (double[])[-4.5, 40.5, 71.5, 103.5]
                    from y in (double[])[0.5, 20.5, 60.5, 99.5]
                    select new KnownPoint([x, y], [Height(x, y)]);

        var result = RunFile.Solve(problem, _rig.Path,
            new() { StartFrom = known, Solver = Solver.Parse(solver), MaxEvals = 3, Seed = 1 });
        var resumed = RunFile.Resume(problem, _rig.Path, resume: _rig.Listening);

        Assert.InRange(result.Objective, 0, 10);
        Assert.All(result.Variables, value => Assert.True(double.IsInteger(value)));
        Assert.Contains("16. None of them can be the result", Assert.Single(_rig.Warnings));
        Assert.Equal(result.Objective, resumed.Objective);
        Assert.Equal(19, RunFile.Reuse(problem, _rig.Path).Count());
    }

    [Fact]
    public void A_run_of_experiments_gives_its_whole_results()
    {
        using var lab = new Lab();
        lab.Tell(Lab.Header + "50,30,water,30,1\n60,60,ethanol,61,\n70,90,toluene,failed,\n");

        Assert.Equal([(50.0, null), (70, "failed")],
            RunFile.Reuse(lab.Problem, lab.Path).Select(point => (point.Variables[0], point.Failure)));
    }
}
