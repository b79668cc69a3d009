using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Composing;

namespace Brink.Solvers.Local;

/// <summary>
/// Puts the composed functions into a step's quadratic program. Each kink gets a variable that lies above all of its sides, and
/// squares add the Gauss–Newton matrix 2 Σ w ∇r ∇rᵀ (Nocedal and Wright, 2006, section 10.3).
/// </summary>
internal sealed class Epigraph
{
    private readonly QuadraticModel _model;
    private readonly int _n;
    private readonly int _firstSide;

    // A kink's variable is its change over its steepest side's slope, so that it is as long as a step.
    private readonly double[] _units;
    private readonly double[] _sideNorms;
    private readonly double[] _sideShifts;
    private readonly double[] _costGradient;

    public Epigraph(ScaledProblem problem, QuadraticModel model, IReadOnlyList<Branch>? branches)
    {
        _model = model;
        _n = problem.Box.Count;
        _firstSide = problem.Scoring.FirstMember - 1;
        _costGradient = new double[_n];
        Pieces = model.Pieces.Passed.Count == 0 && branches is null ? model.Pieces
            : new(problem.Scoring, model.Centre, NearestKinks(problem), branches);
        _units = new double[Pieces.KinkCount];
        _sideNorms = new double[Pieces.Sides.Count];
        _sideShifts = new double[Pieces.Sides.Count];
    }

    public PiecewiseModel Pieces { get; }

    /// <summary>How much a function's linear model is raised by taking other branches than the present ones.</summary>
    public double OffsetOf(int function) => Pieces.Forms.TryGetValue(function, out var form) ? form.Offset : 0;

    /// <summary>Writes the composed rows, the sides and the linear term, and gives the merit their lengths.</summary>
    public void Write(QuadraticProgram program, MeritFunction merit)
    {
        // A side holds only kinks that come after its own.
        for (var k = Pieces.Sides.Count - 1; k >= 0; k--)
        {
            var (kink, form) = Pieces.Sides[k];
            _units[kink] = Math.Max(_units[kink], Write(form, program.Row(_firstSide + k)));
        }

        for (var k = 0; k < Pieces.Sides.Count; k++)
        {
            var kink = Pieces.Sides[k].Kink;
            var row = program.Row(_firstSide + k);
            row[_n + kink] = -_units[kink];
            _sideNorms[k] = Spans.Norm(row);
            Spans.Scale(row, _sideNorms[k] > 0 ? 1 / _sideNorms[k] : 0);
        }

        foreach (var (j, form) in Pieces.Forms)
        {
            var row = j == 0 ? program.Linear : program.Row(j - 1);
            merit.Norms[j] = Write(form, row) is var norm && double.IsFinite(norm) ? norm : 0;
            Spans.Scale(row, j == 0 ? 1 : merit.Norms[j] > 0 ? 1 / merit.Norms[j] : 0);
        }

        program.Linear.AsSpan(0, _n).CopyTo(_costGradient);
        program.Lower.AsSpan(_n, Pieces.KinkCount).Fill(double.NegativeInfinity);
        program.Upper.AsSpan(_n, Pieces.KinkCount).Fill(double.PositiveInfinity);
        SetSideLimits(program);
    }

    public void AddGaussNewton(SymmetricMatrix matrix) =>
        Pieces.Squares.ForEach(square => matrix.AddOuter(2 * square.Weight, _model.Gradients[square.Function]));

    /// <summary>
    /// Shifts the sides and the residuals by their curvature along a move. For residuals that is geodesic acceleration (Transtrum
    /// and Sethna, 2012, "Improvements to the Levenberg-Marquardt algorithm"). Gives the largest change, as a distance.
    /// </summary>
    public double Bend(QuadraticProgram program, double[] move)
    {
        var change = 0.0;
        for (var k = 0; k < Pieces.Sides.Count; k++)
        {
            var shift = Pieces.Sides[k].Form.Sum(j => _model.QuadraticTerm(j, move));
            change = Math.Max(change, _sideNorms[k] > 0 ? Math.Abs(shift - _sideShifts[k]) / _sideNorms[k] : 0);
            _sideShifts[k] = shift;
        }

        SetSideLimits(program);
        var linear = program.Linear.AsSpan(0, _n);
        _costGradient.CopyTo(linear);
        foreach (var (j, weight) in Pieces.Squares)
        {
            var shift = _model.QuadraticTerm(j, move);
            change = shift == 0 ? change : double.PositiveInfinity;
            Spans.AddScaled(linear, 2 * weight * shift, _model.Gradients[j]);
        }

        return change;
    }

    /// <summary>Each measured function's weight in the Lagrangian, by a solved program or else by the present branches.</summary>
    public double[] Weights(double[] multipliers, QuadraticProgram? solved)
    {
        double[] weights = [.. multipliers];
        foreach (var (j, form) in (solved is null ? _model.Pieces : Pieces).Forms)
        {
            weights[j] = 0;
            form.AddWeights(weights, multipliers[j]);
        }

        for (var k = 0; solved is not null && k < _sideNorms.Length; k++)
        {
            var multiplier = solved.Multiplier(solved.Size + _firstSide + k);
            Pieces.Sides[k].Form.AddWeights(weights, multiplier == 0 ? 0 : multiplier / _sideNorms[k]);
        }

        return weights;
    }

    private double Write(LinearForm form, Span<double> row)
    {
        row.Clear();
        form.WriteGradient(_model.Gradients, row[.._n]);
        foreach (var (kink, weight) in form.Kinks)
        {
            row[_n + kink] += weight * _units[kink];
        }

        return Spans.Norm(row);
    }

    private void SetSideLimits(QuadraticProgram program)
    {
        for (var k = 0; k < Pieces.Sides.Count; k++)
        {
            var form = Pieces.Sides[k].Form;
            var limit = program.Size + _firstSide + k;
            program.Lower[limit] = double.NegativeInfinity;
            program.Upper[limit] = _sideNorms[k] > 0 ? -(form.Offset + _sideShifts[k]) / _sideNorms[k] : double.PositiveInfinity;
        }
    }

    // Each kink enlarges the program, so of very many only the nearest are kept.
    private Func<Piece.Extreme, bool> NearestKinks(ScaledProblem problem)
    {
        var isLagging = problem.Best?.Gains(_model.Centre, LaggingShare) == true;
        var left = _n + (isLagging ? ExtraLaggingKinks : ExtraKinks);
        if (_model.Pieces.Passed.Count <= left)
        {
            return _ => left-- > 0;
        }

        var pieces = new PiecewiseModel(problem.Scoring, _model.Centre);
        double Distance(Branch present, int other)
        {
            var difference = pieces.Difference(present, other);
            difference.WriteGradient(_model.Gradients, _costGradient);
            return other == present.Index ? double.PositiveInfinity
                : Math.Abs(difference.Offset) / Math.Max(Spans.Norm(_costGradient), double.Epsilon);
        }

        return _model.Pieces.Passed.OrderBy(kink => kink.Extreme.Branches.Select((_, k) => Distance(kink, k)).Min())
            .Take(left).Select(kink => kink.Extreme).ToHashSet().Contains;
    }
}
