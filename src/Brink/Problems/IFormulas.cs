namespace Brink.Problems;

/// <summary>
/// Compiled formulas for the objective and the constraints, which work on all lanes of a batch at once. They have no side
/// effects, so they may compute lanes that nobody asked for, up to <see cref="Batch.PaddedCount"/>. One thread at a time
/// uses an instance.
/// </summary>
internal interface IFormulas
{
    /// <summary>Whether they are the user's own. A disguise stands for part of a model, which no solver may call.</summary>
    bool AreKnown => true;

    /// <summary>Fills the hard constraints' rows from <see cref="Batch.Values"/>.</summary>
    void Screen(Batch batch);

    /// <summary>
    /// Fills <see cref="Batch.Objective"/> and all other rows from <see cref="Batch.Values"/> and <see cref="Batch.Outputs"/>.
    /// </summary>
    void Score(Batch batch);
}
