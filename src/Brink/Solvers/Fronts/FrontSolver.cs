using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Scheduling;
using static Brink.Solvers.Fronts.FrontParameters.Stopping;

namespace Brink.Solvers.Fronts;

/// <summary>
/// The default solver for several objectives. Its parts share one front, and the budget by stride scheduling: each has a share
/// that grows with the hypervolume that it has lately gained for an evaluation.
/// </summary>
internal sealed class FrontSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly SolverContext _context;
    private readonly WorkingFront _front;
    private readonly ModelledSteps? _modelled;
    private readonly GapDescents? _descents;
    private readonly Entry[] _entries;
    private readonly List<Work> _episodes = [];
    private bool _hasModelledEnds;
    private int _begun;
    private double _gainSinceProgress;
    private long _lastProgress;

    public FrontSolver(SolverContext context, AutoParts parts)
    {
        _context = context;
        _problem = new ScaledProblem(context);
        _front = new WorkingFront(_problem);
        IFrontPart?[] all =
        [
            _descents = parts.HasFlag(AutoParts.Local) ? new GapDescents(_problem, _front, parts) : null,
            _modelled = parts.HasFlag(AutoParts.Surrogate) ? new ModelledSteps(_problem, _front) : null,
            parts.HasFlag(AutoParts.Interpolation) ? new Interpolation(_problem, _front) : null,
            parts.HasFlag(AutoParts.Variation) ? new Variation(_problem, _front) : null,
            parts.HasFlag(AutoParts.Sweeps) ? new CoordinateSweeps(_problem, _front) : null,
            parts.HasFlag(AutoParts.Global) ? new GlobalSearches(_problem, _front, parts) : null,
        ];
        _entries = [.. all.OfType<IFrontPart>().Select(part => new Entry(part))];
    }

    public Status? Stop { get; private set; }

    public bool? IsOnPlateau => _front.Points.Count > 1 ? false : null;

    public bool SuspectsNoise => !_context.IsFormulasOnly && (_descents?.SuspectsNoise == true
        || (_context.Evaluations >= Auto.AutoParameters.Stopping.EvaluationsBeforeRepeat && _context.HasSimulator));

    /// <summary>The archive has these points already.</summary>
    public void Learn(Batch batch) => _front.Update();

    public Batch? Ask()
    {
        while (!_problem.Requests.HasNext)
        {
            // Throws what an episode threw.
            _episodes.ForEach(episode => episode.GetResult());
            _episodes.RemoveAll(episode => episode.IsCompleted);
            if (HasStoppedGrowing())
            {
                Stop = _episodes.Count == 0 ? Status.Converged : null;
                return null;
            }

            if (Next() is not { } entry)
            {
                return null;
            }

            Think(entry, () => _episodes.Add(Run(entry)));
        }

        return _problem.Requests.Next();
    }

    public void Tell(Batch batch)
    {
        var gain = _front.Update();
        var entry = Array.Find(_entries, each => each.Part.Name == batch.Part)!;
        entry.Charge(gain, Episode.CostOf(batch), Memory);
        _gainSinceProgress += gain;
        if (_gainSinceProgress > TellingGain * (_front.IsThinned ? ThinnedFactor : 1) / Willingness)
        {
            _gainSinceProgress = 0;
            _lastProgress = _context.Evaluations;
        }

        Think(entry, _problem.Requests.Answer);
    }

    // Where evaluations are cheap, a part also pays for its arithmetic.
    private void Think(Entry entry, Action action)
    {
        var before = _context.Effort.Operations;
        action();
        var spent = _context.IsCostly ? 0 : (_context.Effort.Operations - before) / OperationsAnEvaluation;
        entry.Charge(gain: 0, spent, Memory);
    }

    private double Memory => Math.Max(LeastMemory, MemoryShare * _context.Evaluations);

    private double Willingness => _context.HasDefaultBudget ? 1 : GivenBudgetFactor;

    private bool HasStoppedGrowing() =>
        _context.Evaluations > (2 * _lastProgress) + (Patience * Willingness * (_problem.Box.Count + 2));

    // The ends come first, or the other parts would polish a sliver of the front. The surrogate looks for them in its own way.
    private IFrontPart? Leader()
    {
        if (_modelled is { Leads: true })
        {
            _hasModelledEnds = _front.Points.Count > 1;
            return _modelled;
        }

        return !_hasModelledEnds && _descents is { HasEndsToVisit: true } ? _descents : null;
    }

    // Each part earns credit at the rate of its share, and the first to have paid for its evaluations runs next.
    private Entry? Next()
    {
        var able = Leader() is { } leader ? Array.FindAll(_entries, entry => entry.Part == leader)
            : Array.FindAll(_entries, entry => entry.Part.LeastShare > 0 && (entry.Running == 0 || entry.Part.IsReentrant));
        if (able is [])
        {
            return null;
        }

        var fastest = Math.Max(able.Max(entry => entry.Rate), double.Epsilon);
        double Share(Entry entry) => entry.Part.LeastShare + (entry.Rate / fastest);
        double Wait(Entry entry) => (entry.Debt + (entry.Running * entry.LastLength)) / Share(entry);
        var next = able.MinBy(Wait)!;
        var lapse = Math.Min(Wait(next), able.Min(entry => entry.Debt / Share(entry)));
        Array.ForEach(able, entry => entry.Debt -= lapse * Share(entry));
        return next;
    }

    private async Work Run(Entry entry)
    {
        var episode = new Episode(++_begun, entry.Part.Name);
        _problem.Requests.Begin(episode);
        entry.Running++;
        try
        {
            await entry.Part.RunEpisode();
        }
        catch (EpisodeStalledException)
        {
            episode.Ending = "it kept proposing known or rejected points";
        }

        entry.Running--;
        _problem.Requests.End(episode);
        entry.LastLength = Math.Max(1, episode.Spent);
        entry.Debt += episode.Spent == 0 ? 1 : 0;

        // The other parts' episodes are too many and too short to read.
        if (entry.Part is GapDescents or GlobalSearches)
        {
            _context.Log?.Add($"{episode} ends with {_front.Points.Count} points on the front: {episode.Ending}");
        }
    }

    private sealed class Entry(IFrontPart part)
    {
        private double _gained;
        private double _spent;

        public IFrontPart Part => part;

        /// <summary>What it has spent beyond its credit.</summary>
        public double Debt { get; set; } = part.FirstDebt;

        public double LastLength { get; set; } = 1;

        public int Running { get; set; }

        /// <summary>Its recent gain for an evaluation.</summary>
        public double Rate => _spent > 0 ? _gained / _spent : 0;

        public void Charge(double gain, double spent, double memory)
        {
            var fading = memory / (memory + spent);
            _gained = (fading * _gained) + gain;
            _spent = (fading * _spent) + spent;
            Debt += spent;
        }
    }
}
