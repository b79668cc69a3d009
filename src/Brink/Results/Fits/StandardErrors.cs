using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Results;

/// <summary>
/// The roots of the diagonal of s²(JᵀJ)⁻¹, with s² = RSS / (m − n). Integers and variables on a bound count as fixed, and an
/// active constraint as an equality.
/// </summary>
internal sealed class StandardErrors
{
    private const double ActiveDistance = 1e-6; // In the unit box
    private const double BoundDistance = 1e-12; // Likewise
    private const double ValueStep = 1e-5; // Likewise, to see how the variables follow a coordinate, but at least
    private const double StepInGaps = 100; // this many of the model's least steps
    private const double InvolvedShare = 1e-2; // Of an undetermined direction's largest part
    private const double TiedCorrelation = 0.99;
    private const int MostNamed = 10;

    private readonly ProblemLayout _layout;
    private readonly UnitBox _box;
    private readonly Evaluation _point;
    private readonly double[] _variables;
    private readonly FitCovariance _covariance;

    // For each coordinate, how the variables change with it.
    private readonly double[][] _valueSlopes;

    /// <param name="layout">A fit.</param>
    /// <param name="slopes">Measured at the point or very near it.</param>
    /// <param name="point">In their box, with all functions.</param>
    public StandardErrors(ProblemLayout layout, Slopes slopes, Evaluation point)
    {
        _layout = layout;
        _box = slopes.Box;
        _point = point;
        _variables = VariablesAt(point.Coordinates);
        _valueSlopes = [.. Enumerable.Range(0, _box.Count).Select(ValueSlopesOf)];

        var scoring = slopes.Scoring;
        var residuals = layout.Structure!.Squares!.Residuals;
        double[]? Column(int i) => _box.IsDiscrete(i) || IsOnBound(i) ? null : Array.ConvertAll(residuals,
            residual => Math.Sqrt(residual.Weight) * slopes.Gradients[scoring.FirstMember + residual.Member][i]);
        bool IsActive(int j) => scoring.Rows[j - 1].Kind == ConstraintKind.Equality
            || point.Values[j] > -(ActiveDistance + (slopes.Error * slopes.Error)) * Spans.Norm(slopes.Gradients[j]);
        double[] weighted = Array.ConvertAll(
            residuals, residual => Math.Sqrt(residual.Weight) * point.Values[scoring.FirstMember + residual.Member]);
        double[]?[] columns = [.. Enumerable.Range(0, _box.Count).Select(Column)];
        var gradient = Array.ConvertAll(columns, column => column is null ? 0 : Spans.Dot(column, weighted));
        _covariance = new(columns,
            Enumerable.Range(1, scoring.FirstMember - 1).Where(IsActive).Select(j => slopes.Gradients[j]), slopes.Error);
        DegreesOfFreedom = residuals.Length - _covariance.Determined.Count - _box.Discrete.Length;
        var deviation = DegreesOfFreedom > 0 ? Spans.Norm(weighted) / Math.Sqrt(DegreesOfFreedom) : double.NaN;
        IsUnsettled = Spans.Norm([.. _covariance.Determined.Select(move => Spans.Dot(move, gradient))]) > deviation;

        // A variable's error is the length of its row, and two variables' correlation the cosine between theirs.
        double[][] changes = [.. _covariance.Determined.Select(ChangeOfVariables)];
        double[][] rows = [.. _variables.Select((_, v) => Array.ConvertAll(changes, change => change[v]))];
        Values = Array.ConvertAll(rows, row => Spans.Norm(row) > 0 ? deviation * Spans.Norm(row) : double.NaN);
        WarnOfUndetermined();
        WarnOfTies(rows);
        WarnOfBounds();
    }

    public int DegreesOfFreedom { get; }

    /// <summary>One for each variable; NaN where there is none.</summary>
    public double[] Values { get; }

    /// <summary>Whether a Gauss–Newton step would move the point by more than a standard error.</summary>
    public bool IsUnsettled { get; }

    public List<string> Warnings { get; } = [];

    private bool IsOnBound(int i) =>
        !_box.IsDiscrete(i) && Math.Min(_point.X[i] - _box.Lower[i], _box.Upper[i] - _point.X[i]) < BoundDistance;

