using Brink.Numerics;

namespace Brink.Tests.Solvers.Auto;

/// <summary>A random convex problem in awkward units, whose optimum is known by construction.</summary>
internal sealed class ConvexProblem
{
    private readonly double[] _centres;
    private readonly double[] _scales;
    private readonly double[][] _mixing;
    private readonly double[] _normal;
    private readonly int _shape;
    private readonly double _price;
    private readonly double _unit;
    private readonly double _offset;

    public ConvexProblem(int seed)
    {
        var random = new RandomSource((ulong)seed);
        double Power(double least, double most) => Math.Pow(10, least + ((most - least) * random.Uniform()));
        double[] Draw(int count, Func<int, double> item) => [.. Enumerable.Range(0, count).Select(item)];
        var n = 1 + random.Below(5);
        _scales = Draw(n, _ => random.Below(3) == 0 ? 1 : Power(-12, 12));
        _centres = Draw(n, i => _scales[i] * random.Normal() * (random.Below(4) == 0 ? Power(0, 9) : 1));
        _mixing = [.. Enumerable.Range(0, n).Select(k => Draw(n, i => i == k ? Power(0, 1) : i < k ? random.Normal() : 0))];
        _normal = Draw(n, _ => random.Normal());
        _shape = random.Below(3);
        _price = random.Below(2) * Power(-1, 1);
        _unit = random.Below(2) == 0 ? 1 : Power(-12, 12);
        _offset = random.Below(2) == 0 ? 0 : _unit * Power(0, 9);

        var hasStart = random.Below(3) > 0;
        var problem = Problem.Minimize(x => _offset + (_unit * Excess(x)));
        for (var i = 0; i < n; i++)
        {
            double Bound(int side) => random.Below(4) switch
            {
                0 => side * double.PositiveInfinity,
                1 => side * 1e308,
                2 => _centres[i] + (side * _scales[i] * Power(1, 15)),
                _ => _centres[i] + (side * _scales[i] * Power(0, 1)),
            };
            var (min, max) = (Bound(-1), Bound(1));
            var start = Math.Clamp(_centres[i] + (3 * _scales[i] * random.Normal()), min, max);
            problem = problem.Variable(new($"x{i}") { Min = min, Max = max, Start = hasStart ? start : null });
        }

        Problem = _price > 0 ? problem.AtMost("wall", x => Spans.Dot(_normal, Natural(x)), 0) : problem;
    }

    public Problem Problem { get; }

    /// <summary>The least excess that counts as away from the optimum, given what doubles can resolve.</summary>
    public double Tolerance => 1e-4 + (1e-13 * _offset / _unit);

    /// <summary>The cost over its minimum, in the natural units. The wall's price balances the linear term there.</summary>
    public double Excess(IReadOnlyList<double> x)
    {
        var u = Natural(x);
        return _mixing.Select(row => Spans.Dot(row, u)).Sum(z => _shape switch
        {
            0 => z * z,
            1 => (z * z) + (z * z * z * z),
            _ => double.Hypot(1, z) - 1,
        }) - (_price * Spans.Dot(_normal, u));
    }

    private double[] Natural(IReadOnlyList<double> x) => [.. x.Select((value, i) => (value - _centres[i]) / _scales[i])];
}
