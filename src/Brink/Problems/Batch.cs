using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Brink.Problems;

/// <summary>
/// Points side by side, as one column a quantity: item i of lane k lies at [i × Stride + k]. A solver fills
/// <see cref="X"/> and <see cref="Count"/>, an evaluator fills the objective, outputs and rows, and the gate does the rest.
/// </summary>
internal sealed class Batch
{
    /// <summary>
    /// Columns are padded to a multiple of this, the doubles in the widest vector, so that no loop needs a tail.
    /// </summary>
    public const int LaneGroup = 8;

    private long[]? _numbers;
    private string?[]? _failures;
    private bool _isNumbered;
    private ModelSeeds? _seeds;

    public Batch(ProblemLayout layout, int capacity)
    {
        Stride = Pad(Math.Max(1, capacity));
        (Dimensions, VariableCount) = (layout.Space.Count, layout.Names.VariableCount);
        (OutputCount, RowCount) = (layout.Names.OutputCount, layout.Rows.Length);
        VerdictRows = layout.VerdictRows;
        StatedRowCount = layout.StatedRowCount;
        X = new double[checked(Dimensions * Stride)];
        Values = layout.Space.IsPlain ? X : new double[checked(VariableCount * Stride)];
        Outputs = new double[checked(OutputCount * Stride)];
        Rows = new double[checked(RowCount * Stride)];
        (Objective, Cost, Violation, Fates) = (new double[Stride], new double[Stride], new double[Stride], new Fate[Stride]);
    }

    /// <summary>The length of a column, and so the most points that fit.</summary>
    public int Stride { get; }

    public int Count { get; set; }

    public int PaddedCount => Pad(Count);

    public int Dimensions { get; }

    public int VariableCount { get; }

    public int OutputCount { get; }

    public int RowCount { get; }

    /// <inheritdoc cref="ProblemLayout.StatedRowCount"/>
    public int StatedRowCount { get; }

    /// <summary>The rows that are pass/fail.</summary>
    public int[] VerdictRows { get; }

    /// <summary>The solver that proposed the points, or the part of the default solver.</summary>
    public string? Part { get; set; }

    /// <summary>What the points are for within that part, if it has several kinds.</summary>
    public string? Purpose { get; set; }

    /// <summary>The part and the purpose, as run files have them.</summary>
    public string? Proposer => Purpose is null ? Part : $"{Part}/{Purpose}";

    /// <summary>One for each lane, where lanes share their seeds; null where each evaluation has its own.</summary>
    public SharedSeed[]? SharedSeeds { get; set; }

    /// <summary>The search coordinates. The gate rounds them in place to the point that is really evaluated.</summary>
    public double[] X { get; }

    /// <summary>The variables as the model sees them. The same array as <see cref="X"/> when nothing needs converting.</summary>
    public double[] Values { get; }

    public double[] Outputs { get; }

    /// <summary>The objective with the user's own sign, as the evaluator gave it. Solvers read <see cref="Cost"/>.</summary>
    public double[] Objective { get; }

    /// <summary>
    /// The value of each <see cref="Row"/>, possibly NaN. Where a hard constraint rejected the point, only hard rows
    /// have values; where a bound did, the rows mean nothing.
    /// </summary>
    public double[] Rows { get; }

    /// <summary>
    /// What solvers minimise. NaN where the point failed, was rejected, or has no objective because a verdict is false.
    /// </summary>
    public double[] Cost { get; }

    /// <summary>
    /// The summed violation, never NaN, in which a false verdict counts 1. It is 0 exactly where the point is feasible,
    /// and infinite where the point failed or is out of bounds.
    /// </summary>
    public double[] Violation { get; }

    public Fate[] Fates { get; }

    /// <summary>How many points the gate admitted for evaluation.</summary>
    public int Admitted { get; private set; }

    /// <summary>The number of the first admitted point. Evaluations are numbered from 1 in the order asked.</summary>
    public long FirstNumber { get; private set; }

