using Brink.Searching;
using static Brink.Solvers.Local.SparseParameters.Modelling;

namespace Brink.Solvers.Local;

/// <summary>The cost's gradient at a point, and those derivatives of the rows that are not zero, stored by variable.</summary>
internal sealed class SparseJacobian
{
    private readonly ScaledProblem _problem;
    private readonly bool _isCentral;
    private readonly int[] _tightestFirst;
    private readonly (int[] Functions, double[] Slopes)[] _columns;

    private SparseJacobian(ScaledProblem problem, Evaluation centre, bool isCentral)
    {
        _problem = problem;
        _isCentral = isCentral;
        _tightestFirst = [.. Enumerable.Range(1, problem.Rows.Length).Where(j => problem.RowOf(j).Kind != ConstraintKind.PassFail)
            .OrderByDescending(j => problem.RowOf(j).Excess(centre.Values[j]))];
        _columns = [.. Enumerable.Repeat<(int[], double[])>(([], []), problem.Box.Count)];
        Centre = BestProbe = centre;
        Gradient = new double[problem.Box.Count];
        Curvatures = new double[problem.Box.Count];
        Norms = new double[problem.FunctionCount];
    }

    public Evaluation Centre { get; }

    public Evaluation BestProbe { get; private set; }

    public double[] Gradient { get; }

    /// <summary>The cost's second derivatives, where two points were taken; else 0.</summary>
    public double[] Curvatures { get; }

    /// <summary>The length of each function's gradient.</summary>
    public double[] Norms { get; }

    /// <summary>How many derivatives of the rows it holds.</summary>
    public long Count { get; private set; }

    /// <summary>Takes differences: central ones for integers or on request, and else forward ones.</summary>
    public static async Work<SparseJacobian> Measure(ScaledProblem problem, Evaluation centre, TrustRegion region, bool isCentral)
    {
        var jacobian = new SparseJacobian(problem, centre, isCentral);
        var variables = Enumerable.Range(0, problem.Box.Count).Where(region.Moves);
        foreach (var chunk in variables.Chunk(problem.MostHeld(Math.Max(VariablesAtOnce, problem.Context.PointsInFlight))))
        {
            await jacobian.Measure(chunk);
        }

        for (var j = 0; j < jacobian.Norms.Length; j++)
        {
            jacobian.Norms[j] = Math.Sqrt(jacobian.Norms[j]);
        }

        return jacobian;
    }

    public (int[] Functions, double[] Slopes) Column(int i) => _columns[i];

    /// <summary>changes ← J d, by function. The cost's place stays 0.</summary>
    public void Multiply(ReadOnlySpan<double> step, Span<double> changes)
    {
        changes.Clear();
        for (var i = 0; i < _columns.Length; i++)
        {
            var (functions, slopes) = _columns[i];
            for (var k = 0; k < functions.Length && step[i] != 0; k++)
            {
                changes[functions[k]] += slopes[k] * step[i];
            }
        }
    }

    /// <summary>target += Jᵀ weights.</summary>
    public void AddTransposed(ReadOnlySpan<double> weights, Span<double> target)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            var (functions, slopes) = _columns[i];
            var sum = 0.0;
            for (var k = 0; k < functions.Length; k++)
            {
                sum += slopes[k] * weights[functions[k]];
            }

            target[i] += sum;
        }
    }

    /// <summary>∇f + Jᵀλ.</summary>
    public double[] LagrangianGradient(double[] multipliers)
    {
        double[] gradient = [.. Gradient];
        AddTransposed(multipliers, gradient);
        return gradient;
    }

    private async Work Measure(int[] variables)
    {
        var firsts = await Probe(variables, second: false);
        int[] again = [.. variables.Where((i, k) => _isCentral || _problem.Box.IsDiscrete(i) || !firsts[k].IsUsable)];
        var seconds = await Probe(again, second: true);
        foreach (var (i, first) in variables.Zip(firsts))
        {
            Evaluation[] points = Array.IndexOf(again, i) is >= 0 and var k ? [first, seconds[k]] : [first];
            BestProbe = points.Aggregate(BestProbe, Evaluation.Better);
            Read(i, [.. points.Where(point => point.IsUsable && point.X[i] != Centre.X[i]).DistinctBy(point => point.X[i])]);
        }
    }

    private async Work<Evaluation[]> Probe(int[] variables, bool second) =>
        variables.Length == 0 ? [] : await _problem.Evaluate(Array.ConvertAll(variables, i =>
        {
            var box = _problem.Box;
            double[] x = [.. Centre.X];
            var length = box.IsDiscrete(i) ? box.Grid[i]
                : FiniteDifference.Length(FiniteDifference.SmoothStep(box.Magnitude(i, x[i]), _isCentral), box.Gap(i, x[i]));
            x[i] += FiniteDifference.Offset(x[i], length, box.Lower[i], box.Upper[i], box.Grid[i], second);
            return x;
        }), "gradient");

    private void Read(int i, Evaluation[] points)
    {
        (double Slope, double Curvature) Fit(int j) => points switch
        {
            [var one, var other] => FiniteDifference.Parabola(
                one.X[i] - Centre.X[i], one.Values[j] - Centre.Values[j],
                other.X[i] - Centre.X[i], other.Values[j] - Centre.Values[j]),
            [var only] => (FiniteDifference.Slope(only.Values[j] - Centre.Values[j], only.X[i] - Centre.X[i]), 0),
            _ => (0, 0),
        };

        (Gradient[i], Curvatures[i]) = Fit(0);
        Norms[0] += Gradient[i] * Gradient[i];
        List<int> functions = [];
        foreach (var j in points.Length > 0 ? _tightestFirst : [])
        {
            var hasChanged = points[0].Values[j] != Centre.Values[j] || points[^1].Values[j] != Centre.Values[j];
            if (hasChanged && functions.Count < MostSlopes / _columns.Length)
            {
                functions.Add(j);
            }
        }

        _columns[i] = ([.. functions], functions.Map(j => Fit(j).Slope));
        Count += functions.Count;
        foreach (var (j, slope) in functions.Zip(_columns[i].Slopes))
        {
            Norms[j] += slope * slope;
        }
    }
}
