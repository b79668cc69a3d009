using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// The problem as an episode sees it: a function on a unit box whose values it awaits, and the best point so far.
/// </summary>
internal sealed class ScaledProblem
{
    // What one list of evaluations may hold, in doubles and at least in points.
    private const int MostNumbersHeld = 500_000;
    private const int FewestPointsHeld = 8;

    // An episode is ended after this many idle points in a row, which is well before the gate would end the run.
    private const int IdlePointsADimension = 200;
    private const int MostIdlePoints = 50_000;

    private Evaluation? _archiveBest;
    private Evaluation? _best;

    public ScaledProblem(SolverContext context, Scoring? scoring = null)
    {
        Context = context;
        Scoring = scoring ?? context.NewScoring();
        Box = new UnitBox(context);
        Random = new RandomSource(context.Seed);
        Requests = new RequestQueue(context);
        Scale = new LearntScale(Box);
    }

    private ScaledProblem(ScaledProblem other, UnitBox box, Scoring scoring)
    {
        Context = other.Context;
        Scoring = scoring;
        Box = box;
        Random = other.Random;
        Requests = other.Requests;
        Scale = other.Scale;
    }

    public SolverContext Context { get; }

    public Scoring Scoring { get; }

    public UnitBox Box { get; }

    public LearntScale Scale { get; }

    public RandomSource Random { get; }

    public RequestQueue Requests { get; }

    /// <summary>The episode whose code is running.</summary>
    public Episode Episode => Requests.Current;

    /// <summary>
    /// How many points the running episode may ask for at once, on the chance that it will need them. It is 1 for all but the
    /// leader, as the others gain more from sparing evaluations.
    /// </summary>
    public int Room => Episode == Requests.Precedence.Leader ? Math.Max(1, Context.PointsInFlight) : 1;

    public Row[] Rows => Scoring.Rows;

    /// <summary>Function 0 is the cost, and function j is row j − 1.</summary>
    public int FunctionCount => Rows.Length + 1;

    /// <summary>The archive's best point, in this box.</summary>
    public Evaluation? Best
    {
        get
        {
            if (Context.Archive.Best is { } best && !ReferenceEquals(best, _archiveBest))
            {
                _archiveBest = best;
                _best = Take(best);
            }

            return _best;
        }
    }

    public Row RowOf(int function) => Rows[function - 1];

    /// <summary>A point from the archive or another solver, in this box and with all functions.</summary>
    public Evaluation Take(Evaluation point) => Box.ToUnit(Scoring.Complete(point));

    /// <summary>Whether no known point is better than this one.</summary>
    public bool IsLeading(Evaluation point) => Context.Archive.Best?.IsBetterThan(point) != true;

    /// <summary>The same run, seen in another box.</summary>
    public ScaledProblem In(UnitBox box) => new(this, box, Scoring);

    /// <summary>The same run, with only the cost and the rows as its functions.</summary>
    public ScaledProblem WithoutStructure() => new(this, Box, Context.NewScoring());

    /// <summary>The number of evaluations wanted, or fewer if the problem is so large that they would crowd memory.</summary>
    public int MostHeld(int wanted) =>
        Math.Clamp(MostNumbersHeld / ((2 * Box.Count) + FunctionCount), Math.Min(wanted, FewestPointsHeld), wanted);

    public async Work<Evaluation> Evaluate(double[] x, string? purpose) => (await Evaluate([x], purpose))[0];

    /// <summary>Evaluates points side by side, each moved to the nearest allowed one first.</summary>
    /// <param name="points">In this box.</param>
    /// <param name="purpose">What the trace says of them, after the part's name.</param>
    /// <exception cref="EpisodeStalledException">The episode has long proposed nothing new.</exception>
    public Work<Evaluation[]> Evaluate(IReadOnlyList<double[]> points, string? purpose) =>
        Evaluate(points, purpose, areUnits: true);

    public async Work<Evaluation> EvaluateAt(double[] coordinates, string purpose) =>
        (await Evaluate([coordinates], purpose, areUnits: false))[0];

    /// <summary>Evaluates points side by side.</summary>
    /// <param name="coordinates">The search coordinates of each.</param>
    /// <param name="purpose">What the trace says of them, after the part's name.</param>
    /// <param name="sharing">Each run of so many consecutive points gets one seed, which no other evaluation has.</param>
    public Work<Evaluation[]> EvaluateAt(IReadOnlyList<double[]> coordinates, string purpose, int sharing = 1) =>
        Evaluate(coordinates, purpose, areUnits: false, sharing);

    /// <summary>Evaluates copies of a point in which one search coordinate has each of some values, kept in bounds.</summary>
    public Work<Evaluation[]> EvaluateAlong(Evaluation from, int i, double[] values, string purpose)
    {
        var x = from.Coordinates;
        var dimension = Context.Dimensions[i];
        double[] With(double value) =>
            [.. x.AsSpan(0, i), Math.Clamp(value, dimension.Lower, dimension.Upper), .. x.AsSpan(i + 1)];
        return Evaluate(values.Map(With), purpose, areUnits: false);
    }

    private async Work<Evaluation[]> Evaluate(IReadOnlyList<double[]> points, string? purpose, bool areUnits, int sharing = 1)
    {
        if (Episode.IdleInARow > Math.Min(IdlePointsADimension * (Box.Count + 2L), MostIdlePoints))
        {
            throw new EpisodeStalledException();
        }

        var batch = Requests.Borrow(points.Count);
        batch.Purpose = purpose;
        batch.SharedSeeds = sharing > 1 ? SharedSeed.InRuns(points.Count, sharing) : null;
        for (var lane = 0; lane < points.Count; lane++)
        {
            for (var i = 0; i < Box.Count; i++)
            {
                batch.X[(i * batch.Stride) + lane] = areUnits ? Box.FromUnit(i, points[lane][i]) : points[lane][i];
            }
        }

        await Requests.Add(batch);
        var answers = new Evaluation[points.Count];
        for (var lane = 0; lane < answers.Length; lane++)
        {
            answers[lane] = Take(Evaluation.Of(batch, lane));
        }

        Requests.GiveBack(batch);
        return answers;
    }
}
