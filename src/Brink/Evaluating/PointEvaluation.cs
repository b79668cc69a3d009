using System.Runtime.ExceptionServices;
using Brink.Evaluating;

namespace Brink;

/// <summary>Evaluates points of your own choosing, with no search. An exception of the model is passed on as it is.</summary>
public static class PointEvaluation
{
    /// <summary>Evaluates one point, even off a grid or outside the bounds, but not where it breaks a hard constraint.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="point">
    /// A value for each of <see cref="Problem.Variables"/>, such as <see cref="Result.Variables"/>. A choice is its label's
    /// place, from 1.
    /// </param>
    /// <param name="options">Repeats and tolerances.</param>
    /// <param name="cancellationToken">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The point or the options do not fit the problem.</exception>
    public static EvaluatedPoint Evaluate(this Problem problem, IReadOnlyList<double> point, EvaluateOptions? options = null,
        CancellationToken cancellationToken = default) => problem.EvaluateAll([point], options, cancellationToken)[0];

    /// <summary>As <see cref="Evaluate"/> for several points, which share the workers and get the same draws.</summary>
    /// <exception cref="InvalidInputException">A point or the options do not fit the problem.</exception>
    public static IReadOnlyList<EvaluatedPoint> EvaluateAll(this Problem problem, IEnumerable<IReadOnlyList<double>> points,
        EvaluateOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(points);
        var sampleSet = new SampleSet(problem, points, options ?? new());
        _ = sampleSet.Run(warn: null, progress: null, cancellationToken).LongCount();
        if (sampleSet.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return sampleSet.Points;
    }
}
