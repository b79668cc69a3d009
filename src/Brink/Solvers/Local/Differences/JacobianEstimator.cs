using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>Measures slopes by differences, with as few evaluations as the known structure allows.</summary>
internal sealed class JacobianEstimator(ScaledProblem problem, NoiseEstimator ripple, SparsityPattern structure)
{
    private readonly UnitBox _box = problem.Box;

    /// <summary>
    /// Replaces the model's slopes by measured ones. When thorough it relies on no structure, and under ripple it takes a
    /// second point for each variable. A variable along which the model fails on both sides keeps its slopes.
    /// </summary>
    /// <returns>Whether it was thorough, by request or by necessity.</returns>
    public async Work<bool> Measure(QuadraticModel model, TrustRegion region, bool thorough, bool isGeneric)
    {
        int[] variables = [.. Enumerable.Range(0, _box.Count).Where(i => region.MovesIntegers || !_box.IsDiscrete(i))];
        var isAlone = thorough || ripple.IsPresent || !problem.Uses(AutoParts.Structure);
        var groups = isAlone ? Singly(variables) : structure.Group(variables);
        for (var j = 0; !isAlone && j < problem.FunctionCount; j++)
        {
            foreach (var i in variables)
            {
                model.Gradients[j][i] = structure.IsConstant(j, i) ? structure.Slope(j, i) : model.Gradients[j][i];
            }
        }

        var centre = model.Centre;
        var samples = await Probe(model, region, centre, groups, second: false);
        var unresolved = Unresolved(model, centre, groups, samples);
        var retried = await Probe(model, region, centre, unresolved, second: true);
        unresolved = Unresolved(model, centre, unresolved, retried);
        if (centre.IsUsable && Array.Exists(retried, sample => sample.IsForbidden))
        {
            unresolved = await MeasureFromInside(model, region, unresolved);
        }

        if (ripple.IsPresent)
        {
            return thorough && await FitParabolas(model, region, variables, samples);
        }

        if (variables.Length == _box.Count && unresolved is [])
        {
            structure.Conclude(model.Centre.X, isGeneric);
        }

        return groups.Count == variables.Length;
    }

    private static List<List<int>> Singly(int[] variables) => [.. variables.Select(i => new List<int> { i })];

    // Reads each group's slopes, and gives the variables for which that failed.
    private List<List<int>> Unresolved(QuadraticModel model, Evaluation origin, List<List<int>> groups, Evaluation[] samples) =>
        Singly([.. groups.Where((group, k) => !Read(model, origin, group, samples[k])).SelectMany(group => group)]);

    private async Work<List<List<int>>> MeasureFromInside(QuadraticModel model, TrustRegion region, List<List<int>> variables)
    {
        var reals = variables.FindAll(group => !_box.IsDiscrete(group[0]));
        var length = reals.Max(group => (double?)Math.Abs(Offset(model, region, group[0], second: false)));
        if (length is null || InteriorShift.Near(problem, model, region, length.Value) is not { } inside
            || await problem.Evaluate(inside) is not { IsUsable: true } origin)
        {
            return variables;
        }

        var samples = await Probe(model, region, origin, reals, second: false);
        return [.. variables.Except(reals), .. Unresolved(model, origin, reals, samples)];
    }

    private async Work<Evaluation[]> Probe(
        QuadraticModel model, TrustRegion region, Evaluation origin, List<List<int>> groups, bool second) =>
        groups.Count == 0 ? [] : await problem.Evaluate(groups.ConvertAll(group =>
        {
            double[] x = [.. origin.X];
            group.ForEach(i => x[i] += Offset(model, region, i, second));
            return x;
        }));

