using System.Runtime.ExceptionServices;
using Brink.Evaluating;

namespace Brink;

public sealed partial class Problem
{
    /// <summary>
    /// Evaluates one point of your own choosing, even off a grid or outside the bounds, but not where it breaks a hard
    /// constraint. An exception of the model is passed on as it is.
    /// </summary>
    /// <param name="point">
    /// A value for each of <see cref="Variables"/>, such as <see cref="Result.Variables"/>. A choice is its label's place,
    /// from 1.
    /// </param>
    /// <param name="options">Repeats and tolerances.</param>
    /// <param name="cancellationToken">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The point or the options do not fit the problem.</exception>
    public EvaluatedPoint Evaluate(
        IReadOnlyList<double> point, EvaluateOptions? options = null, CancellationToken cancellationToken = default) =>
        EvaluateAll([point], options, cancellationToken)[0];

    /// <summary>As <see cref="Evaluate"/> for several points, which share the workers and get the same draws.</summary>
    /// <exception cref="InvalidInputException">A point or the options do not fit the problem.</exception>
    public IReadOnlyList<EvaluatedPoint> EvaluateAll(
        IEnumerable<IReadOnlyList<double>> points, EvaluateOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        var sampleSet = new SampleSet(this, points, options ?? new());
        _ = sampleSet.Run(warn: null, progress: null, cancellationToken).LongCount();
        if (sampleSet.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return sampleSet.Points;
    }
}
