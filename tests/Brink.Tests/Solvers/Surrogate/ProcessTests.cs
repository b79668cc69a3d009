using Brink.Numerics;
using Brink.Surrogates;

namespace Brink.Tests.Solvers.Surrogate;

/// <summary>The Gaussian processes, on two real features and a label.</summary>
public class ProcessTests
{
    private static readonly bool[] IsLabel = [false, false, true];

    [Fact]
    public void The_likelihood_gradient_agrees_with_differences()
    {
        var points = Points(12, seed: 1);
        var z = Array.ConvertAll(points, x => Math.Sin(4 * x[0]) + x[2]);
        var kernel = new TrendKernel(IsLabel, new FeatureTable(3, points.Length));
        double[] parameters = [2, 0.5, 0.7, 0.3, 1.5, 0.2, 1.1, 0.01];
        parameters.CopyTo(kernel.Parameters, 0);
        Array.ForEach(points, x => kernel.Points.Add(x));
        var factor = new KernelFactor(kernel, points.Length, new Effort());
        double Likelihood(int p, double change)
        {
            kernel.Parameters[p] = parameters[p] + change;
            factor.Refactor();
            kernel.Parameters[p] = parameters[p];
            var precision = new CholeskyFactor(z.Length);
            Assert.True(precision.TryFactor(factor.Inverse()));
            double[] whitened = [.. z];
            factor.Solve(whitened);
            return Enumerable.Range(0, z.Length).Sum(i => Math.Log(precision.Diagonal(i))) - (Spans.Dot(whitened, whitened) / 2);
        }

        factor.Refactor();
        var gradient = factor.LikelihoodGradient(z, _ => 1);

        Assert.All(gradient, (slope, p) => Assert.Equal((Likelihood(p, 1e-6) - Likelihood(p, -1e-6)) / 2e-6, slope, 1e-3));
    }

    [Fact]
    public void The_slopes_of_a_prediction_agree_with_differences()
    {
        var process = Fitted(Points(15, seed: 2), x => Math.Sin(6 * x[0]) * Math.Cos(5 * x[1]) * (1 + x[2]));
        double[] at = [0.1, -0.2, 1];
        var meanSlope = new double[3];
        var varianceSlope = new double[3];

        process.Predict(at, meanSlope, varianceSlope);

        Assert.All([0, 1], i =>
        {
            var above = process.Predict([.. at.Select((x, k) => k == i ? x + 1e-5 : x)], [], []);
            var below = process.Predict([.. at.Select((x, k) => k == i ? x - 1e-5 : x)], [], []);
            Assert.Equal((above.Mean - below.Mean) / 2e-5, meanSlope[i], 1e-4);
            Assert.Equal((above.Variance - below.Variance) / 2e-5, varianceSlope[i], 1e-4);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_shifted_exponential_is_predicted_over_decades(double sign)
    {
        double[] factors = [1, 7, 0.3];
        double Amount(double[] x) => factors[(int)x[2]] * Math.Exp((5 * x[0]) - (3 * x[1]));
        var process = Fitted(Points(30, seed: 3), x => (sign * Amount(x)) - 160);

        Assert.All(Points(20, seed: 4), x =>
            Assert.Equal(1, sign * (process.Warping.Invert(process.Mean(x)) + 160) / Amount(x), 0.05));
    }

    [Fact]
    public void The_numbers_of_labels_do_not_matter()
    {
        double[] Renamed(double[] x) => [x[0], x[1], (x[2] + 1) % 3];
        var points = Points(20, seed: 5);
        var process = Fitted(points, x => x[0] * x[2]);
        var renamed = Fitted(Array.ConvertAll(points, Renamed), x => x[0] * ((x[2] + 2) % 3));

        Assert.All(Points(5, seed: 6), x => Assert.Equal(process.Predict(x, [], []), renamed.Predict(Renamed(x), [], [])));
    }

    [Fact]
    public void Noise_is_averaged_out()
    {
        var random = new RandomSource(7);
        var points = Points(100, seed: 7);
        var process = Fitted(points, x => x[0] + (x[1] * x[1]) + (0.1 * random.Normal()));

        var errors = points.Select(x => process.Warping.Invert(process.Mean(x)) - x[0] - (x[1] * x[1]));

        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.04);
    }

    [Fact]
    public void A_pending_point_narrows_the_deviation_and_leaves_the_mean()
    {
        var process = Fitted(Points(10, seed: 8), x => Math.Sin(9 * x[0]) + x[1]);
        double[] at = [0.45, 0.45, 0];
        var before = process.Predict(at, [], []);

        process.Believe(at);

        var after = process.Predict(at, [], []);
        Assert.Equal(before.Mean, after.Mean);
        Assert.InRange(after.Variance, 0, before.Variance / 2);
    }

    [Fact]
    public void Verdicts_show_a_curved_boundary()
    {
        double Sign(double[] x) => (x[0] * x[0]) + (x[1] * x[1]) > 0.15 ? 1 : -1;
        var points = Points(120, seed: 9);
        var process = new ProbitProcess(IsLabel, points.Length, new Effort());

        process.Fit(points, Array.ConvertAll(points, Sign), tunes: true);

        Assert.InRange(Points(100, seed: 10).Count(x => Math.Sign(process.Mean(x)) == Sign(x)), 92, 100);
    }

    private static double[][] Points(int count, ulong seed)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, count).Select(k => new[] { random.Uniform() - 0.5, random.Uniform() - 0.5, k % 3 })];
    }

    private static WarpedProcess Fitted(double[][] points, Func<double[], double> function)
    {
        var process = new WarpedProcess(IsLabel, points.Length + 1, new Effort());
        var values = points.Select(function).ToArray();
        for (var round = 0; round < 5; round++)
        {
            process.Fit(points, values, tunes: true);
        }

        return process;
    }
}
