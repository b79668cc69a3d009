using Brink.Searching;

namespace Brink.Solvers.Noisy;

/// <summary>A point that may become the result. More evaluations make it better known, and may move it.</summary>
internal interface IContender
{
    double[] Coordinates { get; }

    /// <summary>The expected cost; infinite if unknown.</summary>
    double Cost { get; }

    /// <summary>Minus the logarithm of the chance that so many replicates would confirm it, or a measure like that.</summary>
    double Doubt(long replicates);

    /// <summary>Spends evaluations until the run has had so many.</summary>
    Work Advance(long until, Stage stage);

    /// <summary>Takes the replicates of a confirmation that has been given up or completed.</summary>
    void Learn(Evaluation[] replicates);

    /// <summary>Makes its last move before a confirmation by so many replicates.</summary>
    Work Settle(long replicates);
}
