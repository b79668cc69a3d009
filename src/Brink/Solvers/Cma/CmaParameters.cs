using Brink.Numerics;

namespace Brink.Solvers.Cma;

/// <summary>The weights and learning rates of Hansen's tutorial (arXiv 1604.00772), for a dimension and a population.</summary>
internal sealed class CmaParameters
{
    public CmaParameters(int n, int offspring, int? parents = null, bool adaptsCovariance = true)
    {
        Offspring = offspring;
        Parents = parents ?? offspring / 2;
        AdaptsCovariance = adaptsCovariance;
        var middle = Math.Log(parents is null ? (offspring + 1) / 2.0 : Parents + 0.5);
        var raw = Enumerable.Range(1, offspring).Select(rank => middle - Math.Log(rank)).ToArray();
        var positive = raw[..Parents];
        var negative = raw[Parents..];
        var mass = Mass = MassOf(positive);

        StepPathRate = (mass + 2) / (n + mass + 5);
        Damping = 1 + StepPathRate + (2 * Math.Max(0, Math.Sqrt((mass - 1) / (n + 1)) - 1));
        PathRate = (4 + (mass / n)) / (n + 4 + (2 * mass / n));
        RankOneRate = 2 / (((n + 1.3) * (n + 1.3)) + mass);
        RankMuRate = Math.Min(1 - RankOneRate, 2 * (0.25 + mass + (1 / mass) - 2) / (((n + 2.0) * (n + 2)) + mass));
        ExpectedNorm = Math.Sqrt(n) * (1 - (1 / (4.0 * n)) + (1 / (21.0 * n * n)));

        // The three limits cancel the decay, match the parents' mass, and keep the matrix positive definite.
        var negativeSum = Math.Min(
            Math.Min(1 + (RankOneRate / RankMuRate), 1 + (2 * MassOf(negative) / (mass + 2))),
            (1 - RankOneRate - RankMuRate) / (n * RankMuRate));
        var up = 1 / positive.Sum();
        var down = -negativeSum / negative.Sum();
        Weights = [.. positive.Select(w => w * up), .. negative.Select(w => w < 0 ? w * down : 0)];
        WeightSum = Weights.Sum();
        Assertions.Require(RankOneRate + RankMuRate <= 1 && positive[^1] > 0, "The rates and the parents' weights are convex.");
    }

    public int Offspring { get; }

    public int Parents { get; }

    /// <summary>False for plain cumulative step-size adaptation.</summary>
    public bool AdaptsCovariance { get; }

    /// <summary>One for each rank. The parents' sum to 1, and the rest are negative.</summary>
    public double[] Weights { get; }

    public double WeightSum { get; }

    /// <summary>μ_w, the number of equally weighted parents that would average as well.</summary>
    public double Mass { get; }

    /// <summary>c_σ.</summary>
    public double StepPathRate { get; }

    /// <summary>d_σ.</summary>
    public double Damping { get; }

    /// <summary>c_c.</summary>
    public double PathRate { get; }

    /// <summary>c_1.</summary>
    public double RankOneRate { get; }

    /// <summary>c_μ.</summary>
    public double RankMuRate { get; }

    /// <summary>The mean length of a standard normal vector.</summary>
    public double ExpectedNorm { get; }

    public static int DefaultOffspring(int n) => 4 + (int)(3 * Math.Log(n));

    private static double MassOf(double[] weights) => weights.Sum() * weights.Sum() / weights.Sum(w => w * w);
}