    public static int Pad(int count) => (count + LaneGroup - 1) & -LaneGroup;

    public Span<double> Column(double[] columns, int index) => columns.AsSpan(index * Stride, PaddedCount);

    /// <summary>A column, padding included, as whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Vectors(double[] columns, int index = 0) =>
        MemoryMarshal.Cast<double, Vector<double>>(Column(columns, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<long>> FateVectors() => MemoryMarshal.Cast<Fate, Vector<long>>(Fates.AsSpan(0, PaddedCount));

    /// <summary>The vector of a column that begins at a lane, which must be a multiple of the vector's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Vector<double> VectorAt(double[] columns, int lane, int index = 0) =>
        ref Unsafe.As<double, Vector<double>>(ref columns[(index * Stride) + lane]);

    /// <summary>Reads one lane out of a set of columns.</summary>
    public void Read(double[] columns, int lane, Span<double> items)
    {
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = columns[(i * Stride) + lane];
        }
    }

    /// <summary>Writes one lane of a set of columns.</summary>
    public void Write(double[] columns, int lane, ReadOnlySpan<double> items)
    {
        for (var i = 0; i < items.Length; i++)
        {
            columns[(i * Stride) + lane] = items[i];
        }
    }

    /// <summary>One lane of a set of columns, as a new array.</summary>
    public double[] Lane(double[] columns, int lane)
    {
        var items = new double[columns.Length / Stride];
        Read(columns, lane, items);
        return items;
    }

    public void Admit(long firstNumber, int admitted)
    {
        (FirstNumber, Admitted, _isNumbered) = (firstNumber, admitted, false);
        _failures?.AsSpan(0, Count).Clear();
    }

    /// <summary>An admitted lane's evaluation number. The first call after admission must not race with an evaluator.</summary>
    public long NumberOf(int lane)
    {
        _numbers ??= new long[Stride];
        if (!_isNumbered)
        {
            var next = FirstNumber;
            for (var k = 0; k < Count; k++)
            {
                // Without a branch, which random rejections would defeat.
                var admitted = Fates[k] >= Fate.Pending ? 1 : 0;
                _numbers[k] = next * admitted;
                next += admitted;
            }

            _isNumbered = true;
        }

        return _numbers[lane];
    }

    /// <summary>Gives the admitted lanes their seeds. Those that are not shared are worked out only if they are read.</summary>
    public void TakeSeeds(ModelSeeds seeds)
    {
        _seeds = seeds;
        for (var lane = 0; SharedSeeds is not null && lane < Count; lane++)
        {
            if (SharedSeeds[lane].Value == 0)
            {
                SharedSeeds[lane].Value = seeds.Of(NumberOf(lane));
            }
        }
    }

    /// <summary>An admitted lane's seed for the model, on the terms of <see cref="NumberOf"/>; 0 outside a run.</summary>
    public int SeedOf(int lane) => SharedSeeds?[lane].Value ?? _seeds?.Of(NumberOf(lane)) ?? 0;

    /// <summary>Why the model itself failed the point, if it did.</summary>
    public string? FailureOf(int lane) => _failures?[lane];

    /// <summary>Answers a lane as it was answered before. The scores are the objective and then the stated rows.</summary>
    public void Restore(int lane, ReadOnlySpan<double> outputs, ReadOnlySpan<double> scores, string? failure)
    {
        Write(Outputs, lane, outputs);
        Objective[lane] = scores[0];
        Write(Rows, lane, scores[1..]);
        Answer(lane, failure);
    }

    /// <summary>Marks a lane as answered, with the model's reason if it failed.</summary>
    public void Answer(int lane, string? failure)
    {
        Fates[lane] = failure is null ? Fate.Evaluated : Fate.Failed;
        if (failure is not null)
        {
            LazyInitializer.EnsureInitialized(ref _failures, () => new string?[Stride])[lane] = failure;
        }
    }
}
