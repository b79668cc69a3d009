using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Anneals;

namespace Brink.Solvers.Auto;

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983), for whole numbers whose slopes say little, as in tours, schedules
/// and saw-teeth. Each random move costs one evaluation. Every run starts from the best point: the first one cold, and each later
/// one cools more slowly, from a temperature that the rises in cost so far suggest.
/// </summary>
internal sealed class Annealing : IPart
{
    private readonly ScaledProblem _problem;
    private readonly LocalSearch _local;
    private readonly RandomSource _random;
    private readonly UnitBox _box;
    private readonly LineMinima _minima;
    private readonly MoveWheel _moves;
    private readonly Queue<double> _rises = new();
    private Run? _run;
    private Evaluation? _record;
    private int _runs;

    public Annealing(ScaledProblem problem, LocalSearch local)
    {
        _problem = problem;
        _local = local;
        _random = problem.Random;
        _box = problem.Box;
        var arrays = new ArrayMoves(problem.Context, _random);
        _minima = new LineMinima(problem, arrays);
        Action<double[]>[] ofArrays =
        [
            arrays.Swap, arrays.Trade, arrays.Replace,
            x => arrays.Insert(x, byValue: false), x => arrays.Insert(x, byValue: true),
            x => arrays.Reverse(x, byValue: false), x => arrays.Reverse(x, byValue: true),
        ];
        Action<double[]>[] ofOne = _minima.HasVariables ? [Step, _minima.Recall] : [Step];
        _moves = new(_random, arrays.HasArrays ? [.. ofOne, .. ofArrays] : ofOne);
    }

    public string Name => "annealing";

    public Claim? Claim => _problem.Best is not { } best || (best.IsUsable && _local.Optima.Found.Count == 0) ? null
        : _box.Labelled.Length > _box.Choices.Length ? new(OrderShare, "descents do not rearrange a distinct array")
        : _box.HasReals || _problem.Context.Evaluations < DelayADimension * (_box.Count + 2) ? null
        : HasFoundBest ? new(LeadingShare, "it has found the best point")
        : new(Share, "slopes may mislead on whole numbers");

    public bool IsReentrant => false;

    private bool HasFoundBest => _record is not null && !_problem.Best!.Gains(_record, PolishGain);

    // About the number of different moves.
    private long Sweep => (_box.Count + 2L) * (_box.Count + SweepADimension);

    public async Work<Evaluation?> RunEpisode()
    {
        var run = _run ??= NewRun();
        var before = _problem.Best!;
        var width = Math.Max(1, _problem.Context.PointsInFlight);
        bool IsOver() => run.Temperature == 0 && run.Idle > Sweep;
        for (var left = MovesADimension * (_box.Count + 2); left > 0 && !IsOver(); left -= width)
        {
            var from = run.Present;
            var moves = new Move[width];
            var points = new double[width][];
            for (var k = 0; k < width; k++)
            {
                double[] x = [.. from.Coordinates];
                moves[k] = _moves.Draw(EvenShare);
                moves[k].Apply(x);
                points[k] = _box.ToUnit(x);
            }

            foreach (var (k, moved) in (await _problem.Evaluate(points, "move")).Index())
            {
                var point = await _minima.Settle(moved, from);
                moves[k].Record(point.IsBetterThan(from));
                NoteRise(from, point);

                // Heat would only shake a fine integer off the bottom of its hollow, and drown the differences between hollows.
                var heat = _minima.IsSettled(point, from) ? -Math.Log(1 - _random.Uniform()) : 0;
                run.Take(point, heat * run.Temperature);
            }
        }

        _record = run.Best.Gains(before, LeastGain) ? run.Best : _record;
        if (!IsOver())
        {
            _problem.Episode.Ending = "its turn is over";
            return run.Best;
        }

        _run = null;
        var end = run.Best.IsBetterThan(run.Start) ? run.Best : run.Present;
        return await _local.From(end, PolishRadius, new() { MovesIntegers = false });
    }

    private Run NewRun()
    {
        var usual = _rises.Order().ElementAtOrDefault(_rises.Count / 2);
        var moves = Sweep * Math.Pow(LengthGrowth, _runs++ % RunLengths);
        return new(_problem.Best!, FirstTemperature * usual, moves);
    }

    private void NoteRise(Evaluation from, Evaluation to)
    {
        if (to.IsUsable && from.IsUsable && to.Violation == from.Violation && to.Cost > from.Cost)
        {
            _rises.Enqueue(to.Cost - from.Cost);
            if (_rises.Count > RisesHeld)
            {
                _rises.Dequeue();
            }
        }
    }

    // To a neighbouring value at a log-uniform distance.
    private void Step(double[] x)
    {
        var i = _random.Below(x.Length);
        var distance = Math.Pow(_box.IsDiscrete(i) ? _box.Grid[i] : ShortestRealStep, _random.Uniform());
        if (_box.Neighbours(i, _box.ToUnit(i, x[i]), distance) is [_, ..] values)
        {
            _box.Assign(x, i, _box.FromUnit(i, values[_random.Below(values.Length)]));
        }
    }

    // It cools geometrically over so many moves, and then goes on cold.
    private sealed class Run(Evaluation start, double firstTemperature, double moves)
    {
        private long _moves;

        public double Temperature => _moves < moves ? firstTemperature * Math.Pow(Cooling, _moves / moves) : 0;

        public Evaluation Start { get; } = start;

        public Evaluation Present { get; private set; } = start;

        public Evaluation Best { get; private set; } = start;

        /// <summary>The moves since it last gained on the present point.</summary>
        public long Idle { get; private set; }

        // Metropolis's rule, among points that are as violating as the present one.
        public void Take(Evaluation point, double allowedRise)
        {
            _moves++;
            Idle = point.Gains(Present, LeastGain) ? 0 : Idle + 1;
            var bar = Present.Fitness with { Cost = Present.Fitness.Cost + allowedRise };
            if (!bar.IsBetterThan(point.Fitness))
            {
                Present = point;
                Best = Evaluation.Better(Best, point);
            }
        }
    }
}
