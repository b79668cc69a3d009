using System.Runtime.Intrinsics;
using Brink.Evolution;
using Brink.Numerics;
using Brink.Problems;
using MathNet.Numerics.Statistics;

namespace Brink.Tests.Evolution;

public class MutationTests
{
    private const int ManyLitters = 4_000;

    public static TheoryData<string> Names => [.. Mutation.All.Select(mutation => mutation.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_mutation_ends_feasible_and_below_700_on_g09(string name)
    {
        var options = new SolveOptions { Mutation = Mutation.Parse(name), MaxEvals = 300_000, Seed = 1 };

        var result = Optimizer.Solve(PaperProblem.G09.ToProblem(), options);

        Assert.True(result.Feasible);
        Assert.InRange(result.Objective, 680.63, 700);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(0.1f)]
    [InlineData(2f)]
    public void The_lanes_agree_with_the_scalar_oracle(float gamma)
    {
        var children = Sample(Create(Mutation.Biased, 3, gamma), [1, 0.01f, 30, 0, 0, 0], blocks: 1);
        var normals = new VectorRandom(1).Normals(gamma == 0 ? 7 : 10).ToArray();

        foreach (var (lane, child) in children.Index())
        {
            double[] x = new double[3], sigma = [1, 0.01, 30], bias = new double[3];
            ScalarOracle.Mutate(x, sigma, bias, [.. normals.Select(row => (double)row[lane])], gamma);
            for (var i = 0; i < 3; i++)
            {
                Assert.Equal(1, child.Genes[i] / sigma[i], 1e-5);
                Assert.Equal(bias[i], child.Genes[3 + i], 1e-6);
                Assert.Equal(x[i], child.Step[i], 1e-5 * sigma[i]);
            }
        }
    }

    [Theory]
    [InlineData("biased", new[] { 2, 0.5f, 0.7f, -0.4f })]
    [InlineData("biased-one-step", new[] { 2, 0.7f, -0.4f })]
    public void Biased_steps_have_mean_xi_sigma_and_deviation_sigma(string name, float[] genes)
    {
        var mutator = Create(Mutation.Parse(name), 2, gamma: 0);
        var children = Sample(mutator, genes);

        foreach (var (i, bias) in new[] { 0.7, -0.4 }.Index())
        {
            var (mean, deviation) =
                children.Select(child => child.Step[i] / child.Genes[mutator.Sizes.GeneOf(i)]).MeanStandardDeviation();
            Assert.Equal(bias, mean, 0.015);
            Assert.Equal(1, deviation, 0.01);
        }
    }

    [Fact]
    public void The_bias_changes_by_gamma_and_stays_within_one_step_size()
    {
        var children = Sample(Create(Mutation.Biased, 2, gamma: 0.1f), [1, 1, 0, 1]);

        Assert.Equal(0.1, children.Select(child => child.Genes[2]).StandardDeviation(), 0.001);
        Assert.Equal(0.5, children.Average(child => child.Genes[3] == 1 ? 1 : 0), 0.01);
        Assert.Equal(1, children.Max(child => child.Genes[3]));
    }

    [Fact]
    public void N_step_sizes_share_the_rate_tau0_and_each_add_tau1()
    {
        var children = Sample(Create(Mutation.NStep, 4), [1, 1, 1, 1]);
        var (first, second) = (children.Select(child => Math.Log(child.Genes[0])),
            children.Select(child => Math.Log(child.Genes[1])));

        Assert.Equal(1 / 8.0, first.Covariance(second), 0.005);
        Assert.Equal((1 / 8.0) + (1 / 4.0), first.Variance(), 0.007);
    }

    [Fact]
    public void One_step_mutation_is_round_and_has_the_rate_tau()
    {
        var children = Sample(Create(Mutation.OneStep, 4), [3]);

        Assert.Equal(0.5, children.Select(child => Math.Log(child.Genes[0])).StandardDeviation(), 0.005);
        Assert.All([0, 3],
            i => Assert.Equal(1, children.Select(child => child.Step[i] / child.Genes[0]).StandardDeviation(), 0.01));
    }

    [Fact]
    public void Cauchy_steps_have_quartiles_at_sigma_and_long_tails()
    {
        double[] steps = [.. Sample(Create(Mutation.Cauchy, 1), [2]).Select(child => child.Step[0] / child.Genes[0])];

        Assert.Equal(-1, steps.LowerQuartile(), 0.03);
        Assert.Equal(1, steps.UpperQuartile(), 0.03);
        Assert.Equal(2 / Math.PI * Math.Atan(1 / 50.0), steps.Average(step => Math.Abs(step) > 50 ? 1 : 0), 0.0015);
    }

    [Theory]
    [InlineData("directed", 6f)]
    [InlineData("directed", -6f)]
    [InlineData("directed-normalized", 6f)]
    public void Directed_steps_have_the_moments_of_two_half_normals(string name, float skewness)
    {
        var standardized = Sample(Create(Mutation.Parse(name), 1), [1, skewness]).Select(child =>
        {
            var (c, step) = (child.Genes[1], child.Step[0] / child.Genes[0]);
            var deviation = Math.Sqrt(((1 - (2 / Math.PI)) * c * c) + 1 + Math.Abs(c));
            return (name == "directed" ? step / deviation : step) - (Math.Sqrt(2 / Math.PI) * c / deviation);
        });

        var (mean, variance) = standardized.MeanVariance();
        Assert.Equal(0, mean, 0.015);
        Assert.Equal(1, variance, 0.025);
    }

    [Fact]
    public void Correlated_mutation_keeps_the_length_of_the_unturned_step()
    {
        var turned = Sample(Create(Mutation.Correlated, 4), [1, 2, 3, 4, 3, -2, 1, 0.5f, -3.1f, 2], blocks: 1);
        var upright = Sample(Create(Mutation.NStep, 4), [1, 2, 3, 4], blocks: 1);

        Assert.All(turned.Zip(upright), pair =>
        {
            Assert.Equal(1, Spans.Norm(pair.First.Step) / Spans.Norm(pair.Second.Step), 1e-5);
            Assert.NotEqual(pair.Second.Step[0], pair.First.Step[0]);
        });
    }

    [Theory]
    [InlineData(0.8f)]
    [InlineData(-3.1f)]
    public void Correlated_mutation_turns_two_variables_by_an_angle_that_changes_by_five_degrees(float angle)
    {
        var children = Sample(Create(Mutation.Correlated, 2), [1, 1e-12f, angle]);

        Assert.All(children, child => Assert.Equal(0, Math.Sin(Math.Atan2(child.Step[1], child.Step[0]) - child.Genes[2]), 1e-4));
        Assert.InRange(children.Max(child => Math.Abs(child.Genes[2])), 0, 3.1416);
        Assert.Equal(0.0873,
            children.Select(child => Math.IEEERemainder(child.Genes[2] - angle, Math.Tau)).StandardDeviation(), 0.001);
    }

    [Fact]
    public void Angles_are_recombined_along_the_shorter_arc()
    {
        var parents = new Population(2, 2, 3, []) { Count = 2 };
        (parents.Genes(0)[2], parents.Genes(1)[2]) = (3.0f, -2.8f);
        var (pool, genes) = (new MatingPool(2, 2, 3), new Vector512<float>[3]);
        pool.Fill(parents);

        Create(Mutation.Correlated, 2).Recombine(pool.Match(new RandomSource(1)), genes);

        Assert.All(Enumerable.Range(0, 16), lane => Assert.Equal(0.1 - Math.PI, genes[2][lane], 1e-5));
    }

    [Fact]
    public void Descent_steps_lean_along_the_last_move_of_the_parents_centre()
    {
        var (mutator, parents) = (Create(Mutation.Descent, 2), new Population(2, 2, 2, []) { Count = 2 });
        mutator.Observe(parents);
        (parents.Point(0)[0], parents.Point(1)[1]) = (60, -80);
        mutator.Observe(parents);

        var children = Sample(mutator, [1, 1]);

        Assert.Equal(0.6, children.Average(child => child.Step[0] / child.Genes[0]), 0.015);
        Assert.Equal(-0.8, children.Average(child => child.Step[1] / child.Genes[1]), 0.015);
    }

    [Fact]
    public void Step_sizes_stop_short_of_subnormal_numbers() =>
        Assert.Equal(StepSizes.Least,
            Sample(Create(Mutation.NStep, 1), [StepSizes.Least], blocks: 10).Min(child => child.Genes[0]));

    private static Mutator Create(Mutation mutation, int n, float gamma = 0.1f)
    {
        var free = new Dimension(double.NegativeInfinity, double.PositiveInfinity, IsDiscrete: false, Start: 0, Step: 1, -1, 1);
        return mutation.Create(new([.. Enumerable.Repeat(free, n)], gamma, Seed: 1));
    }

    private static List<(double[] Genes, double[] Step)> Sample(Mutator mutator, float[] inherited, int blocks = ManyLitters)
    {
        var (random, steps) = (new VectorRandom(1), new Vector512<float>[mutator.Sizes.Dimensions]);
        var children = new List<(double[], double[])>();
        for (var block = 0; block < blocks; block++)
        {
            var genes = Array.ConvertAll(inherited, gene => Vector512.Create(gene));
            mutator.Mutate(genes, steps, random);
            children.AddRange(Enumerable.Range(0, OffspringBlock.Size).Select(lane =>
                (Array.ConvertAll(genes, row => (double)row[lane]), Array.ConvertAll(steps, row => (double)row[lane]))));
        }

        return children;
    }
}
