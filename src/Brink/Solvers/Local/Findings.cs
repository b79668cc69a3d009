using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Descending;

namespace Brink.Solvers.Local;

/// <summary>How the descents to the best point have ended, which tells the other parts what kind of problem this is.</summary>
internal sealed class Findings(ScaledProblem problem, Workspaces workspaces)
{
    private Evaluation? _learntAt;
    private bool _isAtVertex;
    private bool _isOnKink;
    private bool _hasSeenNoSlope;

    public bool IsNoisy => workspaces.HaveNoise;

    /// <inheritdoc cref="NoiseEstimator.Length"/>
    public double NoiseLength => workspaces.NoiseLength;

    /// <summary>Whether there is more noise than seven printed digits cause.</summary>
    public bool HasStrongNoise => NoiseLength > FaintNoiseLength;

    /// <summary>How the last descent that reached the best point ended.</summary>
    public Ending? EndingAtBest { get; private set; }

    /// <summary>The box of that descent.</summary>
    public UnitBox BoxAtBest { get; private set; } = problem.Box;

    /// <summary>From the last descent that converged soundly at the best point of its time.</summary>
    public ShadowPrices? Prices { get; private set; }

    /// <inheritdoc cref="ISolver.FitSlopes"/>
    public Slopes? FitSlopes => workspaces.Slopes.Kept;

    /// <summary>
    /// Whether gradients may have missed better points nearby. Under strong noise they can be trusted only at a vertex.
    /// </summary>
    public bool MayHaveStoppedShort => HasStrongNoise ? !_isAtVertex : EndingAtBest == Ending.Stalled;

    /// <summary>Whether the descent to a feasible best point stalled for no known reason, or saw no slope at all.</summary>
    public bool IsInDoubt => !IsNoisy && problem.Box.HasReals && problem.Best is { IsFeasible: true }
        && (EndingAtBest == Ending.Stalled || _hasSeenNoSlope);

    /// <summary>Whether verdicts or failures, which have no gradients, stand between the best point and a better one.</summary>
    public bool IsBlocked => EndingAtBest == Ending.Blocked
        || (problem.Best is not { IsUsable: true } && problem.Context.Evaluations > EvaluationsToBeBlocked)
        || (EndingAtBest != Ending.Converged && problem.Context.VerdictRows.Length > 0);

    public void Take(SqpSearch search)
    {
        if (!Take(search.Best, search.Box, search.Ending, search.Workspace.IsPrecise))
        {
            return;
        }

        _isAtVertex = search.IsAtVertex;
        _isOnKink = search.HasMetKink || (_isOnKink && search.Workspace.IsPrecise);
        _hasSeenNoSlope = search.Merit.Norms[0] == 0;
        if (search.Ending == Ending.Converged && !_isOnKink && !IsNoisy && !search.Workspace.Noise.IsPresent
            && search.Merit.HasSoundMultipliers(search.Model, search.Box))
        {
            var prices = problem.Scoring.RowPrices(search.Merit.Multipliers);
            Prices = new(search.Box, search.Best, prices, search.Model.RoundingErrors[0]);
        }
    }

    /// <summary>Takes any descent's end. False if that says nothing about the best point.</summary>
    public bool Take(Evaluation end, UnitBox box, Ending ending, bool isPrecise)
    {
        // In a corner of failures no difference can be taken, so a precise descent sees no slope and seems to converge.
        if (ending.IsAbandoned() || !problem.IsLeading(end) || (isPrecise && IsBlocked))
        {
            return false;
        }

        EndingAtBest = ending;
        BoxAtBest = box;

        // A box that has gained nothing has not shown that it fits better.
        if (!isPrecise && (_learntAt is null || end.Gains(_learntAt, TellingGain)))
        {
            _learntAt = end;
            problem.Scale.Learn(end, box);
        }

        return true;
    }
}
