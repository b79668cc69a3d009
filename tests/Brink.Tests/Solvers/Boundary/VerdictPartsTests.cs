using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Boundary;
using Brink.Surrogates;

namespace Brink.Tests.Solvers.Boundary;

public class VerdictPartsTests
{
    private static readonly PolynomialBasis Plane = new(2, hasProducts: false);

    private readonly RandomSource _random = new(1);

    [Fact]
    public void A_basis_gives_its_polynomials_slopes_and_curvature()
    {
        var (basis, gradient, hessian) = (new PolynomialBasis(2, hasProducts: true), new double[2], new SymmetricMatrix(2));
        double[] coefficients = [1, 2, 3, 4, 5, 6];

        basis.Gradient(coefficients, [1, -1], gradient);
        basis.AddHessian(hessian, 1, coefficients);

        Assert.Equal(1 + 2 - 3 + 4 + 5 - 6, Spans.Dot(coefficients, At(basis, 1, -1).Terms));
        Assert.Equal([2 + 8 - 6, 3 - 10 + 6], gradient);
        Assert.Equal((8, 6, 10), (hessian[0, 0], hessian[1, 0], hessian[1, 1]));
    }

    [Fact]
    public void A_padded_covariance_multiplies_like_a_plain_one()
    {
        var (covariance, product) = (new PaddedMatrix(5), new double[8]);

        covariance.AddOuter(2, [1, 2, 3, 4, 5, 0, 0, 0]);
        covariance.Multiply([1, 0, 0, 0, 1, 9, 9, 9], product);

        Assert.Equal([12, 24, 36, 48, 60], product[..5]);
    }

    [Fact]
    public void One_failure_cuts_a_walls_belief_in_half()
    {
        var wall = new ProbitClassifier(Plane);
        wall.Rebuild(radius: 0.5);

        wall.Add(Observed(Plane, [0, 0], double.NaN, fails: true), fails: true);

        // The offset was standard normal, and is now known to be positive.
        Assert.Equal(Math.Sqrt(2 / Math.PI), wall.Mean[0], 1e-9);
        Assert.Equal(1 - (2 / Math.PI), wall.Covariance[0, 0], 1e-9);
    }

    [Fact]
    public void Verdicts_alone_show_a_wall_and_its_direction()
    {
        var boundary = Taught(u => (0.6 * u[0]) + (0.8 * u[1]) > 0.02, mostWalls: 1);

        var mean = Assert.Single(boundary.Pieces).Mean;
        var slope = Spans.Norm(mean.AsSpan(1, 2));
        Assert.Equal(0.6, mean[1] / slope, 0.05);
        Assert.Equal(-0.02, mean[0] / slope, 0.003);
    }

    [Fact]
    public void One_verdict_for_a_corner_is_split_into_walls()
    {
        static bool Fails(double[] u) => u[0] > 0.02 || u[1] > 0.02;
        var boundary = Taught(Fails, mostWalls: 4);

        var right = Enumerable.Range(0, 500).Select(_ => Draw())
            .Count(u => Fails(u) == boundary.Pieces.Exists(wall => wall.Score(At(Plane, u)) > 0));

        Assert.InRange(boundary.Pieces.Count, 2, 4);
        Assert.InRange(right, 475, 500);
    }

    [Fact]
    public void A_surrogate_recovers_a_quadratic_and_comes_to_trust_it()
    {
        var basis = new PolynomialBasis(2, hasProducts: true);
        double[] truth = [7, 2, -3, 4, 5, 6];
        TrainingPoint On(double[] u) => Observed(basis, u, Spans.Dot(truth, At(basis, u).Terms), fails: false);
        var surrogate = new PolynomialRegression(basis, 1, (point, _) => point.Cost);

        surrogate.Rebuild([On(Draw()), On(Draw()), On(Draw()), Observed(basis, [0, 0], double.NaN, fails: true)], radius: 0.1);
        for (var k = 0; k < 20; k++)
        {
            surrogate.Add(On(Draw()));
        }

        Assert.Equal(truth, surrogate.Coefficients(0), (expected, fitted) => Math.Abs(expected - fitted) < 0.01);
        Assert.InRange(surrogate.ErrorRatio(0), 0, 0.1);
    }

    [Fact]
    public void A_plan_goes_downhill_as_far_as_a_limit_and_a_bound_allow()
    {
        var planner = new AcquisitionOptimizer(Plane) { ProximalWeight = 0.1 };
        (planner.Lower[0], planner.Lower[1], planner.Upper[0], planner.Upper[1]) = (-5, -5, 5, 0.5);
        planner.Factors.Add(new GainFactor(Plane, [0, -1, -1, 0, 0], bar: 0, softness: 0.01));
        planner.Factors.Add(new LimitFactor(Plane, [0, 1, 0, 0, 0], sign: 1, limit: 1, deviation: 0.01));
        double[] u = [0, 0];

        planner.Improve(u);

        Assert.InRange(u[0], 0.95, 1);
        Assert.Equal(0.5, u[1]);
    }

