using Brink.Numerics;

namespace Brink.Tests.Solvers.Boundary;

/// <summary>What a model tells of its walls.</summary>
public enum Telling
{
    EachVerdict,
    OneVerdict,
    OnlyFailure,
    HalfMeasured,
}

/// <summary>
/// A random problem whose optimum, of 1, lies where some walls meet. The walls' normals balance the cost's slope there, and the
/// cost curves enough to make that the only optimum. Each real variable has a unit and an offset of its own.
/// </summary>
internal sealed record Corner(int Size, int Walls, Telling Telling)
{
    /// <summary>The walls' curvature; below 0 the feasible region is not convex.</summary>
    public double Bend { get; init; }

    public int Integers { get; init; }

    public bool HasStart { get; init; } = true;

    public bool HasBounds { get; init; } = true;

    public Problem Make(int seed)
    {
        var random = new RandomSource((ulong)seed);
        double[] Draw(Func<int, double> item) => [.. Enumerable.Range(0, Size).Select(item)];
        var (inside, slope) = (Draw(i => random.Below(2) == 0 ? 0.5 : -0.5), new double[Size]);
        var normals = new double[Walls][];
        for (var j = 0; j < Walls; j++)
        {
            var normal = normals[j] = Draw(_ => random.Normal() / Math.Sqrt(Size));
            Spans.AddScaled(normal, -(Spans.Dot(normal, inside) / Spans.Dot(inside, inside)) - (0.6 / Math.Sqrt(Size)), inside);
            Spans.AddScaled(slope, -0.5 - random.Uniform(), normal);
        }

        var units = Draw(i => i < Integers ? 4 : Math.Pow(10, (4 * random.Uniform()) - 2));
        var optimum = Draw(i => i < Integers ? 7 : 10 * units[i] * random.Normal());
        double[] Offset(Point x) => Draw(i => (x[i] - optimum[i]) / units[i]);
        double Excess(int j, double[] u) => Spans.Dot(normals[j], u) + (Bend * Spans.Dot(u, u));
        double Cost(double[] u) => 1 + Spans.Dot(slope, u) + ((0.2 + (1.5 * Walls * Math.Max(0, -Bend))) * Spans.Dot(u, u));

        int[] hidden = [.. Enumerable.Range(0, Walls).Where(j => Telling != Telling.HalfMeasured || j % 2 == 0)];
        bool Passes(double[] u) => Array.TrueForAll(hidden, j => Excess(j, u) <= 0);
        var problem = Problem.Minimize(x => Offset(x) is var u && Passes(u) ? Cost(u) : double.NaN);
        for (var i = 0; i < Size; i++)
        {
            var (at, unit) = (optimum[i], units[i]);
            var variable = new Variable($"x{i}") { Integer = i < Integers, Start = HasStart ? at + (unit * inside[i]) : null };
            problem = problem.Variable(HasBounds ? variable with { Min = at - (1.5 * unit), Max = at + (2 * unit) }
                : variable with { InitialStep = unit });
        }

        return Telling switch
        {
            Telling.OnlyFailure => problem,
            Telling.OneVerdict => problem.Require("all", x => Passes(Offset(x))),
            _ => Enumerable.Range(0, Walls).Aggregate(problem, (sofar, j) => hidden.Contains(j)
                ? sofar.Require($"wall{j}", x => Excess(j, Offset(x)) <= 0)
                : sofar.AtMost($"wall{j}", x => Excess(j, Offset(x)), 0)),
        };
    }
}
