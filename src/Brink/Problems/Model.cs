namespace Brink.Problems;

/// <summary>Where a problem's outputs come from.</summary>
internal abstract record Model
{
    /// <summary>A delegate that blocks until its point is done.</summary>
    public sealed record Blocking(Action<Point, Outputs> Compute) : Model;

    /// <summary>A delegate over many points.</summary>
    public sealed record Batched(Action<PointBatch> Compute) : Model;

    /// <summary>Something that is opened for each run.</summary>
    /// <param name="Open">Makes the run's own instance.</param>
    /// <param name="IsCostly">Whether each point starts a program, which lowers the default budget.</param>
    public record Opened(Func<ModelContext, IPointModel> Open, bool IsCostly) : Model
    {
        /// <summary>Whether it is a simulator. Unlike <see cref="IsCostly"/>, this is the same on a cluster.</summary>
        public virtual bool IsProgram => false;
    }
}
