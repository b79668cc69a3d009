using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Auto;
using Brink.Solvers.Local;

namespace Brink.Tests.Solvers.Auto;

/// <summary>The default solver's parts, each alone.</summary>
public class PartsTests
{
    [Fact]
    public void Boxes_meet_bounds_exactly_and_agree_on_a_point()
    {
        var context = ContextOf(
            Problem.Minimize(x => 0).Variable("wide", 0.01, 100).Variable("narrow", 0.1, 0.3).IntegerVariable("n", 1, 5));
        var (plain, logs) = (new UnitBox(context), new UnitBox(context, takesLogs: true));

        Assert.Equal([0.01, 0.1, 1], logs.FromUnit([0, 0, 0]));
        Assert.Equal([100, 0.3, 5], logs.FromUnit([1, 1, 1]));
        Assert.Equal([1, 0.2, 3], plain.FromUnit(plain.Take([0.5, 0.5, 0.5], logs)), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Variables_that_share_no_changing_slope_are_measured_together()
    {
        // The cost is x² + 3z and the row is y² + z.
        var structure = new SparsityPattern(functions: 2, variables: 3);
        foreach (var at in (double[])[0.2, 0.7])
        {
            double[][] slopes = [[2 * at, 0, 3], [0, 2 * at, 1]];
            for (var k = 0; k < 6; k++)
            {
                structure.Observe(k / 3, k % 3, slopes[k / 3][k % 3], error: 1e-9);
            }

            structure.Conclude([at, at, at], isGeneric: false);
        }

        Assert.Equal([[0, 1]], structure.Group([0, 1, 2]));
        structure.MarkChanging(0, 2);
        Assert.Equal([[0, 1], [2]], structure.Group([0, 1, 2]));
    }

    [Fact]
    public void Curvature_learns_a_sum_of_parabolas_from_two_steps()
    {
        double[] diagonal = [2, 30, 0.5, 8];
        Secant Along(double[] step) => new(step, [[.. step.Zip(diagonal, (s, d) => s * d)]]);
        var curvature = new Sr1Hessian(4);

        curvature.Fit([Along([1, 2, -1, 3]), Along([-2, 1, 4, 1])], function: 0, new double[4]);

        Assert.Equal(diagonal.Sum() / 2, curvature.QuadraticTerm([1, -1, 1, -1]), 1e-12);
    }

    [Fact]
    public void The_hessian_forgets_a_secant_from_far_steeper_ground()
    {
        var hessian = new LagrangianHessian(2);

        hessian.Build([([1, 1], [1e6, 1e6]), ([1, 0.5], [2, 1])], tried: null, first: 1, floor: 1e-9, scale: 1);

        Assert.Equal(1, hessian.QuadraticTerm([0, 1]), 0.1);
    }

    [Fact]
    public void Two_planes_lead_straight_to_the_kink_between_them()
    {
        // The cost is max(0.3 - x, 2x - 0.6).
        var problem = new ScaledProblem(ContextOf(Problem.Minimize(x => 0).Variable("x", 0, 1)));
        var merit = new MeritFunction([]);
        var bundle = new CuttingPlaneModel(problem, merit);
        TrialStep plan = null;
        foreach (var (x, cost, slope) in ((double, double, double)[])[(0.1, 0.2, -1), (0.8, 1, 2)])
        {
            var point = Measured([x], cost);
            var model = new QuadraticModel(problem, new SparsityPattern(1, 1), point);
            model.SetDerivative(0, 0, slope, h: 0);
            bundle.Add(model);
            merit.Rescale(model);
            plan = bundle.Solve(point, new TrustRegion(problem.Box, 1, movesIntegers: false), proximalWeight: 0.1, shifts: [0]);
        }

        Assert.Equal(-0.5, plan.Move[0], 1e-9);
        Assert.Equal(1, plan.Gain, 1e-9);
    }

    [Fact]
    public void Rounding_finds_the_best_whole_step_and_not_the_nearest()
    {
        // The nearest point to (2.6, 2.7) with x + y ≤ 5.2 is (2.55, 2.65), which rounds to the forbidden (3, 3).
        var box = new UnitBox(ContextOf(Problem.Minimize(x => 0).IntegerVariable("x", 0, 10).IntegerVariable("y", 0, 10)));
        var (program, factor) = (new QuadraticProgram(2, 1), new CholeskyFactor(2));
        factor.TryFactor(new SymmetricMatrix(2, 1));
        program.SetHessian(factor);
        (program.Linear[0], program.Linear[1], program.Lower[2]) = (-0.26, -0.27, double.NegativeInfinity);
        (program.Upper[0], program.Upper[1], program.Upper[2]) = (1, 1, 0.52 / Math.Sqrt(2));
        program.Row(0).Fill(1 / Math.Sqrt(2));
        double Value() => (Spans.Dot(program.X, program.X) / 2) + Spans.Dot(program.X, program.Linear);

        Assert.True(program.Solve() && new BranchAndBound(program, box, Value).Solve());

        Assert.Equal([2, 3], box.FromUnit(program.X));
    }

    [Fact]
    public void An_exchange_pays_for_one_move_with_another()
    {
        static Evaluation At(double[] x, double cost, double row) =>
            new(x, [cost, row], new(Tier.Measured, Math.Max(0, row), cost));
        Evaluation[] neighbours = [At([0, 1, 1], 7, 2), At([2, 1, 1], 13, -2), At([1, 2, 1], 11, -2), At([1, 1, 2], 12, -1)];

        var centre = At([1, 1, 1], 10, 0);
        var moves =
            new ExchangeMoves([new(ConstraintKind.Inequality, Hard: false, 0)], centre, SingleMove.Of(centre, neighbours));

        var best = moves.Best(5, isThorough: false, new());

        Assert.Equal([[0, 2, 1]], best);
    }

    [Fact]
    public void A_thorough_exchange_finds_the_cheapest_sum_that_meets_an_equality() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        var random = new RandomSource((ulong)seed);
        double[][] slopes = [.. Enumerable.Range(0, 4).Select(_ => new double[] { random.Below(41) - 20, 1 + random.Below(9) })];
        double Sum(double[] x, int j) => x.Select((steps, i) => steps * slopes[i][j]).Sum();
        Row[] rows = [new(ConstraintKind.Equality, Hard: false, 1e-6)];
        var centre = new Evaluation(new double[4], [0, 0], new(Tier.Measured, 0, 0));
        SingleMove[] moves = [.. from i in Enumerable.Range(0, 4)
                                 from k in Enumerable.Range(-3, 7).Except([0])
                                 select new SingleMove(i, k, [k * slopes[i][0], k * slopes[i][1]])];
        var all = Enumerable.Range(0, 7 * 7 * 7 * 7).Select(k => new double[] { k % 7, k / 7 % 7, k / 49 % 7, k / 343 })
            .Select(digits => Array.ConvertAll(digits, digit => digit - 3));

        var best = new ExchangeMoves(rows, centre, moves, LagrangianDual.Weights(rows, centre, moves, new()))
            .Best(1, isThorough: true, new());

        Assert.Equal(all.Where(x => Sum(x, 1) == 0).Min(x => Sum(x, 0)), Sum(best.FirstOrDefault(centre.X), 0));
    });

