using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Weighing;

namespace Brink.Solvers.Local;

/// <summary>
/// The ℓ₁ merit function f + Σ wⱼvⱼ, by which steps are judged. Each weight follows its row's multiplier, so that no constraint's
/// units matter (Powell, 1978, "A fast algorithm for nonlinearly constrained optimization calculations").
/// </summary>
internal sealed class MeritFunction(Row[] rows)
{
    private readonly double[] _weights = new double[rows.Length + 1];

    /// <summary>The length of each function's gradient.</summary>
    public double[] Norms { get; } = new double[rows.Length + 1];

    /// <summary>Each function's weight in the Lagrangian: 1 for the cost, and then the rows' multipliers.</summary>
    public double[] Multipliers { get; } = [1, .. new double[rows.Length]];

    /// <summary>The same, with each composed function's weight passed on to its members; null if there are none.</summary>
    public double[]? MemberWeights { get; set; }

    /// <summary>One with the same multipliers and lengths, for a step that may not be taken.</summary>
    public MeritFunction Copy()
    {
        var copy = new MeritFunction(rows);
        Multipliers.CopyTo(copy.Multipliers, 0);
        Norms.CopyTo(copy.Norms, 0);
        return copy;
    }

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
        var change = 0.0;
        var size = Norms[0];
        for (var j = 1; j < Norms.Length; j++)
        {
            var multiplier = ofFunction(j);
            change = Math.Max(change, Math.Abs(multiplier - (Multipliers[j] * Norms[j])));
            size = Math.Max(size, Math.Abs(multiplier));
            Multipliers[j] = Norms[j] > 0 ? multiplier / Norms[j] : 0;
        }

        return size > 0 ? change / size : 0;
    }

    /// <summary>Moves the weights to the latest multipliers: up at once, down by halves.</summary>
    /// <param name="isHeldBack">Whether the trust region holds the step, so that the multipliers come out too small.</param>
    public void UpdateWeights(bool isHeldBack)
    {
        var least = (isHeldBack ? LeastHeldWeight : LeastWeight) * (Norms[0] > 0 ? Norms[0] : 1);
        for (var j = 1; j < Norms.Length; j++)
        {
            var needed = Math.Max(WeightInMultipliers * Math.Abs(Multipliers[j]), Norms[j] > 0 ? least / Norms[j] : 0);
            _weights[j] = Math.Clamp((_weights[j] + needed) / 2, needed, MostExcessWeight * needed);
            Assertions.Require(!(_weights[j] < Math.Abs(Multipliers[j])), "The penalty is exact.");
        }
    }

    /// <summary>Raises the weights until removing a point's violation is worth the cost that it takes.</summary>
    public void Outweigh(Evaluation centre, double cost)
    {
        if (Penalty(centre) is > 0 and var penalty && penalty < WeightInMultipliers * cost)
        {
            Spans.Scale(_weights, WeightInMultipliers * cost / penalty);
        }
    }

    /// <summary>
    /// Whether the multipliers can be read as prices: they satisfy the KKT conditions, and are unique because the active rows and
    /// bounds are linearly independent.
    /// </summary>
    public bool HasSoundMultipliers(QuadraticModel model, UnitBox box)
    {
        bool IsActive(int j) =>
            j > 0 && Norms[j] > 0 && rows[j - 1].Excess(model.Centre.Values[j]) > -ActiveDistance * Norms[j];
        var free = FreeAt(model.Centre.X, box);
        if (!(KktResidual(model, box) < SoundResidual))
        {
            return false;
        }

        // Gram–Schmidt on the active normals.
        List<double[]> basis = [];
        foreach (var j in Array.FindAll(model.Functions, IsActive))
        {
            var normal = Array.ConvertAll(free, i => model.Gradients[j][i] / Norms[j]);
            basis.ForEach(earlier => Spans.AddScaled(normal, -Spans.Dot(normal, earlier), earlier));
            if (Spans.Norm(normal) < Independence)
            {
                return false;
            }

            Spans.Scale(normal, 1 / Spans.Norm(normal));
            basis.Add(normal);
        }

        return true;
    }

    /// <summary>‖∇f + Σ λⱼ∇gⱼ‖ / ‖∇f‖ over the variables that are off their bounds: 0 at an optimum.</summary>
    public double KktResidual(QuadraticModel model, UnitBox box) => Spans.Norm(Array.ConvertAll(FreeAt(model.Centre.X, box),
        i => Arrays.Sum(model.Functions, j => (MemberWeights ?? Multipliers)[j] * model.Gradients[j][i]))) / Norms[0];

    public double Penalty(Evaluation point)
    {
        var penalty = 0.0;
        for (var j = 1; j < Norms.Length; j++)
        {
            penalty += _weights[j] * rows[j - 1].Violation(point.Values[j]);
        }

        return penalty;
    }

    /// <summary>The sum of squared distances to the violated rows, as their gradients put them.</summary>
    public double Infeasibility(Evaluation point)
    {
        var sum = 0.0;
        for (var j = 1; j < Norms.Length; j++)
        {
            var distance = Norms[j] > 0 ? rows[j - 1].Violation(point.Values[j]) / Norms[j] : 0;
            sum += distance * distance;
        }

        return sum;
    }

    /// <summary>The fall in merit that a step brought.</summary>
    public double Gain(Evaluation centre, TrialStep step, Evaluation trial) => step.IsRestoring
        ? Infeasibility(centre) - Infeasibility(trial)
        : centre.Cost - trial.Cost + Penalty(centre) - Penalty(trial);

    private static int[] FreeAt(double[] x, UnitBox box) => Arrays.Indices(x.Length, i =>
        !box.IsDiscrete(i) && x[i] > box.Lower[i] + ActiveDistance && x[i] < box.Upper[i] - ActiveDistance);
}
