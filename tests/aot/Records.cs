// Binds every kind of member, with nothing but Brink's annotations to keep what reflection needs.
// `.ci/check-packages --aot` compiles it ahead of time and runs it.
using Brink;

var problem = Problem.OfAsyncModel((Design design, CancellationToken _) => Task.FromResult(new Analysis
{
    Mass = design.Depth.Sum() + design.Ribs + design.Woods.Count(wood => wood != Wood.Oak) + (design.Finish == "oil" ? 0 : 1),
    Margins = [.. design.Depth.Select(depth => (float)(depth - 2))],
    Worst = design.Woods[0],
    Stands = design.Braced,
}))
    .Minimize("mass", (_, analysis) => analysis.Mass)
    .Require("stands", (_, analysis) => analysis.Stands)
    .With(plain => plain.OutputAtLeast(nameof(Analysis.Margins), 0));
var result = await problem.SolveAsync(new() { Seed = 1, MaxEvals = 3000, Workers = 2 });
Console.WriteLine(result);

var anonymous = Problem.OfModel((Setting setting) => new { Square = setting.X * setting.X })
    .Minimize("square", (_, analysis) => analysis.Square).Solve(new() { Seed = 1 });
Console.WriteLine(anonymous);

return result is { Feasible: true, Design: { Ribs: 1, Finish: "oil" }, Analysis: { Worst: Wood.Oak, Mass: < 5.1 } }
    && anonymous.Analysis.Square is >= 1 and < 1.001 ? 0 : 1;

internal enum Wood : byte { Pine = 3, Oak = 7 }

internal sealed record Design(
    [Variable(1, 9, Start = new[] { 4.0, 5.0 }), Size(2)] double[] Depth,
    [property: Variable(1, 4)] int Ribs,
    [Variable(Start = Wood.Pine), Size(2)] Wood[] Woods,
    [Variable(Choices = ["wax", "oil"])] string Finish,
    bool Braced);

internal class Weighed
{
    public double Mass { get; init; }
}

internal sealed class Analysis : Weighed
{
    [Size(2)]
    public required float[] Margins { get; init; }

    public Wood Worst { get; set; }

    public bool Stands { get; init; }
}

internal struct Setting
{
    [Variable(1, 3)]
    public double X { get; set; }
}
