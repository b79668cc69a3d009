using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Cma;
using static Brink.Solvers.Boundary.BoundaryParameters.Turns;

namespace Brink.Solvers.Boundary;

/// <summary>
/// The solver for limits that say only pass or fail. A search on learnt classifiers takes turns with a strategy that only
/// samples, which is slower but is not misled by a boundary or an objective that no smooth model fits. Each classifier search
/// after the first starts from wherever the strategy has got to, and two that end alike settle the matter.
/// </summary>
internal sealed class BoundarySolver(SolverContext context, ulong seed) : ISolver
{
    private readonly int _n = context.Dimensions.Length;
    private readonly RandomSource _random = new(seed);
    private readonly Queue<ISolver> _askers = new();

    // A solver that is made late in a run follows others that were not enough.
    private readonly double _patience =
        Math.Clamp(context.Evaluations / (QuickRunADimension * context.Dimensions.Length), 1, MostPatience);

    private Evaluation? _best;
    private Evaluation? _start;
    private Evaluation? _strategyBest;
    private Evaluation? _searchEnd;
    private Exploration? _exploration;
    private ClassifierSearch? _search;
    private ISolver? _strategy;
    private ISolver? _current;
    private bool _hasSearched;
    private long _turnLeft;
    private long _blindPoints;

    public Status? Stop { get; private set; }

    private bool HasMeasured => _best is { IsMeasured: true };

    private bool UsesClassifiers => _n <= MostForClassifiers;

    /// <summary>May also be called later, between a tell and the next ask.</summary>
    public void Learn(Batch batch)
    {
        var before = _best;
        Note(batch, asker: null);
        if (_best != before)
        {
            (UsesClassifiers ? _search : _strategy)?.Learn(batch);
            _searchEnd = null;
        }
    }

    public Batch? Ask()
    {
        if (Stop is null && (_current is not { Stop: null } || _turnLeft <= 0))
        {
            _current = HasMeasured ? NextTurn() : NextBlindTurn();
            Stop = _current is null ? Status.Converged : null;
        }

        if (Stop is not null || _current!.Ask() is not { } batch)
        {
            return null;
        }

        _turnLeft -= batch.Count;
        _askers.Enqueue(_current);
        return batch;
    }

    public void Tell(Batch batch)
    {
        var asker = _askers.Dequeue();
        Note(batch, asker);
        asker.Tell(batch);
    }

    private static bool AreAlike(Evaluation one, Evaluation other) => one.IsFeasible == other.IsFeasible && (one.IsFeasible
        ? Math.Abs(one.Cost - other.Cost) <= SameCost * Math.Abs(one.Cost)
        : Math.Abs(one.Violation - other.Violation) <= SameViolation * one.Violation);

    private void Note(Batch batch, ISolver? asker)
    {
        var wasBlind = !HasMeasured;
        _best = Evaluation.BestOf(batch, _best);
        if (asker is null || wasBlind)
        {
            _start = _best;
        }
        else if (asker == _strategy && Evaluation.BestOf(batch, _strategyBest) is { IsMeasured: true } found)
        {
            _strategyBest = found;
        }

        _blindPoints += wasBlind && asker is not null ? batch.Count : 0;
        if (wasBlind && HasMeasured)
        {
            _current = null;
            _search = null;
        }
    }

    // Verdicts that fail one by one show the way to a first measured point. A model that only fails does not.
    private ISolver? NextBlindTurn()
    {
        if (_blindPoints >= MostBlindPoints)
        {
            return null;
        }

        if (UsesClassifiers && _exploration is not null && _current == _exploration && _best is not null)
        {
            _turnLeft = BlindTurnADimension * _n;
            return _search = NewSearch(_best);
        }

        _turnLeft = SamplingTurnADimension * _n;
        return _exploration ??= new Exploration(context, _random);
    }

    private ISolver? NextTurn()
    {
        var wasSearching = _current is not null && _current == _search;
        if (_search is { Stop: not null })
        {
            var isConfirmed = _searchEnd is not null && AreAlike(_best!, _searchEnd) && AreAlike(_best!, _search.Best);
            _searchEnd = Evaluation.Better(_searchEnd, _search.Best);
            _search = null;
            if (isConfirmed || _strategy?.Stop is not null)
            {
                return null;
            }
        }

        _turnLeft = Turn + (TurnADimension * _n) + (TurnAPointInFlight * context.PointsInFlight);
        if (!UsesClassifiers || (wasSearching && _strategy?.Stop is null))
        {
            _strategy ??= NewStrategy(_start!);
            return _strategy.Stop is null ? _strategy : null;
        }

        // Classifiers that the strategy has overtaken do not suit the problem, so their successors get only a short turn.
        if (_search is not null && _strategyBest?.IsBetterThan(_search.Best) == true)
        {
            _search = null;
            _turnLeft /= OvertakenTurnDivisor;
        }

        _turnLeft = (long)(_turnLeft * Math.Min(1, Math.Pow((double)MostForFullTurns / _n, 2)));
        return _search ??= NewSearch(_strategyBest ?? _start!);
    }

    // Later searches start untrained, so that they confirm the first by evidence of their own.
    private ClassifierSearch NewSearch(Evaluation start)
    {
        var known = _hasSearched ? [] : TrainingPoints(start);
        _hasSearched = HasMeasured;
        return new ClassifierSearch(context, _random, start, known);
    }

    // The nearest come last, to be forgotten last. A cluster, as finite differences leave, would count one verdict many times.
    private IEnumerable<Evaluation> TrainingPoints(Evaluation start)
    {
        bool AreApart(Evaluation one, Evaluation other) => Enumerable.Range(0, _n)
            .Any(i => Math.Abs(one.X[i] - other.X[i]) > TrainingSeparation * context.Dimensions[i].Width);

        bool HasOtherLabel(Evaluation point) =>
            Enumerable.Range(0, _n).Any(i => context.Dimensions[i].IsUnordered && point.X[i] != start.X[i]);

        List<Evaluation> kept = [start];
        foreach (var point in context.Archive.Nearest(start.X, TrainingPointsADimension * _n))
        {
            context.Effort.Spend(kept.Count);
            if (!HasOtherLabel(point) && kept.TrueForAll(other => AreApart(point, other)))
            {
                kept.Add(point);
            }
        }

        return kept.Skip(1).Reverse();
    }

    private ISolver NewStrategy(Evaluation start)
    {
        // An equality leaves no volume for Gaussian adaptation to fill.
        if (_n <= MostForCovariance && !context.HasEqualityToFind)
        {
            return new GaussianAdaptation(context, _random, start, _patience);
        }

        var offspring = Math.Max(CmaParameters.DefaultOffspring(_n), context.PointsInFlight);
        var parameters = new CmaParameters(_n, offspring, adaptsCovariance: _n <= MostForCovariance);
        double[] steps = [.. context.Dimensions.Select(dimension => dimension.Step)];
        return new CmaRun(context, _random.NextBits(), start.X, steps, parameters) { Best = start };
    }
}