    [Fact]
    public void Neighbours_are_the_two_sides_of_a_number_and_every_other_label()
    {
        var box = new UnitBox(ContextOf(Problem.Minimize(x => 0).Variable("real", 0, 8)
            .Variable(new("whole") { Min = 0, Max = 8, Integer = true })
            .Variable(new("choice") { Choices = ["a", "b", "c", "d"] })));
        double[] Around(int i, double x) =>
            [.. box.Neighbours(i, box.ToUnit(i, x), distance: 1 / 16.0).Select(unit => box.FromUnit(i, unit))];

        Assert.Equal([[3.5, 4.5], [3, 5], [7], [1, 2, 3]], [Around(0, 4), Around(1, 4), Around(1, 8), Around(2, 0)]);
    }

    [Fact]
    public void Moves_within_an_array_keep_its_values_its_sum_or_its_order()
    {
        var context = ContextOf(Problem.Minimize(x => 0)
            .VariableArray(new("n") { Min = 0, Max = 50, Integer = true }, 5).Variable("other", 0, 1));
        var moves = new ArrayMoves(context, new RandomSource(1));
        double[] start = [2, 7, 11, 30, 41, 0.5];
        void Check(Action<double[]> move, Func<double[], bool> isKept)
        {
            double[][] ends = [.. Enumerable.Range(0, 100).Select(_ => start.ToArray())];
            Array.ForEach(ends, move);
            Assert.All(ends, x => Assert.True(isKept(x[..5]) && x[5] == 0.5 && x.Min() >= 0 && x.Max() <= 50));
            Assert.InRange(ends.Count(x => !x.SequenceEqual(start)), 90, 100);
        }

        bool HasSameValues(double[] x) => x.Order().SequenceEqual(start[..5]);
        Check(moves.Swap, HasSameValues);
        Check(x => moves.Insert(x, byValue: false), HasSameValues);
        Check(x => moves.Reverse(x, byValue: true), HasSameValues);
        Check(moves.Trade, x => x.Sum() == 91);
        Check(moves.Replace, x => x.Order().SequenceEqual(x));
    }

