using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters.Acquiring;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Each function's value where every output is 0, which is known anywhere. The surrogate models only what the outputs add: the
/// stress in stress ≤ allowed[material], and nothing in a formula without outputs.
/// </summary>
internal sealed class Baseline(SolverContext context, SurrogateRegion region)
{
    private readonly FreeScorer _scorer = context.NewFreeScorer(capacity: region.Count + 1);
    private readonly double[] _steps = new double[region.Count];
    private readonly double[] _offsets = new double[region.Count];

    /// <summary>NaN where a function has none.</summary>
    public double[] At(double[] coordinates)
    {
        _scorer.Score([coordinates]);
        return [.. Enumerable.Range(0, context.Rows.Length + 1).Select(function => _scorer[0, function])];
    }

    /// <summary>Moves to a point of the region. Between the values of an integer it interpolates.</summary>
    public void MoveTo(double[] u, bool needsGradients)
    {
        var x = region.Coordinates(u);
        List<double[]> points = [x];
        for (var i = 0; needsGradients && i < u.Length; i++)
        {
            var from = region.Snap(i, u[i]);
            var length = region.IsLabel[i] ? 0 : region.IsDiscrete(i) ? region.Grid(i) : DifferenceStep;
            _steps[i] = u[i] < from || from + length > 1 + (length / 2) ? -length : length;
            _offsets[i] = u[i] - from;
            double[] moved = [.. x];
            moved[i] = region.Coordinate(i, from + _steps[i]);
            points.Add(moved);
        }

        context.Effort.Spend(_scorer.Score(points));
    }

    /// <summary>A function's value at that point. Its gradient is written unless the span is empty.</summary>
    public double Read(int function, Span<double> gradient)
    {
        for (var i = 0; i < gradient.Length; i++)
        {
            var slope = (_scorer[i + 1, function] - _scorer[0, function]) / _steps[i];
            gradient[i] = double.IsFinite(slope) ? slope : 0;
        }

        return _scorer[0, function] + Spans.Dot(gradient, _offsets);
    }
}
