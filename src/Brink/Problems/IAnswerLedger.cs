namespace Brink.Problems;

/// <summary>
/// Remembers which stored answers a model cannot vouch for yet. They come in series that stand or fall together.
/// Any thread may call it.
/// </summary>
internal interface IAnswerLedger
{
    /// <summary>Called before the evaluation is stored. A series goes by the number of its first evaluation.</summary>
    void Add(long series, long number);

    void Confirm(long series);

    void Withdraw(long series);
}

/// <summary>
/// Answers that a model has given may be wrong, so the best point cannot be reported. Disposing the model throws it, even
/// if an evaluation has already.
/// </summary>
internal sealed class AnswersWithdrawnException(string message) : Exception(message);
