using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Cma;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>
/// The solver for limits that say only pass or fail. A search that learns the boundary takes turns with a strategy that only
/// samples, which is slower but is not misled by a boundary or an objective that no smooth model fits. Each model search after
/// the first starts from wherever the strategy has got to, and two that end alike settle the matter.
/// </summary>
internal sealed class BoundarySolver(SolverContext context, ulong seed) : ISolver
{
    private const int MostForModels = 64;
    private const int MostForCovariance = 1_000;
    private const int MostBlindPoints = 20_000;

    private readonly int _n = context.Dimensions.Length;
    private readonly RandomSource _random = new(seed);
    private readonly Queue<ISolver> _askers = new();
    private readonly List<Observation> _heard = [];

    // A solver that is made late in a run follows others that were not enough. A quick run takes some 300 points a variable.
    private readonly double _patience = Math.Clamp(context.Evaluations / (300.0 * context.Dimensions.Length), 1, 8);

    private Observation? _best;
    private Observation? _start;
    private Observation? _strategyBest;
    private Observation? _modelEnd;
    private Scout? _scout;
    private ClassifierSearch? _models;
    private ISolver? _strategy;
    private ISolver? _current;
    private long _turnLeft;
    private long _blindPoints;

    public Status? Stop { get; private set; }

    private bool HasCost => _best is { HasCost: true };

    private bool UsesModels => _n <= MostForModels;

    /// <summary>May also be called later, between a tell and the next ask.</summary>
    public void Learn(Batch batch)
    {
        var before = _best;
        Note(batch, asker: null);
        if (_best != before)
        {
            (UsesModels ? _models : _strategy)?.Learn(batch);
            _modelEnd = null;
        }
    }

    public Batch? Ask()
    {
        if (Stop is null && (_current is not { Stop: null } || _turnLeft <= 0))
        {
            _current = HasCost ? NextTurn() : NextBlindTurn();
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

    private static bool AreAlike(Observation one, Observation other) => (one.Violation > 0) == (other.Violation > 0)
        && (one.Violation > 0 ? Math.Abs(one.Violation - other.Violation) <= 1e-3 * one.Violation
            : Math.Abs(one.Cost - other.Cost) <= 1e-7 * Math.Abs(one.Cost));

    private void Note(Batch batch, ISolver? asker)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] != Fate.Skipped)
            {
                Note(Observation.Of(batch, lane, context.Rows), asker);
            }
        }

        var kept = UsesModels ? 20 * _n : 0;
        if (_heard.Count > 2 * kept)
        {
            _heard.RemoveRange(0, _heard.Count - kept);
        }
    }

    private void Note(Observation point, ISolver? asker)
    {
        var hadCost = HasCost;
        _best = _best is null || point.Beats(_best) ? point : _best;
        if (asker is null || !hadCost)
        {
            _start = _best;
            _heard.Add(point);
        }
        else if (asker == _strategy && point.HasCost && _strategyBest?.Beats(point) != true)
        {
            _strategyBest = point;
        }

        if (!hadCost)
        {
            _blindPoints++;
            (_current, _models) = HasCost ? (null, null) : (_current, _models);
        }
    }

    // Verdicts that fail one by one show the way to a first point with a cost. A model that only fails does not.
    private ISolver? NextBlindTurn()
    {
        var followsLeads = UsesModels && _scout is not null && _current == _scout && _best?.Violation < double.PositiveInfinity;
        _turnLeft = followsLeads ? 40 * _n : 2 * _n;
        return _blindPoints >= MostBlindPoints ? null
            : followsLeads ? _models = StartModels(_best!)
            : _scout ??= new Scout(context, _random);
    }

    private ISolver? NextTurn()
    {
        var wasModels = _current is not null && _current == _models;
        if (_models is { Stop: not null })
        {
            var isConfirmed = _modelEnd is not null && AreAlike(_best!, _modelEnd) && AreAlike(_best!, _models.Best);
            _modelEnd = _modelEnd is null || _models.Best.Beats(_modelEnd) ? _models.Best : _modelEnd;
            _models = null;
            if (isConfirmed || _strategy?.Stop is not null)
            {
                return null;
            }
        }

        _turnLeft = 200 + (100 * _n) + (20L * context.PointsInFlight);
        if (!UsesModels || (wasModels && _strategy?.Stop is null))
        {
            return (_strategy ??= StartStrategy(_start!)).Stop is null ? _strategy : null;
        }

        // Models that the strategy has overtaken do not suit the problem, so their successors get only a short turn.
        if (_models is not null && _strategyBest?.Beats(_models.Best) == true)
        {
            (_models, _turnLeft) = (null, _turnLeft / 4);
        }

        return _models ??= StartModels(_strategyBest ?? _start!);
    }

    private ClassifierSearch StartModels(Observation start)
    {
        Observation[] points = [.. _heard.Where(point => point != start).Append(start).Select(point => point.Copy())];
        if (HasCost)
        {
            _heard.Clear();
        }

        return new ClassifierSearch(context, _random, points);
    }

    // An equality leaves no volume for a distribution to fill.
    private ISolver StartStrategy(Observation start)
    {
        if (_n <= MostForCovariance && !Array.Exists(context.Rows, row => row.Kind == ConstraintKind.Equality))
        {
            return new GaussianAdaptation(context, _random, start, _patience);
        }

        var offspring = Math.Max(CmaParameters.DefaultOffspring(_n), context.PointsInFlight);
        var parameters = new CmaParameters(_n, offspring, adaptsCovariance: _n <= MostForCovariance);
        var run = new CmaRun(context, _random.NextBits(), start.X, [.. context.Dimensions.Select(d => d.Step)], parameters);
        run.FallBackOn(start.X, start.Violation, start.Cost);
        return run;
    }
}
