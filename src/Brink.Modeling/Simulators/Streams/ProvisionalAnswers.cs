using System.Collections.Concurrent;
using Brink.Problems;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>The answers of one process, which stand or fall together.</summary>
/// <param name="first">The number of its first evaluation.</param>
internal sealed class AnswerSeries(long first)
{
    public long First => first;

    public long Count { get; set; }

    /// <summary>As many of the latest as an audit needs, the oldest first.</summary>
    public Queue<AnsweredPoint> Latest { get; } = new();
}

/// <summary>
/// Answers that were paired with their points by their order alone. They are confirmed if their process has printed no
/// reply too many when its input ends. If it ends in another way, they are audited.
/// </summary>
internal sealed class ProvisionalAnswers(SimulatorPlan plan, ModelContext context)
{
    private readonly ConcurrentQueue<AnswerSeries> _uncounted = new();
    private volatile bool _isAuditable = true;
    private long _withdrawn;

    /// <summary>Gives the series, which is new if the process had none. The outputs are null if the point failed.</summary>
    public AnswerSeries Add(AnswerSeries? series, long number, Point point, double[]? outputs)
    {
        series ??= new(number);
        series.Count++;
        context.Ledger?.Add(series.First, number);
        AnsweredPoint? answered = outputs is null ? null : new([.. point.Variables], point.Seed, [.. outputs]);
        if (answered?.Repeats(series.Latest.LastOrDefault(), plan) == false)
        {
            series.Latest.Enqueue(answered);
        }

        if (series.Latest.Count > PairingAudit.PointsNeeded)
        {
            series.Latest.Dequeue();
        }

        return series;
    }

    /// <param name="series">The answers of a process that has ended.</param>
    /// <param name="hasSurplus">Whether it printed more replies than it was sent points.</param>
    /// <param name="isCounted">Whether it was heard to the end of its input.</param>
    public void End(AnswerSeries series, bool hasSurplus, bool isCounted)
    {
        if (hasSurplus)
        {
            Withdraw(series);
        }
        else if (isCounted || series.Count == 1)
        {
            context.Ledger?.Confirm(series.First);
        }
        else
        {
            _uncounted.Enqueue(series);
        }
    }

    /// <exception cref="AnswersWithdrawnException">Some were mispaired, or may have been.</exception>
    public async Task ReviewAsync(CancellationToken cancellation)
    {
        while (_uncounted.TryDequeue(out var series))
        {
            try
            {
                await AuditAsync(series, cancellation).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
            {
                _uncounted.Enqueue(series);
                throw;
            }
        }

        ThrowIfWithdrawn();
    }

    /// <inheritdoc cref="ReviewAsync"/>
    public void Close()
    {
        ThrowIfWithdrawn();
        if (!_uncounted.IsEmpty)
        {
            context.Warn?.Invoke(PairingAudit.Unconfirmed(_uncounted.Sum(series => series.Count)));
        }
    }

    private async Task AuditAsync(AnswerSeries series, CancellationToken cancellation)
    {
        var pairing = _isAuditable
            ? await PairingAudit.RunAsync(plan, [.. series.Latest], context.IsNoisy, cancellation).ConfigureAwait(false)
            : Pairing.Unknown;
        if (pairing == Pairing.Shifted)
        {
            Withdraw(series);
            return;
        }

        // One simulator that does not repeat its answers is enough to know that further audits would be wasted.
        if (pairing == Pairing.Unknown && _isAuditable)
        {
            _isAuditable = false;
            context.Warn?.Invoke(PairingAudit.Inconclusive);
        }

        context.Ledger?.Confirm(series.First);
    }

    private void Withdraw(AnswerSeries series)
    {
        Interlocked.Add(ref _withdrawn, series.Count);
        context.Ledger?.Withdraw(series.First);
    }

    private void ThrowIfWithdrawn()
    {
        if (Interlocked.Read(ref _withdrawn) is > 0 and var count)
        {
            throw new AnswersWithdrawnException(PairingAudit.Withdrawn(count));
        }
    }
}
