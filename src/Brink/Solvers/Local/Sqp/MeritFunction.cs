using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// Weighs cost against violation to judge a step. Each row's weight follows its multiplier (Powell), so that no
/// constraint's units matter.
/// </summary>
internal sealed class MeritFunction(Row[] rows)
{
    // A point this close to a row or a bound lies on it.
    private const double Touching = 1e-7;

    private readonly double[] _weights = new double[rows.Length + 1];

    /// <summary>The length of each function's gradient.</summary>
    public double[] Norms { get; } = new double[rows.Length + 1];

    /// <summary>Each function's weight in the Lagrangian: 1 for the cost, and then the rows' multipliers.</summary>
    public double[] Multipliers { get; } = [1, .. new double[rows.Length]];

    public void Rescale(QuadraticModel model)
    {
        foreach (var j in model.Functions)
        {
            Norms[j] = Spans.Norm(model.Gradients[j]) is var norm && double.IsFinite(norm) ? norm : 0;
        }
    }

    /// <summary>
    /// Takes the multipliers of rows of length 1, and gives their largest change, relative to the largest of them.
    /// </summary>
    public double TakeMultipliers(Func<int, double> ofFunction)
    {
        var (change, size) = (0.0, Norms[0]);
        for (var j = 1; j < Norms.Length; j++)
        {
            var multiplier = ofFunction(j);
            (change, size) =
                (Math.Max(change, Math.Abs(multiplier - (Multipliers[j] * Norms[j]))), Math.Max(size, Math.Abs(multiplier)));
            Multipliers[j] = Norms[j] > 0 ? multiplier / Norms[j] : 0;
        }

        return size > 0 ? change / size : 0;
    }

    /// <summary>Moves the weights to the latest multipliers: up at once, down by halves.</summary>
    public void Reweigh()
    {
        var slope = Norms[0] > 0 ? Norms[0] : 1;
        for (var j = 1; j < Norms.Length; j++)
        {
            var needed = Math.Max(2 * Math.Abs(Multipliers[j]), Norms[j] > 0 ? 0.01 * slope / Norms[j] : 0);
            _weights[j] = Math.Clamp((_weights[j] + needed) / 2, needed, 100 * needed);
        }
    }

    /// <summary>Raises the weights until removing a point's violation is worth the cost that it takes.</summary>
    public void Outweigh(Evaluation centre, double cost)
    {
        if (Penalty(centre) is > 0 and var penalty && penalty < 2 * cost)
        {
            Spans.Scale(_weights, 2 * cost / penalty);
        }
    }

    /// <summary>
    /// Whether the multipliers can be read as prices: they balance the cost's slopes, and the rows and bounds that the centre
    /// lies on are independent, so that no others would.
    /// </summary>
    public bool HasSoundMultipliers(QuadraticModel model, UnitBox box)
    {
        bool IsActive(int j) => j > 0 && Norms[j] > 0 && rows[j - 1].Excess(model.Centre.Values[j]) > -Touching * Norms[j];
        var free = FreeAt(model.Centre.X, box);
        if (!(Imbalance(model, box) < 1e-3))
        {
            return false;
        }

        List<double[]> basis = [];
        foreach (var j in model.Functions.Where(IsActive))
        {
            var normal = Array.ConvertAll(free, i => model.Gradients[j][i] / Norms[j]);
            basis.ForEach(earlier => Spans.AddScaled(normal, -Spans.Dot(normal, earlier), earlier));
            if (Spans.Norm(normal) < 1e-6)
            {
                return false;
            }

            Spans.Scale(normal, 1 / Spans.Norm(normal));
            basis.Add(normal);
        }

        return true;
    }

    /// <summary>The share of the cost's slope that neither the multipliers nor a bound balance: 0 at an optimum.</summary>
    public double Imbalance(QuadraticModel model, UnitBox box) => Spans.Norm(Array.ConvertAll(FreeAt(model.Centre.X, box),
        i => model.Functions.Sum(j => Multipliers[j] * model.Gradients[j][i]))) / Norms[0];

    public double Penalty(Evaluation sample)
    {
        var penalty = 0.0;
        for (var j = 1; j < Norms.Length; j++)
        {
            penalty += _weights[j] * rows[j - 1].Violation(sample.Values[j]);
        }

        return penalty;
    }

    /// <summary>The sum of squared distances to the violated rows, as their slopes put them.</summary>
    public double Infeasibility(Evaluation sample)
    {
        var sum = 0.0;
        for (var j = 1; j < Norms.Length; j++)
        {
            var distance = Norms[j] > 0 ? rows[j - 1].Violation(sample.Values[j]) / Norms[j] : 0;
            sum += distance * distance;
        }

        return sum;
    }

    /// <summary>The fall in merit that a plan brought.</summary>
    public double Gain(Evaluation centre, TrialStep plan, Evaluation trial) => plan.IsRestoring
        ? Infeasibility(centre) - Infeasibility(trial)
        : centre.Cost - trial.Cost + Penalty(centre) - Penalty(trial);

    private static int[] FreeAt(double[] x, UnitBox box) => [.. Enumerable.Range(0, x.Length)
        .Where(i => !box.IsDiscrete(i) && x[i] > box.Lower[i] + Touching && x[i] < box.Upper[i] - Touching)];
}
