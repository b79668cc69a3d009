using System.Runtime.CompilerServices;
using Brink.Searching;
using static Brink.Solvers.Local.DifferenceParameters.Probing;

namespace Brink.Solvers.Local;

/// <summary>Measures gradients by finite differences, with as few evaluations as the known sparsity allows.</summary>
internal sealed class JacobianEstimator(ScaledProblem problem, NoiseEstimator noise, SparsityPattern sparsity, bool usesSparsity)
{
    private readonly UnitBox _box = problem.Box;

    // By the coordinates of the point that they surround, and for as long as that point is kept.
    private readonly ConditionalWeakTable<double[], EarlyProbes> _early = [];

    /// <summary>How many evaluations it takes to measure gradients, if not thoroughly.</summary>
    public int CountProbes(TrustRegion region) => Group(VariablesOf(region), thorough: false).Count;

    /// <summary>How many of those were not asked for along with this point; null if none were.</summary>
    public int? ProbesLeftAt(Evaluation point, TrustRegion region) =>
        EarlyAt(point, region) is { } early ? early.Groups.Count - early.Points.Length : null;

    /// <summary>
    /// Evaluates a point, and at the same time as many of its differences as there is room for. <see cref="Measure"/> uses them
    /// if the point becomes a centre (Byrd, Schnabel and Shultz, 1988, "Parallel quasi-Newton methods for unconstrained
    /// optimization").
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="move">The step that leads to it.</param>
    /// <param name="region">That of the descent.</param>
    /// <param name="purpose">What the trace says of the point itself.</param>
    public async Work<Evaluation> EvaluateWithProbes(double[] x, double[] move, TrustRegion region, string purpose)
    {
        var variables = VariablesOf(region);
        var groups = Group(variables, thorough: false);
        var isNoisy = noise.IsPresent;
        var centre = _box.ToUnit(_box.FromUnit(x));
        var asked = problem.Evaluate(x, purpose);
        var probes = await Probe(centre, [.. groups.Take(problem.Room - 1)], i => Offset(centre, move, region, i, second: false));
        var point = await asked;
        _early.AddOrUpdate(point.Coordinates, new(groups, probes, variables.Length, isNoisy));
        return point;
    }

    /// <summary>
    /// Replaces the model's gradients by measured ones. When thorough it relies on no sparsity, and under noise it takes a
    /// second point for each variable. A variable along which the model fails on both sides keeps its gradients.
    /// </summary>
    /// <returns>Whether it was thorough, by request or by necessity.</returns>
    public async Work<bool> Measure(QuadraticModel model, TrustRegion region, bool thorough, bool isGeneric)
    {
        var variables = VariablesOf(region);
        thorough |= noise.IsCentral;
        var isAlone = IsAlone(thorough);
        for (var j = 0; !isAlone && j < problem.FunctionCount; j++)
        {
            foreach (var i in variables)
            {
                model.Gradients[j][i] = sparsity.IsConstant(j, i) ? sparsity.Derivative(j, i) : model.Gradients[j][i];
            }
        }

        var centre = model.Centre;
        var early = EarlyAt(centre, region) is { } kept && (!isAlone || kept.Groups.Count == variables.Length) ? kept : null;
        _early.Remove(centre.Coordinates);
        var groups = early?.Groups ?? Group(variables, thorough);
        var probes = early?.Points ?? [];
        probes = [.. probes, .. await Probe(model, region, centre, groups[probes.Length..], second: false)];
        var unresolved = Unresolved(model, centre, groups, probes);
        var retried = await Probe(model, region, centre, unresolved, second: true);
        unresolved = Unresolved(model, centre, unresolved, retried);
        if (centre.IsUsable && Array.Exists(retried, point => point.IsForbidden))
        {
            unresolved = await MeasureFromInside(model, region, unresolved);
        }

        if (noise.IsPresent || noise.IsCentral)
        {
            if (thorough)
            {
                await FitParabolas(model, region, variables, probes);
            }

            return thorough;
        }

        if (variables.Length == _box.Count && unresolved is [])
        {
            sparsity.Conclude(model.Centre.X, isGeneric);
        }

        return groups.Count == variables.Length;
    }

    private static List<List<int>> Singly(int[] variables) => [.. variables.Map(i => new List<int> { i })];

    private int[] VariablesOf(TrustRegion region) => Arrays.Indices(_box.Count, region.Moves);

    private bool IsAlone(bool thorough) => thorough || noise.IsCentral || noise.IsPresent || !usesSparsity;

    private List<List<int>> Group(int[] variables, bool thorough) =>
        IsAlone(thorough) ? Singly(variables) : sparsity.Group(variables);

    // They are of no use once noise has been found, or integers have been frozen.
    private EarlyProbes? EarlyAt(Evaluation point, TrustRegion region) => _early.TryGetValue(point.Coordinates, out var early)
        && early.IsNoisy == noise.IsPresent && early.Variables == VariablesOf(region).Length ? early : null;

    // Reads each group's gradients, and gives the variables for which that failed.
    private List<List<int>> Unresolved(QuadraticModel model, Evaluation origin, List<List<int>> groups, Evaluation[] points)
    {
        List<List<int>> unresolved = [];
        for (var k = 0; k < groups.Count; k++)
        {
            if (!Read(model, origin, groups[k], points[k]))
            {
                unresolved.AddRange(Singly([.. groups[k]]));
            }
        }

        return unresolved;
    }

