using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// Tangent planes of the cost and the rows, measured at several points. The highest plane of each function models it, kinks
/// included, as where an output is the greatest of many stresses. An equality has only its latest plane.
/// </summary>
internal sealed class CuttingPlaneModel(ScaledProblem problem, MeritFunction merit)
{
    // Planes whose slopes differ by less than this share belong to one smooth piece, and the newer serves for both.
    private const double SamePiece = 0.01;

    private readonly int _n = problem.Box.Count;
    private readonly List<Plane> _planes = [];

    /// <summary>Takes newly measured slopes, and forgets the planes that have had no say, or none for long.</summary>
    public void Add(QuadraticModel model)
    {
        _planes.ForEach(plane => plane.RoundsLeft--);
        _planes.RemoveAll(plane => plane.RoundsLeft < 0 || IsReplaced(plane, model.Gradients[plane.Function]));
        _planes.AddRange(model.Functions.Where(j => double.IsFinite(Spans.Norm(model.Gradients[j])))
            .Select(j => new Plane(j, model.Centre, model.Gradients[j], model.Rounding[j])));
    }

    /// <summary>
    /// Forgets older planes that shaped the last plan from further away than this, and says whether there were any.
    /// </summary>
    public bool DropBeyond(Evaluation centre, double distance)
    {
        var latest = _planes.LastOrDefault()?.Point;
        bool IsFar(Plane plane) => plane.Point != latest && centre.DistanceTo(plane.Point.X) > distance;
        return _planes.RemoveAll(plane => plane.Binds && IsFar(plane)) > 0;
    }

    /// <summary>
    /// The step that minimises the modelled cost plus ½ × stiffness × its squared length, with each row raised by its shift.
    /// It leaves the multipliers in the merit function, and gives null if the rows contradict each other.
    /// </summary>
    public TrialStep? Plan(Evaluation centre, TrustRegion region, double stiffness, double[] shifts)
    {
        // The last variable is the change of cost, in units of its slope. The method needs it to have a little curvature.
        var (slope, curvature) = (merit.Norms[0], stiffness / merit.Norms[0]);
        var program = QuadraticProgram.WithDiagonal([.. Enumerable.Repeat(curvature, _n), 0.01 * curvature], _planes.Count);
        program.Linear[_n] = 1;
        region.Limit(centre.X, program.Lower, program.Upper);
        double[] norms = [.. _planes.Select((plane, k) => SetRow(program, k, centre, stiffness, shifts[plane.Function]))];
        if (!program.Solve())
        {
            return null;
        }

        var multipliers = new double[problem.FunctionCount];
        foreach (var (k, plane) in _planes.Index())
        {
            var multiplier = program.Multiplier(program.Size + k);
            (plane.Binds, plane.RoundsLeft) = (multiplier != 0, multiplier != 0 ? _n + 3 : plane.RoundsLeft);
            multipliers[plane.Function] += plane.Binds ? multiplier * slope / norms[k] : 0;
        }

        merit.TakeMultipliers(j => multipliers[j] * merit.Norms[j]);
        merit.Reweigh();
        var change = slope * program.X[_n];
        return new(program.X[.._n], merit.Penalty(centre) - change) { CostChange = change };
    }

    // Writes a plane as a row of length 1, and gives the length that it had.
    private double SetRow(QuadraticProgram program, int k, Evaluation centre, double stiffness, double shift)
    {
        var (plane, j, limit) = (_planes[k], _planes[k].Function, program.Size + k);
        var row = program.Row(k);
        plane.Slopes.CopyTo(row);
        row[_n] = j == 0 ? -merit.Norms[0] : 0;
        var norm = Spans.Norm(row);
        if (norm == 0)
        {
            return 0;
        }

        Spans.Scale(row, 1 / norm);
        var (value, margin) = j == 0 ? (0, 0) : (centre.Values[j] + shift, plane.Rounding + (1e-13 * norm));
        if (IsEquality(j))
        {
            var edge = Math.Max(0, (0.999 * problem.Rows[j - 1].Tolerance) - margin);
            (program.Lower[limit], program.Upper[limit]) = ((-edge - value) / norm, (edge - value) / norm);
        }
        else
        {
            program.Upper[limit] = (plane.Gap(centre, stiffness * merit.Norms[j] / merit.Norms[0]) - margin - value) / norm;
        }

        return norm;
    }

    private bool IsEquality(int function) => function > 0 && problem.Rows[function - 1].Kind == ConstraintKind.Equality;

    private bool IsReplaced(Plane plane, double[] slopes) => IsEquality(plane.Function)
        || Spans.Norm([.. slopes.Zip(plane.Slopes, (now, before) => now - before)]) <= SamePiece * Spans.Norm(slopes);

    private sealed record Plane(int Function, Evaluation Point, double[] Slopes, double Rounding)
    {
        public int RoundsLeft { get; set; }

        public bool Binds { get; set; }

        /// <summary>
        /// How far below the function it is taken to lie at the centre. Where the function is not convex, a distant plane may
        /// pass through or above it by chance, so the gap grows with the distance (Kiwiel).
        /// </summary>
        public double Gap(Evaluation centre, double curvature)
        {
            double[] way = [.. centre.X.Zip(Point.X, (to, from) => to - from)];
            var gap = centre.Values[Function] - Point.Values[Function] - Spans.Dot(Slopes, way);
            return Math.Max(Math.Abs(gap), 0.03 * curvature * Spans.Dot(way, way));
        }
    }
}