    private double[] VariablesAt(double[] coordinates)
    {
        var variables = new double[_layout.Names.VariableCount];
        _layout.Space.ValuesAt(coordinates, variables);
        return variables;
    }

    private double[] ValueSlopesOf(int i)
    {
        var step = _box.IsDiscrete(i) ? 0 : Math.Max(ValueStep, StepInGaps * _box.Gap(i, _point.X[i]));
        double[] Moved(double unit) =>
            VariablesAt([.. _point.Coordinates.Select((x, k) => k == i ? _box.FromUnit(i, unit) : x)]);
        var lower = _box.Snap(i, _point.X[i] - step);
        var upper = _box.Snap(i, _point.X[i] + step);
        return [.. Moved(upper).Zip(Moved(lower), (high, low) => FiniteDifference.Slope(high - low, upper - lower))];
    }

    // Parts that cancel but for their errors make no change.
    private double[] ChangeOfVariables(double[] move) => [.. _variables.Select((_, v) =>
        move.Select((x, i) => x * _valueSlopes[i][v]).ToArray() is var parts
            && Math.Abs(parts.Sum()) > ValueStep * parts.Max(Math.Abs) ? parts.Sum() : 0)];

    private void WarnOfUndetermined()
    {
        var groups = _covariance.Undetermined.Select(move =>
        {
            double[] parts = [.. move.Select((x, i) => Math.Abs(x) * _covariance.Lengths[i])];
            var change = ChangeOfVariables([.. move.Select((x, i) =>
                _covariance.Lengths[i] == 0 || parts[i] >= InvolvedShare * parts.Max() ? x : 0)]);
            return Enumerable.Range(0, change.Length).Where(v => change[v] != 0);
        });
        var merged = Merge(groups);
        merged.ForEach(group => Array.ForEach(group, v => Values[v] = double.NaN));
        Warnings.AddRange(merged.Where(group => group.Length > 1).Select(group =>
            $"The data cannot separate {Named(group)}: other values of them together fit as well. Fix one, or add data that "
            + "tell them apart."));
        if (merged.Where(group => group.Length == 1).SelectMany(group => group).ToArray() is [_, ..] idle)
        {
            Warnings.Add($"The data do not determine {Named(idle)}: the residuals do not change with "
                + $"{(idle.Length > 1 ? "them" : "it")} here.");
        }
    }

    private void WarnOfTies(double[][] rows)
    {
        int[] known = [.. Enumerable.Range(0, rows.Length).Where(v => Values[v] > 0)];
        bool AreTied(int v, int w) =>
            Math.Abs(Spans.Dot(rows[v], rows[w])) > TiedCorrelation * Spans.Norm(rows[v]) * Spans.Norm(rows[w]);
        var groups = known.Where(v => Values[v] > 2 * Math.Abs(_variables[v])).Select(v => known.Where(w => AreTied(v, w)));
        Warnings.AddRange(Merge(groups).Where(group => group.Length > 1).Select(group =>
            $"The data can barely separate {Named(group)}: their estimates move together, and a standard error is over "
            + "twice its value."));
    }

    private void WarnOfBounds()
    {
        if (Enumerable.Range(0, _box.Count).Where(IsOnBound).Select(i => _layout.Space.VariableOf[i]).ToArray() is [_, ..] held)
        {
            Warnings.Add(
                $"A bound holds {Named(held)}, so the standard errors take {(held.Length > 1 ? "them" : "it")} as fixed.");
        }
    }

    // Groups that share a variable become one.
    private static List<int[]> Merge(IEnumerable<IEnumerable<int>> groups)
    {
        List<int[]> merged = [];
        foreach (var group in groups.Select(group => group.ToArray()))
        {
            var overlapping = merged.FindAll(other => other.Intersect(group).Any());
            merged.RemoveAll(overlapping.Contains);
            merged.Add([.. overlapping.SelectMany(other => other).Union(group).Order()]);
        }

        return merged;
    }

    private string Named(int[] variables)
    {
        string[] names = [.. variables.Take(MostNamed).Select(v => $"'{_layout.Space.Axes[v].Variable.Name}'")];
        return variables.Length > MostNamed
            ? FormattableString.Invariant($"{string.Join(", ", names)} and {variables.Length - MostNamed} more")
            : names.Length > 1 ? $"{string.Join(", ", names[..^1])} and {names[^1]}"
            : names[0];
    }
}