    private async Work<List<List<int>>> MeasureFromInside(QuadraticModel model, TrustRegion region, List<List<int>> variables)
    {
        var reals = variables.FindAll(group => !_box.IsDiscrete(group[0]));
        var length = reals.Max(group =>
            (double?)Math.Abs(Offset(model.Centre.X, model.LastMove, region, group[0], second: false)));
        if (length is null || InteriorShift.Near(problem, model, region, length.Value) is not { } inside
            || await problem.Evaluate(inside, "gradient") is not { IsUsable: true } origin)
        {
            return variables;
        }

        var points = await Probe(model, region, origin, reals, second: false);
        return [.. variables.Except(reals), .. Unresolved(model, origin, reals, points)];
    }

    private Work<Evaluation[]> Probe(
        QuadraticModel model, TrustRegion region, Evaluation origin, List<List<int>> groups, bool second) =>
        Probe(origin.X, groups, i => Offset(model.Centre.X, model.LastMove, region, i, second));

    private async Work<Evaluation[]> Probe(double[] origin, List<List<int>> groups, Func<int, double> offset) =>
        groups.Count == 0 ? [] : await problem.Evaluate(groups.ConvertAll(group =>
        {
            double[] x = [.. origin];
            group.ForEach(i => x[i] += offset(i));
            return x;
        }), "gradient");

    // The first probe lies back where the search came from, where the model is likely to work.
    private double Offset(double[] centre, double[] lastMove, TrustRegion region, int i, bool second)
    {
        var x = centre[i];
        var length = _box.IsDiscrete(i) ? _box.Grid[i] : FiniteDifference.Length(noise.StepAt(i, x), _box.Gap(i, x));
        var wanted = lastMove[i] > 0 ? -length : length;
        return FiniteDifference.Offset(x, wanted, region.Lower[i], region.Upper[i], _box.Grid[i], second);
    }

    // Wide steps make gradients wrong through curvature, which a parabola through three points takes out.
    private async Work FitParabolas(QuadraticModel model, TrustRegion region, int[] variables, Evaluation[] firsts)
    {
        int[] reals = Array.FindAll(variables, i => !_box.IsDiscrete(i));
        var centre = model.Centre;
        var seconds = await Probe(model, region, centre, Singly(reals), second: true);
        foreach (var (i, second) in reals.Zip(seconds))
        {
            model.BestProbe = Evaluation.Better(model.BestProbe, second);
            var first = firsts[Array.IndexOf(variables, i)];
            var a = first.X[i] - centre.X[i];
            var b = second.X[i] - centre.X[i];
            if (!model.CanUse(first) || !model.CanUse(second) || a == 0 || b == 0 || a == b)
            {
                continue;
            }

            var mostInNoises = 0.0;
            foreach (var j in model.Measured)
            {
                var (slope, curvature) =
                    FiniteDifference.Parabola(a, first.Values[j] - centre.Values[j], b, second.Values[j] - centre.Values[j]);
                var inNoises = noise.Of(j) > 0 ? Math.Abs(curvature) * a * a / noise.Of(j) : 0;
                model.SetSecondDerivative(j, i, inNoises > CurvatureInNoises ? curvature : 0);
                model.Gradients[j][i] = slope;
                mostInNoises = Math.Max(mostInNoises, inNoises);
            }

            if (noise.IsPresent)
            {
                noise.AdaptStep(i, mostInNoises);
            }
        }
    }

    // False if the point cannot tell the group's gradients apart, or contradicts the sparsity.
    private bool Read(QuadraticModel model, Evaluation origin, List<int> group, Evaluation point)
    {
        model.BestProbe = Evaluation.Better(model.BestProbe, point);
        var isConsistent = model.CanUse(point);
        if (!(isConsistent || point.IsForbidden) || group.Exists(i => point.X[i] == origin.X[i]))
        {
            return false;
        }

        // A forbidden point still shows the gradients of the hard rows.
        foreach (var j in isConsistent ? model.Measured : Array.FindAll(model.Measured, j => double.IsFinite(point.Values[j])))
        {
            // What the constant derivatives leave unexplained belongs to the one that changes.
            var rest = point.Values[j] - origin.Values[j];
            var error = model.RoundingErrors[j];
            var unknown = -1;
            foreach (var i in group)
            {
                if (group.Count > 1 && sparsity.IsConstant(j, i))
                {
                    rest -= sparsity.Derivative(j, i) * (point.X[i] - origin.X[i]);
                    error += sparsity.Error(j, i) * Math.Abs(point.X[i] - origin.X[i]);
                }
                else
                {
                    isConsistent &= unknown < 0;
                    unknown = i;
                }
            }

            if (unknown >= 0)
            {
                var step = point.X[unknown] - origin.X[unknown];
                var slope = group.Count > 1 && Math.Abs(rest) <= error ? 0 : rest / step;
                model.SetDerivative(j, unknown, slope, _box.IsDiscrete(unknown) ? 0 : step);
                sparsity.Observe(j, unknown, slope, (error / Math.Abs(step)) + (DerivativeError * Math.Abs(slope)));
            }
            else if (Math.Abs(rest) > ContradictionInErrors * error)
            {
                group.ForEach(i => sparsity.MarkChanging(j, i));
                isConsistent = false;
            }
        }

        return isConsistent;
    }

    // The probes of the first groups, and what they were planned for.
    private sealed record EarlyProbes(List<List<int>> Groups, Evaluation[] Points, int Variables, bool IsNoisy);
}
