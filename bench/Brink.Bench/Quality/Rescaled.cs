using Brink.Numerics;
using Brink.Problems;
using Brink.Runs.Comparisons;

namespace Brink.Bench;

/// <summary>
/// The same problem in other units: the variables reordered, the real ones shifted by up to ten ranges, mirrored and scaled by
/// up to a thousand either way, and the objective and each inequality scaled by up to a million.
/// </summary>
internal sealed class Rescaled : IFormulas
{
    private readonly Units _units;
    private readonly IFormulas _formulas;
    private Batch _own;

    private Rescaled(Units units) =>
        (_units, _formulas, _own) = (units, units.Layout.Parts.Formulas!(), new Batch(units.Layout, 1));

    /// <summary>Takes a problem of formulas with no hard constraints.</summary>
    public static ProblemInstance Of(Problem problem, double? target, long seed)
    {
        var (layout, random) = (problem.Layout, new RandomSource(RandomSource.Derive((ulong)seed, 99)));
        double Factor(double decades) => Math.Pow(10, decades * ((2 * random.Uniform()) - 1));
        double Shift(Variable v) => ((20 * random.Uniform()) - 10) * Math.Min(v.Max - v.Min, 1e9);
        Map[] maps = [.. problem.Variables.Select((v, place) => layout.Space.Axes[place].IsPlain
            ? new Map(place, v, Factor(3) * ((2 * random.Below(2)) - 1), Shift(v))
            : new Map(place, v, Scale: 1, Shift: 0))];
        random.Shuffle(maps.AsSpan());
        double[] rowScales = [.. layout.Rows.Select(row => row.Kind == ConstraintKind.Inequality ? Factor(6) : 1)];
        var units = new Units(layout, maps, Factor(6), rowScales);
        var parts = problem.Parts with
        {
            Variables = [.. maps.Select(map => map.Moved)],
            Formulas = () => new Rescaled(units),
            Structure = null,
        };
        return new(new(parts), target * units.ObjectiveScale);
    }

    public void Screen(Batch batch) => throw new NotSupportedException("Hard constraints are not rescaled.");

    public void Score(Batch batch)
    {
        _own = _own.Stride < batch.Count ? new Batch(_units.Layout, batch.Count) : _own;
        _own.Count = batch.Count;
        foreach (var (i, map) in _units.Maps.Index())
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                _own.Column(_own.Values, map.Place)[lane] = map.Back(batch.Column(batch.Values, i)[lane]);
            }
        }

        _formulas.Score(_own);
        Copy(_own.Column(_own.Objective, 0), batch.Column(batch.Objective, 0), _units.ObjectiveScale);
        for (var j = 0; j < batch.RowCount; j++)
        {
            Copy(_own.Column(_own.Rows, j), batch.Column(batch.Rows, j), _units.RowScales[j]);
        }
    }

    private static void Copy(Span<double> from, Span<double> to, double factor)
    {
        from.CopyTo(to);
        Spans.Scale(to, factor);
    }

    private sealed record Units(ProblemLayout Layout, Map[] Maps, double ObjectiveScale, double[] RowScales);

    private sealed record Map(int Place, Variable Variable, double Scale, double Shift)
    {
        public Variable Moved => Variable with
        {
            Min = Math.Min(Forth(Variable.Min), Forth(Variable.Max)),
            Max = Math.Max(Forth(Variable.Min), Forth(Variable.Max)),
            Start = Scale * (Variable.Start + Shift),
            ArrayName = null,
        };

        // A bound comes back exactly, since some optima are feasible only on it.
        public double Back(double value) => value == Forth(Variable.Min) ? Variable.Min
            : value == Forth(Variable.Max) ? Variable.Max
            : Math.Clamp((value / Scale) - Shift, Variable.Min, Variable.Max);

        private double Forth(double value) => Scale * (value + Shift);
    }
}