    // The first point lies back where the search came from, where the model is likely to work, and the second opposite it.
    private double Offset(QuadraticModel model, TrustRegion region, int i, bool second)
    {
        var x = model.Centre.X[i];
        var size = _box.IsDiscrete(i) ? _box.Grid[i] : Math.Max(ripple.StepAt(model, i), 1.01 * _box.Gap(i, x));
        bool Fits(double offset) =>
            x + offset <= region.Upper[i] + (_box.Grid[i] / 2) && x + offset >= region.Lower[i] - (_box.Grid[i] / 2);
        var first = model.LastMove[i] > 0 ? -size : size;
        first = Fits(first) ? first : -first;
        return !second ? first : Fits(-first) ? -first : 2 * first;
    }

    // Wide steps make slopes wrong through curvature, which a parabola through three points takes out.
    private async Work<bool> FitParabolas(QuadraticModel model, TrustRegion region, int[] variables, Evaluation[] firsts)
    {
        int[] reals = Array.FindAll(variables, i => !_box.IsDiscrete(i));
        var (centre, seconds) = (model.Centre, await Probe(model, region, model.Centre, Singly(reals), second: true));
        foreach (var (i, second) in reals.Zip(seconds))
        {
            model.BestProbe = second.IsBetterThan(model.BestProbe) ? second : model.BestProbe;
            var first = firsts[Array.IndexOf(variables, i)];
            var (a, b) = (first.X[i] - centre.X[i], second.X[i] - centre.X[i]);
            if (!model.CanUse(first) || !model.CanUse(second) || a == 0 || b == 0 || a == b)
            {
                continue;
            }

            var bend = 0.0;
            foreach (var j in model.Functions)
            {
                var (slopeA, slopeB) = ((first.Values[j] - centre.Values[j]) / a, (second.Values[j] - centre.Values[j]) / b);
                var curvature = 2 * (slopeA - slopeB) / (a - b);
                var inNoises = ripple.NoiseOf(j) > 0 ? Math.Abs(curvature) * a * a / ripple.NoiseOf(j) : 0;
                model.SetParabola(j, i, inNoises > 5 ? curvature : 0);
                model.Gradients[j][i] = slopeA - (curvature * a / 2);
                bend = Math.Max(bend, inNoises);
            }

            ripple.AdaptStep(i, bend);
        }

        return true;
    }

    // False if the sample cannot tell the group's slopes apart, or contradicts the structure.
    private bool Read(QuadraticModel model, Evaluation origin, List<int> group, Evaluation sample)
    {
        model.BestProbe = sample.IsBetterThan(model.BestProbe) ? sample : model.BestProbe;
        var isConsistent = model.CanUse(sample);
        if (!(isConsistent || sample.IsForbidden) || group.Exists(i => sample.X[i] == origin.X[i]))
        {
            return false;
        }

        // A forbidden point still shows the slopes of the hard rows.
        foreach (var j in isConsistent ? model.Functions : Array.FindAll(model.Functions, j => double.IsFinite(sample.Values[j])))
        {
            var (rest, error, unknown) = (sample.Values[j] - origin.Values[j], model.Rounding[j], -1);
            foreach (var i in group)
            {
                if (group.Count > 1 && structure.IsConstant(j, i))
                {
                    rest -= structure.Slope(j, i) * (sample.X[i] - origin.X[i]);
                    error += structure.Error(j, i) * Math.Abs(sample.X[i] - origin.X[i]);
                }
                else
                {
                    isConsistent &= unknown < 0;
                    unknown = i;
                }
            }

            if (unknown >= 0)
            {
                var step = sample.X[unknown] - origin.X[unknown];
                var slope = group.Count > 1 && Math.Abs(rest) <= error ? 0 : rest / step;
                model.SetSlope(j, unknown, slope, _box.IsDiscrete(unknown) ? 0 : step);
                structure.Observe(j, unknown, slope, (error / Math.Abs(step)) + (1e-7 * Math.Abs(slope)));
            }
            else if (Math.Abs(rest) > 10 * error)
            {
                group.ForEach(i => structure.Doubt(j, i));
                isConsistent = false;
            }
        }

        return isConsistent;
    }
}
