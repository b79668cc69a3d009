using Brink.Problems;
using Brink.Searching;

namespace Brink.Judging;

/// <summary>
/// Decides whether a model is random, and then what a run reports: no longer its best draw, but a point that the search has
/// nominated, with the means of its fresh replicates. A run and its file both give their evaluations to one of these.
/// </summary>
/// <param name="layout">The problem.</param>
/// <param name="best">Where the reported point goes.</param>
/// <param name="scales">The rows' usual sizes.</param>
/// <param name="isNoisy">Whether the user has said that the model is random.</param>
internal sealed class Confirmation(ProblemLayout layout, Incumbent best, RowScales scales, bool isNoisy)
{
    // Threads that sum in any order cause smaller differences, which no search needs to average.
    private const double LeastNoise = 1e-7;

    // A short confirmation needs wide margins, so its point is no better than that of a far longer one.
    private const double LeastReplicateShare = 0.4;

    private readonly List<Estimate> _finals = [];
    private double[]? _firstRepeat;
    private Estimate? _latest;
    private Estimate? _confirmed;
    private bool _hasEnded;

    public bool IsNoisy => isNoisy || IsRepeatable == false || _latest is not null;

    /// <summary>What repeating a point has shown; null if none was.</summary>
    public bool? IsRepeatable { get; private set; }

    /// <summary>The latest nominee, unless only an earlier final one is confirmed; null before any.</summary>
    public Estimate? Reported { get; private set; }

    /// <summary>With several objectives, every point on which a search has ended.</summary>
    public IReadOnlyList<Estimate> Finals => _finals;

    /// <summary>Whether the reported point may be called feasible, as far as noise is concerned.</summary>
    public bool Vouches => !IsNoisy || (Reported?.IsConfirmed ?? layout.Rows.Skip(layout.ObjectiveRows).All(row => row.Hard));

    private bool LatestSupersedes => _latest is { IsFinal: true, IsConfirmed: true }
        && _latest.Replicates >= LeastReplicateShare * (_confirmed?.Replicates ?? 0);

    /// <summary>Takes each judged evaluation in order.</summary>
    public void Take(Batch batch, int lane, string? purpose, long number)
    {
        if (purpose == Replication.Repeat && batch.Fates[lane] == Fate.Evaluated)
        {
            Compare([batch.Cost[lane], .. batch.Lane(batch.Rows, lane)]);
        }

        if (purpose is not (Replication.Centre or Replication.Confirm))
        {
            _hasEnded = true;
            return;
        }

        // Once the search has gone on, its choice of this point may rest on the earlier replicates.
        var isFinal = purpose == Replication.Confirm;
        if (_latest is null || _hasEnded || _latest.IsFinal != isFinal
            || !_latest.Variables.AsSpan().SequenceEqual(batch.Lane(batch.Values, lane)))
        {
            _confirmed = LatestSupersedes ? _latest : _confirmed;
            _latest = new(layout, batch, lane, number, isFinal);
            _finals.AddRange(isFinal && layout.ObjectiveRows > 0 ? [_latest] : []);
            _hasEnded = false;
        }

        _latest.Add(batch, lane);
        Reported = _confirmed is null || LatestSupersedes ? _latest : _confirmed;
        best.Take(Reported, number);
    }

    private void Compare(double[] values)
    {
        bool Agrees(int k) => values[k].Equals(_firstRepeat[k]) || Math.Abs(values[k] - _firstRepeat[k])
            <= LeastNoise * Math.Max(Math.Abs(values[k]), k == 0 ? 0 : scales.Of(k - 1));
        IsRepeatable = _firstRepeat is null ? IsRepeatable : Enumerable.Range(0, values.Length).All(Agrees);
        _firstRepeat = _firstRepeat is null ? values : null;
    }
}
