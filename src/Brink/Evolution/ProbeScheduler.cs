using Brink.Problems;

namespace Brink.Evolution;

/// <summary>
/// Runs the probe sequences of many children side by side, for handlers that evaluate several points for each child.
/// </summary>
internal sealed class ProbeScheduler(Breeder breeder, GenerationLoop generations, ProbingHandler handler, int mostAtOnce)
    : IPointSource
{
    private readonly OffspringBlock _block = breeder.NewBlock();
    private readonly List<Job> _running = [];
    private readonly Stack<Job> _idle = new();
    private int _nextLane = OffspringBlock.Size;
    private long _version;
    private bool _isWaiting;

    public int Needed => generations.OffspringPool.Needed;

    public bool Fill(Batch batch, int wanted)
    {
        if (_isWaiting)
        {
            return false;
        }

        batch.Count = 0;
        foreach (var job in _running)
        {
            Propose(job, batch);
        }

        (_nextLane, _version) = (_version == breeder.Version ? _nextLane : OffspringBlock.Size, breeder.Version);
        while (_running.Count < Math.Min(wanted, mostAtOnce) && batch.Count < batch.Stride)
        {
            DrawInto(batch);
        }

        return _isWaiting = true;
    }

    public void Take(Batch batch)
    {
        _isWaiting = false;
        generations.Watch(batch);
        var (going, done) = (0, 0);
        for (var i = 0; i < _running.Count; i++)
        {
            var job = _running[i];
            var outcome = job.ProbeSequence.Hear(batch, job.Lane);
            if (outcome == Outcome.GoesOn)
            {
                _running[going++] = job;
                continue;
            }

            _idle.Push(job);
            if (outcome == Outcome.Done && generations.IsBreeding)
            {
                Deliver(job, batch);
                done++;
            }
        }

        _running.RemoveRange(going, _running.Count - going);
        if (done > 0 || going < batch.Count)
        {
            generations.CountMisses(done > 0 ? 0 : batch.Count - going);
        }
    }

    private static void Propose(Job job, Batch batch) => batch.Write(batch.X, job.Lane = batch.Count++, job.ProbeSequence.Probe);

    private void DrawInto(Batch batch)
    {
        if (_nextLane == OffspringBlock.Size)
        {
            breeder.Draw(_block);
            _nextLane = 0;
        }

        var job = _idle.TryPop(out var idle) ? idle : new Job(handler.NewSequence(), new float[breeder.GeneCount]);
        _block.ReadPoint(_nextLane, job.ProbeSequence.Child);
        if ((_block.Inside >> _nextLane & 1) == 0)
        {
            // The gate rejects it, and counts it.
            batch.Write(batch.X, batch.Count++, job.ProbeSequence.Child);
            _idle.Push(job);
        }
        else
        {
            _block.ReadGenes(_nextLane, job.Genes);
            job.ProbeSequence.Begin();
            _running.Add(job);
            Propose(job, batch);
        }

        _nextLane++;
    }

    private void Deliver(Job job, Batch batch)
    {
        if (generations.OffspringPool.Admit(batch, job.Lane) is >= 0 and var child)
        {
            job.ProbeSequence.Child.CopyTo(generations.OffspringPool.Children.Point(child));
            job.Genes.CopyTo(generations.OffspringPool.Children.Genes(child));
        }

        generations.SelectIfComplete();
    }

    private sealed record Job(ProbeSequence ProbeSequence, float[] Genes)
    {
        public int Lane { get; set; }
    }
}