    [Fact]
    public void Novelty_is_the_share_of_places_reached_only_once()
    {
        var optima = new LocalOptima(new ScaledProblem(ContextOf(Problem.Minimize(x => 0).Variable("x", 0, 1))));
        void Arrive(double x, double cost, double heading) =>
            optima.Add(Measured([x], cost), [heading], isConverged: true);

        Arrive(0.2, cost: 1, heading: 0.2);
        Arrive(0.9, cost: 2, heading: 0.9);
        Arrive(0.5, cost: 3, heading: 0.21);

        Assert.Equal([1, 2], optima.Found.Select(optimum => optimum.Point.Cost));
        Assert.Equal((1 + 1) / (1 + 3.0), optima.Novelty);
    }

    [Fact]
    public void The_portfolio_spends_in_proportion_to_the_claims()
    {
        var problem = new ScaledProblem(ContextOf(Problem.Minimize(x => 0).Variable("x", 0, 1)));
        Part[] parts = [Part.Idle(1), Part.Idle(3), Part.Idle(0)];
        var portfolio = new Portfolio(problem, parts);

        Assert.All(Enumerable.Range(0, 400), _ => Assert.True(portfolio.StartEpisode().IsCompleted));

        Assert.Equal([100, 300, 0], parts.Select(part => part.Episodes), (a, b) => Math.Abs(a - b) <= 1);
    }

    [Fact]
    public void An_interruption_ends_a_program_that_is_being_solved()
    {
        var effort = new Effort();
        var program = QuadraticProgram.WithDiagonal([1, 1], rowCount: 0, effort);
        Assert.True(program.Solve());

        effort.Interruption = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => program.Solve());
    }

    [Theory]
    [InlineData(1e-6, 55.44814, -1.420919e-12)]
    [InlineData(1e-3, 55.44814, 177.8, 3.0)]
    [InlineData(null, Math.PI, 12.0, 0.0, double.NaN)]
    public void The_shortest_printed_number_gives_the_resolution(double? resolution, params double[] outputs) =>
        Assert.Equal(resolution ?? -1, PrintedDigits.Resolution(outputs) ?? -1, 1e-15);

    [Fact]
    public void Paused_work_resumes_on_the_same_thread_and_keeps_its_exception()
    {
        var answer = new Work<int>();
        async Work<int> Halve() => await answer is var number && number % 2 == 0 ? number / 2 : throw new ArithmeticException();
        var work = Halve();
        Assert.False(work.IsCompleted);

        answer.Complete(3);

        Assert.Throws<ArithmeticException>(() => work.GetResult());
    }

    [Fact]
    public void An_episode_that_only_repeats_a_point_gives_way_to_the_other_parts()
    {
        var problem = Problem.Minimize(x => x[0]).Variable("x", 0, 1);
        var solver = new Solver("spinning", "", context => new SpinningPortfolio(context)) { ReadsArchive = true };
        List<string> lines = [];

        var result = Optimizer.Solve(problem, new() { Solver = solver, Seed = 1, MaxEvals = 500, Log = lines.Add });

        Assert.Equal((Status.Budget, 500), (result.Status, result.Evaluations));
        Assert.Contains(lines, line => line.EndsWith("it kept proposing known or rejected points", StringComparison.Ordinal));
    }

    private static Evaluation Measured(double[] x, double cost) => new(x, [cost], new(Tier.Measured, 0, cost));

    private static SolverContext ContextOf(Problem problem) => new(
        problem.Layout, new Budget([Limits.Of(problem, new())]), new Archive(problem.Layout, true), new(), seed: 1);

    private sealed class Part(double share, Func<Work<Evaluation>> episode) : IPart
    {
        public string Name => "test";

        public Claim? Claim => share > 0 ? new(share, "") : null;

        public bool IsReentrant => false;

        public int Episodes { get; private set; }

        public static Part Idle(double share) => new(share, () =>
        {
            var work = new Work<Evaluation>();
            work.Complete(null);
            return work;
        });

        public Work<Evaluation> RunEpisode()
        {
            Episodes++;
            return episode();
        }
    }

    private sealed class SpinningPortfolio : ISolver
    {
        private readonly ScaledProblem _problem;
        private readonly Portfolio _portfolio;

        public SpinningPortfolio(SolverContext context)
        {
            _problem = new(context);
            _portfolio =
                new(_problem, [new Part(1, Spin), new Part(1, () => _problem.Evaluate([_problem.Random.Uniform()], null))]);
        }

        public Status? Stop => null;

        public void Learn(Batch batch)
        {
        }

        public Batch Ask()
        {
            while (!_problem.Requests.HasNext)
            {
                _portfolio.StartEpisode();
            }

            return _problem.Requests.Next();
        }

        public void Tell(Batch batch) => _problem.Requests.Answer();

        private async Work<Evaluation> Spin()
        {
            while (true)
            {
                await _problem.Evaluate([0.5], null);
            }
        }
    }
}