    [Fact]
    public void A_shape_keeps_its_volume_and_its_inverse_while_it_turns_to_the_steps()
    {
        var (shape, first, second) = (new CovarianceFactor(2), new double[2], new double[2]);
        for (var k = 0; k < 10; k++)
        {
            shape.Blend([1, 1], 0.2);
            shape.Blend([1, -1], -0.05);
        }

        shape.Apply([1, 0], first);
        shape.Apply([0, 1], second);
        var inverse = shape.Whitening([1, 1]);

        Assert.Equal(1, (first[0] * second[1]) - (first[1] * second[0]), 1e-12);
        Assert.Equal(1, Spans.Dot(inverse[0], first), 1e-12);
        Assert.Equal(0, Spans.Dot(inverse[1], first), 1e-12);
        var covariance = (first[0] * first[1]) + (second[0] * second[1]);
        Assert.InRange(covariance / ((first[0] * first[0]) + (second[0] * second[0])), 0.9, 1);
    }

    [Fact]
    public void A_threshold_rises_with_its_free_hits_and_then_only_sinks()
    {
        var level = new AcceptanceThreshold(Costing(10), span: 2, freeHits: 1);

        bool[] hits = [.. new[] { double.NaN, 20, 21, 10, 16 }.Select(cost => level.Admits(Costing(cost)))];

        Assert.Equal([false, true, false, true, false], hits);
        Assert.Equal((15, false), (level.MostCost, level.HasSettled));
    }

    [Fact]
    public void A_threshold_is_on_the_violation_until_a_point_is_feasible()
    {
        var level = new AcceptanceThreshold(Costing(1, violation: 4), span: 2, freeHits: 0);
        Evaluation[] points = [Costing(0, 5), Costing(9, 2), Costing(0, 3.5), Costing(50), Costing(0, 1e-9)];

        bool[] hits = [.. points.Select(level.Admits)];

        Assert.Equal([false, true, false, true, false], hits);
        Assert.Equal(50, level.MostCost);
    }

    [Fact]
    public void A_threshold_settles_on_a_plateau()
    {
        var level = new AcceptanceThreshold(Costing(0), span: 2, freeHits: 2);

        Assert.Equal(30, Enumerable.Range(0, 30).Count(_ => level.Admits(Costing(0))));
        Assert.True(level.HasSettled);
    }

    [Fact]
    public void A_prescreen_rules_out_only_what_it_knows_to_be_too_costly()
    {
        var prescreen = new Prescreen(2);
        foreach (var x in Enumerable.Range(0, 12).Select(_ => Draw()))
        {
            prescreen.Add(Costing(x[0] + (10 * x[1] * x[1])) with { X = x });
        }

        var knewBefore = prescreen.RulesOut([0.1, 0], level: 0);
        prescreen.Rebuild([0, 0], [[20, 0], [0, 20]]);

        Assert.False(knewBefore);
        Assert.Equal((true, false), (prescreen.RulesOut([0.05, 0], level: 0), prescreen.RulesOut([-0.05, 0], level: 0)));
    }

    private static Evaluation Costing(double cost, double violation = 0) =>
        new([], [cost], Fitness.Of(double.IsNaN(cost) ? Tier.Refused : Tier.Measured, violation, cost));

    private static LocalPoint At(PolynomialBasis basis, params double[] u)
    {
        var point = new LocalPoint(basis);
        point.Set(u);
        return point;
    }

    private static TrainingPoint Observed(PolynomialBasis basis, double[] u, double cost, bool fails)
    {
        var verdict = fails ? 1 : 0;
        var fitness = Fitness.Of(fails ? Tier.Refused : Tier.Measured, verdict, cost);
        var point = new TrainingPoint(new(u, [cost, verdict], fitness), basis);
        point.Local.Set(u);
        return point;
    }

    private double[] Draw() => [0.05 * _random.Normal(), 0.05 * _random.Normal()];

    private PiecewiseClassifier Taught(Func<double[], bool> fails, int mostWalls)
    {
        var (boundary, memory) = (new PiecewiseClassifier(point => point.Values[1], Plane, mostWalls), new List<TrainingPoint>());
        while (memory.Count < 300)
        {
            var u = Draw();
            memory.Add(Observed(Plane, u, 0, fails(u)));
            boundary.Add(memory[^1], memory, radius: 0.05);
            if (memory.Count % 10 == 0)
            {
                boundary.Rebuild(memory, radius: 0.05);
            }
        }

        return boundary;
    }
}
