using Brink.Problems;

namespace Brink.Bench;

/// <summary>
/// One run of a peer. It computes Brink's own problem at the peer's points, counts them, and says when the run is over.
/// The peer sees the unit cube, which may reach past 0 and 1 where a variable has no bound. It gets the costs to minimise, then
/// the limits that hold at or below 0, then any residuals. An equality is the two limits of its tolerance band.
/// </summary>
internal abstract class Referee
{
    // A repeated point is free. This ends a run that hardly finds new ones.
    private const int MostCallsAnEvaluation = 10;

    private readonly HashSet<ulong> _seen = [];
    private readonly IFormulas _formulas;
    private readonly Batch _batch;
    private readonly double[] _coordinates;
    private readonly double[] _variables;
    private readonly long _budget;
    private long _calls;

    protected Referee(Problem problem, long budget)
    {
        Layout = problem.Layout;
        if (Layout.HasHardRows)
        {
            throw new InvalidOperationException($"The peers cannot be given the hard constraints of '{problem.Name}'.");
        }

        _formulas = problem.Parts.Formulas!();
        _batch = new(Layout, 1) { Count = 1 };
        _coordinates = new double[Layout.Space.Count];
        _variables = new double[Layout.Space.Axes.Length];
        _budget = budget;
        Costs = Math.Max(1, Layout.ObjectiveRows);
        Limits = Layout.Rows.Skip(Layout.ObjectiveRows).Sum(row => row.Kind == ConstraintKind.Equality ? 2 : 1);
    }

    public ProblemLayout Layout { get; }

    public int Costs { get; }

    public int Limits { get; }

    public virtual int Residuals => 0;

    /// <summary>Points that were evaluated before the run, each with its values.</summary>
    public virtual IEnumerable<double[][]> Earlier => [];

    /// <summary>How many points must be chosen before any of them is evaluated.</summary>
    public virtual int BatchSize => 1;

    public virtual bool IsOver => Evaluations >= _budget || _calls >= MostCallsAnEvaluation * _budget;

    public abstract Outcome Outcome { get; }

    protected long Evaluations { get; private set; }

    /// <summary>Whether a point gives the same values each time, so that it counts only once.</summary>
    protected virtual bool IsRepeatable => true;

    /// <summary>Where a coordinate lies in the unit cube. Each whole number has an equal part of it.</summary>
    public static double UnitOf(Dimension dimension, double coordinate) =>
        (coordinate - dimension.WindowLower + (dimension.IsDiscrete ? 0.5 : 0)) / LengthOf(dimension);

    /// <summary>How far a coordinate moves across the unit cube.</summary>
    public static double LengthOf(Dimension dimension) => dimension.Width + (dimension.IsDiscrete ? 1 : 0);

    public void Evaluate(ReadOnlySpan<double> unit, Span<double> values)
    {
        ulong hash = 0;
        for (var i = 0; i < _coordinates.Length; i++)
        {
            _coordinates[i] = CoordinateOf(Layout.Space.Dimensions[i], unit[i]);
            hash = Numerics.RandomSource.Derive(hash, BitConverter.DoubleToUInt64Bits(_coordinates[i] + 0.0));
        }

        Layout.Space.ValuesAt(_coordinates, _variables);
        Compute(_variables, values);
        _calls++;
        if (_seen.Add(hash) || !IsRepeatable)
        {
            Evaluations++;
            if (IsFeasible(values))
            {
                SeeFeasible(values[..Costs]);
            }
        }
    }

    protected virtual void Compute(double[] variables, Span<double> values)
    {
        _batch.Write(_batch.Values, 0, variables);
        _formulas.Score(_batch);
        var next = 0;
        if (Layout.ObjectiveRows == 0)
        {
            values[next++] = Layout.Sign * _batch.Objective[0];
        }

        for (var j = 0; j < Layout.Rows.Length; j++)
        {
            var (row, value) = (Layout.Rows[j], _batch.Rows[j * _batch.Stride]);
            var isBand = j >= Layout.ObjectiveRows && row.Kind == ConstraintKind.Equality;
            values[next++] = isBand ? value - row.Tolerance : value;
            if (isBand)
            {
                values[next++] = -value - row.Tolerance;
            }
        }
    }

    /// <summary>Takes the costs of a new feasible point.</summary>
    protected virtual void SeeFeasible(ReadOnlySpan<double> costs)
    {
    }

    // A bound is met exactly, since some optima are feasible only on it.
    private static double CoordinateOf(Dimension dimension, double unit)
    {
        var offset = unit * LengthOf(dimension);
        var coordinate = unit == 1 ? dimension.WindowUpper
            : dimension.WindowLower + (dimension.IsDiscrete ? Math.Floor(offset) : offset);
        return double.IsNaN(coordinate) ? dimension.Start : Math.Clamp(coordinate, dimension.Lower, dimension.Upper);
    }

    private bool IsFeasible(ReadOnlySpan<double> values)
    {
        for (var k = 0; k < Costs + Limits; k++)
        {
            if (!(k < Costs ? double.IsFinite(values[k]) : values[k] <= 0))
            {
                return false;
            }
        }

        return true;
    }
}
