using Brink.Numerics;

namespace Brink.Results;

/// <summary>
/// Finds (JᵀJ)⁻¹ within the directions that the active constraints leave free, by Gram–Schmidt with pivoting (Björck, Numerical
/// Methods for Least Squares Problems, 1996, section 2.4). It is Σ d dᵀ over directions d whose images Jd are orthonormal. A
/// direction whose image vanishes is one along which the data say nothing.
/// </summary>
internal sealed class FitCovariance
{
    private readonly List<Direction> _directions;

    /// <param name="columns">For each coordinate, the residuals' derivatives; null if it is held fixed.</param>
    /// <param name="normals">The gradients of the active constraints.</param>
    /// <param name="tolerance">The relative error of all those.</param>
    public FitCovariance(double[]?[] columns, IEnumerable<double[]> normals, double tolerance)
    {
        Lengths = Array.ConvertAll(columns, column => column is null ? 0 : Spans.Norm(column));
        _directions = [.. Enumerable.Range(0, columns.Length).Where(i => columns[i] is not null).Select(i =>
            new Direction([.. columns.Select((_, k) => k == i ? 1.0 : 0)], columns[i]!))];
        foreach (var normal in normals)
        {
            Hold(normal, tolerance);
        }

        // Where a column is only rounding error, its own length must not make it count.
        var least = tolerance * tolerance * Lengths.Max();
        double Independence(Direction d) =>
            Spans.Norm(d.Image) / (least + d.Move.Select((x, i) => Math.Abs(x) * Lengths[i]).Max());
        while (_directions.MaxBy(Independence) is { } next && Independence(next) > tolerance)
        {
            _directions.Remove(next);
            next.Scale(1 / Spans.Norm(next.Image));
            _directions.ForEach(other => other.Add(-Spans.Dot(other.Image, next.Image), next));
            Determined.Add(next.Move);
        }
    }

    /// <summary>The length of each coordinate's column.</summary>
    public double[] Lengths { get; }

    public List<double[]> Determined { get; } = [];

    public IEnumerable<double[]> Undetermined => _directions.Select(direction => direction.Move);

    // One direction is given up, to keep the others on the constraint.
    private void Hold(double[] normal, double tolerance)
    {
        double Cosine(Direction d) => Math.Abs(Spans.Dot(d.Move, normal)) / (Spans.Norm(d.Move) * Spans.Norm(normal));
        if (_directions.MaxBy(Cosine) is { } pivot && Cosine(pivot) > tolerance)
        {
            _directions.Remove(pivot);
            _directions.ForEach(other => other.Add(-Spans.Dot(other.Move, normal) / Spans.Dot(pivot.Move, normal), pivot));
        }
    }

    private sealed class Direction(double[] move, double[] image)
    {
        public double[] Move => move;

        public double[] Image => image;

        public void Scale(double factor)
        {
            Spans.Scale(move, factor);
            Spans.Scale(image, factor);
        }

        public void Add(double factor, Direction other)
        {
            Spans.AddScaled(move, factor, other.Move);
            Spans.AddScaled(image, factor, other.Image);
        }
    }
}
