using Brink.Problems;

namespace Brink.Evolution;

/// <summary>Where the strategy's points come from at some stage of a run, and where their answers go.</summary>
internal interface IPointSource
{
    /// <summary>How many more evaluations are sure to be needed.</summary>
    int Needed { get; }

    /// <summary>
    /// Fills a batch so that at most the wanted number of points is evaluated, leaving a block's worth of lanes free.
    /// Returns false if it needs an answer first.
    /// </summary>
    bool Fill(Batch batch, int wanted);

    /// <summary>Takes back the oldest batch that it filled, now judged.</summary>
    void Take(Batch batch);
}
