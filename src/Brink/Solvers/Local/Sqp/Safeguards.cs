using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>Where a descent must not go whatever its merit says, and how it retreats from points that it cannot use.</summary>
internal sealed class Safeguards(SqpWorkspace workspace, TrustRegion region)
{
    // The merit's weights change from step to step, so steps on a grid could go round in a circle.
    private readonly List<Evaluation> _left = [];
    private Funnel? _funnel;

    public FlatViolations Flats { get; } = new(workspace.Problem);

    public bool Admits(Evaluation trial) =>
        _funnel?.Admits(trial) != false && !Flats.IsOnPlateau(trial) && !_left.Exists(point => point.X.SequenceEqual(trial.X));

    public void TakeGradients(QuadraticModel model) => _funnel ??= model.Centre.IsUsable
        ? new(workspace.Problem.Rows, model.Centre, Array.ConvertAll(model.Gradients, gradient => Spans.Norm(gradient)))
        : null;

    /// <summary>Call it before the model moves.</summary>
    public void Leave(QuadraticModel model)
    {
        Flats.Remember(model);
        if (region.MovesIntegers)
        {
            _left.Add(model.Centre);
        }
    }

    public void Retreat(QuadraticModel model, TrialStep step, Evaluation trial, SqpProgress progress)
    {
        if (trial.IsForbidden)
        {
            // The hard rows are known there, and correcting the step for them costs no evaluation.
            model.Interpolate(trial, workspace.Noise);
            region.AfterForbidden(step, progress.Rejections);
            progress.Rejected(step, ratio: 0);
        }
        else if (!region.TryAvoidingBounds(model.Centre.X, trial.X))
        {
            region.AfterFailure(step);
            progress.Failed();
        }
    }
}
