using Brink.Searching;
using static Brink.Solvers.Local.DifferenceParameters.Keeping;

namespace Brink.Solvers.Local;

/// <summary>Keeps the gradients that describe a fit's best point best, so that its standard errors cost no evaluation.</summary>
internal sealed class NearestSlopes
{
    public Slopes? Kept { get; private set; }

    /// <summary>Takes each measuring of gradients.</summary>
    public void Offer(ScaledProblem problem, QuadraticModel model, NoiseEstimator noise)
    {
        if (!model.HasSquares || problem.Context.Structure?.Squares is null || problem.Best is not { } best)
        {
            return;
        }

        // Gradients change by about their own length over one unit.
        double ErrorAtBest(Evaluation point, double error) => error + problem.Box.ToUnit(point).DistanceTo(best.X);
        var error = Math.Max(noise.IsCentral ? CentralError : ForwardError, ErrorInRootLengths * Math.Sqrt(noise.Length));
        if (Kept is null || ErrorAtBest(model.Centre, error) <= ErrorAtBest(Kept.Point, Kept.Error))
        {
            Kept = new(problem.Scoring, problem.Box, model.Centre, model.CopyGradients(), error);
        }
    }
}
