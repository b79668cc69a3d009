using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.BundleParameters.Cutting;

namespace Brink.Solvers.Local;

/// <summary>
/// Tangent planes of the cost and the rows, measured at several points. The highest plane of each function models it, kinks
/// included, as where an output is the greatest of many stresses. An equality has only its latest plane.
/// </summary>
internal sealed class CuttingPlaneModel(ScaledProblem problem, MeritFunction merit)
{
    private readonly int _n = problem.Box.Count;
    private readonly List<Plane> _planes = [];

    /// <summary>Takes newly measured gradients, and forgets the planes that have not been active for long.</summary>
    public void Add(QuadraticModel model)
    {
        _planes.ForEach(plane => plane.RoundsLeft--);
        _planes.RemoveAll(plane => plane.RoundsLeft < 0 || IsReplaced(plane, model.Gradients[plane.Function]));
        _planes.AddRange(model.Functions
            .Where(j => j < problem.Scoring.FirstMember && double.IsFinite(Spans.Norm(model.Gradients[j])))
            .Select(j => new Plane(j, model.Centre, model.Gradients[j], model.RoundingErrors[j])));
    }

    /// <summary>
    /// Forgets older planes that shaped the last step from further away than this, and says whether there were any.
    /// </summary>
    public bool DropBeyond(Evaluation centre, double distance)
    {
        var latest = _planes.LastOrDefault()?.Point;
        bool IsFar(Plane plane) => plane.Point != latest && centre.DistanceTo(plane.Point.X) > distance;
        return _planes.RemoveAll(plane => plane.IsActive && IsFar(plane)) > 0;
    }

    /// <summary>
    /// The step that minimises the modelled cost plus ½ u‖d‖², for the proximal weight u, with each row raised by its shift.
    /// It leaves the multipliers in the merit function, and gives null if the rows contradict each other.
    /// </summary>
    public TrialStep? Solve(Evaluation centre, TrustRegion region, double proximalWeight, double[] shifts)
    {
        // The last variable is the epigraph's: the change of cost, in units of its gradient.
        var slope = merit.Norms[0];
        var curvature = proximalWeight / slope;
        var program = QuadraticProgram.WithDiagonal(
            [.. Enumerable.Repeat(curvature, _n), EpigraphCurvature * curvature], _planes.Count, problem.Context.Effort);
        program.Linear[_n] = 1;
        region.Limit(centre.X, program.Lower, program.Upper);
        double[] norms = [.. _planes.Select((plane, k) => SetRow(program, k, centre, proximalWeight, shifts[plane.Function]))];
        if (!program.Solve())
        {
            return null;
        }

        var multipliers = new double[problem.FunctionCount];
        foreach (var (k, plane) in _planes.Index())
        {
            var multiplier = program.Multiplier(program.Size + k);
            plane.IsActive = multiplier != 0;
            plane.RoundsLeft = plane.IsActive ? _n + ExtraRounds : plane.RoundsLeft;
            multipliers[plane.Function] += plane.IsActive ? multiplier * slope / norms[k] : 0;
        }

        merit.TakeMultipliers(j => multipliers[j] * merit.Norms[j]);
        merit.UpdateWeights(isHeldBack: false);
        var change = slope * program.X[_n];
        return new(program.X[.._n], merit.Penalty(centre) - change) { CostChange = change };
    }

    // Writes a plane as a row of length 1, and gives the length that it had.
    private double SetRow(QuadraticProgram program, int k, Evaluation centre, double proximalWeight, double shift)
    {
        var plane = _planes[k];
        var j = plane.Function;
        var limit = program.Size + k;
        var row = program.Row(k);
        plane.Gradient.CopyTo(row);
        row[_n] = j == 0 ? -merit.Norms[0] : 0;
        var norm = Spans.Norm(row);
        if (norm == 0)
        {
            return 0;
        }

        Spans.Scale(row, 1 / norm);
        var value = j == 0 ? 0 : centre.Values[j] + shift;
        var margin = j == 0 ? 0 : plane.Rounding + (LeastMargin * norm);
        if (IsEquality(j))
        {
            var edge = Math.Max(0, (BandShare * problem.RowOf(j).Tolerance) - margin);
            program.Lower[limit] = (-edge - value) / norm;
            program.Upper[limit] = (edge - value) / norm;
        }
        else
        {
            var error = plane.LinearisationError(centre, proximalWeight * merit.Norms[j] / merit.Norms[0]);
            program.Upper[limit] = (error - margin - value) / norm;
        }

        return norm;
    }

    private bool IsEquality(int function) => function > 0 && problem.RowOf(function).Kind == ConstraintKind.Equality;

    private bool IsReplaced(Plane plane, double[] gradient) => IsEquality(plane.Function)
        || Spans.Norm([.. gradient.Zip(plane.Gradient, (now, before) => now - before)]) <= SamePiece * Spans.Norm(gradient);

    private sealed record Plane(int Function, Evaluation Point, double[] Gradient, double Rounding)
    {
        public int RoundsLeft { get; set; }

        public bool IsActive { get; set; }

        /// <summary>
        /// How far below the function it is taken to lie at the centre. Where the function is not convex, a distant plane may
        /// pass through or above it by chance, so the error is at least γ‖x − xₖ‖² (Kiwiel, 1985, Methods of Descent for
        /// Nondifferentiable Optimization).
        /// </summary>
        public double LinearisationError(Evaluation centre, double curvature)
        {
            double[] way = [.. centre.X.Zip(Point.X, (to, from) => to - from)];
            var gap = centre.Values[Function] - Point.Values[Function] - Spans.Dot(Gradient, way);
            return Math.Max(Math.Abs(gap), Locality * curvature * Spans.Dot(way, way));
        }
    }
}
