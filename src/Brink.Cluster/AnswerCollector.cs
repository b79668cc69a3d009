using System.Collections.Concurrent;
using System.Globalization;
using Temporalio.Api.WorkflowService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Brink.Cluster;

/// <summary>
/// Waits for any number of evaluations with a few long polls, of which a server allows only so many to a namespace. The oldest
/// evaluations get them, since the solver needs those first. The rest are found in the server's list of what has ended. That list
/// may lag or fail, which only delays an answer until it is among the oldest.
/// </summary>
internal sealed class AnswerCollector : IAsyncDisposable
{
    private const int LongPolls = 12;

    // A fetch returns at once, but the server counts it as a long poll.
    private const int Fetches = 4;
    private const int PageSize = 1000;
    private const int ListingsInACycle = 128;

    private static readonly TimeSpan ListInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestListing = TimeSpan.FromSeconds(10);

    // Entries do not reach the list in the order of their times, so listings overlap: every second one by twice this, every
    // fourth by four times this, and so on through a cycle. That finds late entries at little cost.
    private static readonly TimeSpan LeastOverlap = TimeSpan.FromSeconds(1);

    private readonly TemporalClient _client;
    private readonly string _queue;
    private readonly SemaphoreSlim _polls = new(LongPolls);
    private readonly SemaphoreSlim _fetches = new(Fetches);
    private readonly ConcurrentDictionary<string, CancellationTokenSource> _unpolled = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _listing;

    // By the server's clock, which may differ from ours.
    private DateTime? _latestEnd;

    public AnswerCollector(TemporalClient client, string queue)
    {
        _client = client;
        _queue = queue;
        _listing = KeepListingAsync();
    }

    /// <param name="id">The evaluation.</param>
    /// <param name="runId">The server's id for this start of it; null if it is known to have ended.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<Answer> CollectAsync(string id, string? runId, CancellationToken cancellation)
    {
        var turn = _polls;
        if (runId is null || !await WaitForPollAsync(runId, cancellation).ConfigureAwait(false))
        {
            turn = _fetches;
            await turn.WaitAsync(cancellation).ConfigureAwait(false);
        }

        try
        {
            return await _client.GetActivityHandle(id).GetResultAsync<Answer>(new() { CancellationToken = cancellation })
                .ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _listing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _polls.Dispose();
        _fetches.Dispose();
    }

    // True if it has got one of the long polls, and false if it has ended before that.
    private async Task<bool> WaitForPollAsync(string runId, CancellationToken cancellation)
    {
        // Left undisposed, since a listing may be about to cancel it. It holds no timer or link.
        var ended = _unpolled.GetOrAdd(runId, _ => new());
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, ended.Token);
        try
        {
            await _polls.WaitAsync(either.Token).ConfigureAwait(false);
            return true;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            _unpolled.TryRemove(runId, out _);
        }
    }

    private async Task KeepListingAsync()
    {
        for (var count = 1; ; count = (count % ListingsInACycle) + 1)
        {
            await Task.Delay(ListInterval, _stop.Token).ConfigureAwait(false);
            try
            {
                if (!_unpolled.IsEmpty)
                {
                    await ListEndedAsync(LeastOverlap * (1 << int.TrailingZeroCount(count))).ConfigureAwait(false);
                }
            }
            catch (Exception exception) when (exception is RpcException or RpcTimeoutOrCanceledException)
            {
                // The long polls report a server in trouble.
            }
        }
    }

    private async Task ListEndedAsync(TimeSpan overlap)
    {
        var call = new RpcOptions { CancellationToken = _stop.Token, Timeout = LongestListing, Retry = false };
        var since = _latestEnd - overlap;
        var request = new ListActivityExecutionsRequest
        {
            Namespace = _client.Options.Namespace,
            PageSize = PageSize,
            Query = $"TaskQueue = '{_queue}' AND ExecutionStatus != 'Running'"
                + (since is null ? "" : string.Create(CultureInfo.InvariantCulture, $" AND CloseTime > '{since:O}'")),
        };

        // The latest come first. At first one page will do, since the queue may have served long runs before.
        var latest = _latestEnd;
        do
        {
            var page = await _client.WorkflowService.ListActivityExecutionsAsync(request, call).ConfigureAwait(false);
            foreach (var entry in page.Executions)
            {
                latest = new[] { latest, entry.CloseTime?.ToDateTime() }.Max();
                if (_unpolled.TryGetValue(entry.RunId, out var ended))
                {
                    await ended.CancelAsync().ConfigureAwait(false);
                }
            }

            request.NextPageToken = page.NextPageToken;
        }
        while (since is not null && !request.NextPageToken.IsEmpty);
        _latestEnd = latest;
    }
}
