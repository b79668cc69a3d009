using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>All that a constraint handler knows of the points that it ranks. No number in it is NaN.</summary>
internal sealed class Scores(int capacity, Row[] rows)
{
    private readonly double[] _violations = new double[capacity * rows.Length];
    private readonly int[] _missing = new int[capacity];

    public int Count { get; set; }

    public int RowCount => rows.Length;

    /// <summary>Infinite where the point has none.</summary>
    public double[] Cost { get; } = new double[capacity];

    /// <summary>The sum over the rows: 0 exactly where the point is feasible, and infinite where it failed.</summary>
    public double[] Violation { get; } = new double[capacity];

    public Tier[] Tiers { get; } = new Tier[capacity];

    public Fitness FitnessOf(int index) => new(Tiers[index], Violation[index], Cost[index]) { Missing = _missing[index] };

    /// <summary>By how much the point misses each row; 0 where that is unknown.</summary>
    public Span<double> Violations(int index) => _violations.AsSpan(index * rows.Length, rows.Length);

    /// <summary>The sum of the squared violations; infinite where the point has no cost.</summary>
    public double SquaredViolation(int index)
    {
        var sum = double.IsFinite(Cost[index]) ? 0 : double.PositiveInfinity;
        foreach (var violation in Violations(index))
        {
            sum += violation * violation;
        }

        return sum;
    }

    /// <summary>Takes a judged lane's scores.</summary>
    public void Set(int index, Batch batch, int lane)
    {
        Set(index, Fitness.Of(batch, lane));
        var violations = Violations(index);
        violations.Clear();
        for (var j = 0; Violation[index] > 0 && j < violations.Length; j++)
        {
            violations[j] = rows[j].Excess(batch.Rows[(j * batch.Stride) + lane]) is > 0 and var excess ? excess : 0;
        }
    }

    public void Copy(int index, Scores source, int from)
    {
        Set(index, source.FitnessOf(from));
        source.Violations(from).CopyTo(Violations(index));
    }

    private void Set(int index, Fitness fitness)
    {
        (Tiers[index], Violation[index], Cost[index]) = fitness;
        _missing[index] = fitness.Missing;
    }
}
