using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Episodes;

/// <summary>What all parts of the default solver share: the way to have points evaluated, and the best of them so far.</summary>
internal sealed class ScaledProblem
{
    private const int MostNumbersHeld = 500_000;

    private readonly AutoParts _parts;
    private readonly ScaledProblem? _plain;
    private Evaluation? _best;

    public ScaledProblem(SolverContext context, AutoParts parts = AutoParts.All) =>
        (Context, _parts, Box, Random, Requests) = (context, parts, new(context), new(context.Seed), new(context));

    private ScaledProblem(ScaledProblem plain, UnitBox box) =>
        (_plain, Context, _parts, Box, Random, Requests) =
            (plain, plain.Context, plain._parts, box, plain.Random, plain.Requests);

    public SolverContext Context { get; }

    public UnitBox Box { get; }

    public RandomSource Random { get; }

    public RequestQueue Requests { get; }

    public Row[] Rows => Context.Rows;

    /// <summary>The cost and the rows.</summary>
    public int FunctionCount => Rows.Length + 1;

    public Evaluation? Best => _plain?.Best is { } best ? Box.Take(best, _plain.Box) : _best;

    public bool Uses(AutoParts part) => (_parts & part) != 0;

    /// <summary>Whether no known point is better than this one.</summary>
    public bool IsLeading(Evaluation sample) => (_plain ?? this)._best?.IsBetterThan(sample) != true;

    /// <summary>The same run, seen in the logarithms of its wide, positive variables; null if it has none.</summary>
    public ScaledProblem? InLogarithms() =>
        Uses(AutoParts.Logarithms) && new UnitBox(Context, takesLogs: true) is { HasLogs: true } box ? new(this, box) : null;

    /// <summary>The same run, with its real variables magnified.</summary>
    public ScaledProblem Magnified(double zoom) => new(this, new UnitBox(Context, zoom: zoom));

    /// <summary>The number of samples wanted, or fewer if the problem is so large that they would crowd memory.</summary>
    public int MostSamples(int wanted) => Math.Clamp(MostNumbersHeld / (Box.Count + FunctionCount), Math.Min(wanted, 8), wanted);

    public async Work<Evaluation> Evaluate(double[] x) => (await Evaluate([x]))[0];

    /// <summary>Evaluates points side by side, each moved to the nearest allowed one first.</summary>
    public async Work<Evaluation[]> Evaluate(IReadOnlyList<double[]> points)
    {
        var batch = Requests.Borrow(points.Count);
        for (var lane = 0; lane < points.Count; lane++)
        {
            for (var i = 0; i < Box.Count; i++)
            {
                batch.X[(i * batch.Stride) + lane] = Box.FromUnit(i, points[lane][i]);
            }
        }

        await Requests.Add(batch);
        var samples = new Evaluation[points.Count];
        for (var lane = 0; lane < samples.Length; lane++)
        {
            samples[lane] = Read(batch, lane);
        }

        Requests.GiveBack(batch);
        return samples;
    }

    /// <summary>Takes the batch's best point, if it is the best so far.</summary>
    public void Consider(Batch batch) => _best = BestOf(batch, _best);

    public Evaluation? BestOf(Batch batch, Evaluation? best)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var (violation, cost) = (batch.Violation[lane], batch.Cost[lane]);
            var mayBeBetter =
                best is not { IsUsable: true } || violation < best.Violation || (violation == best.Violation && cost < best.Cost);
            if (mayBeBetter && double.IsFinite(violation) && Read(batch, lane) is var sample && sample.IsBetterThan(best))
            {
                best = sample;
            }
        }

        return best;
    }

    public Evaluation Read(Batch batch, int lane)
    {
        var (x, values, violation) = (new double[Box.Count], new double[FunctionCount], batch.Violation[lane]);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = Box.ToUnit(i, batch.X[(i * batch.Stride) + lane]);
        }

        values[0] = batch.Cost[lane];
        var isUsable = double.IsFinite(values[0]);
        for (var j = 0; j < Rows.Length; j++)
        {
            var value = values[j + 1] = double.IsFinite(violation) ? batch.Rows[(j * batch.Stride) + lane] : double.NaN;
            isUsable &= double.IsFinite(value) && (Rows[j].Kind != ConstraintKind.PassFail || value == 0);
        }

        return new(x, values, violation, isUsable, batch.Fates[lane] == Fate.Rejected && double.IsFinite(violation));
    }

    /// <summary>A sample as a judged batch, to show to a solver that runs inside this one.</summary>
    public Batch ToBatch(Evaluation sample)
    {
        var batch = Context.NewBatch(1);
        batch.Count = 1;
        batch.Write(batch.X, 0, Box.FromUnit(sample.X));
        batch.Write(batch.Rows, 0, sample.Values.AsSpan(1));
        (batch.Cost[0], batch.Violation[0], batch.Fates[0]) =
            (sample.Cost, sample.Violation, sample.IsForbidden ? Fate.Rejected : Fate.Evaluated);
        return batch;
    }
}
