using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// Finds the first parents. Known points and the user's start serve if one of them is feasible. Otherwise the window is sampled
/// uniformly until enough points suit the constraint handler, or until that looks hopeless and the least violating must do.
/// </summary>
internal sealed class InitialPopulation : IPointSource
{
    private const int DrawsForEachParent = 1_000;
    private const int DrawsWhileNoneSuits = 1_000;
    private const int MostDraws = 100_000;

    private readonly SolverContext _context;
    private readonly bool _needsFeasible;
    private readonly int _quota;
    private readonly Sampler _sampler;
    private readonly double[] _point;
    private readonly FeasibleFirst _ranking = new(Admission.Measured);
    private readonly int[] _order;
    private Population _found;
    private Population _spare;
    private long _drawn;
    private double _leastViolation = double.PositiveInfinity;
    private double _worstViolation;

    public InitialPopulation(SolverContext context, StrategyPlan plan, Handler handler, ulong seed)
    {
        _context = context;
        _needsFeasible = handler.Admission == Admission.Feasible;
        _sampler = new Sampler(context, new RandomSource(seed));
        _point = new double[context.Dimensions.Length];
        _quota = _needsFeasible ? plan.Parents : Math.Max(plan.Parents, plan.Offspring);
        _order = new int[2 * _quota];
        _found = new Population(_order.Length, context.Dimensions.Length, 0, context.Rows);
        _spare = new Population(_order.Length, context.Dimensions.Length, 0, context.Rows);
        Needed = _quota;
    }

    public int Needed { get; private set; }

    /// <summary>Whether sampling has given nothing to go by, and will not.</summary>
    public bool IsHopeless => _drawn >= MostDraws && !IsDone;

    /// <summary>A restart does not settle for the start, which has been tried.</summary>
    public bool IsDone => Needed == 0
        || (_drawn == 0 ? _context.Restart == 0 && _leastViolation == 0
        : Needed < _quota ? _drawn >= Math.Min(MostDraws, DrawsForEachParent * (_quota - Needed + 1L))
        : _drawn >= DrawsWhileNoneSuits && _leastViolation < _worstViolation);

    public bool Fill(Batch batch, int wanted)
    {
        batch.Count = Math.Min(wanted, batch.Stride - OffspringBlock.Size);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            _sampler.Uniform(_point);
            batch.Write(batch.X, lane, _point);
        }

        return true;
    }

    public void Take(Batch batch)
    {
        _drawn += batch.Count;
        Consider(batch);
    }

    public void Consider(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var violation = batch.Violation[lane];
            if (double.IsFinite(violation))
            {
                Needed -= Needed > 0 && (_needsFeasible ? violation == 0 : double.IsFinite(batch.Cost[lane])) ? 1 : 0;
                (_leastViolation, _worstViolation) = (Math.Min(_leastViolation, violation), Math.Max(_worstViolation, violation));
                _found.Set(_found.Count++, batch, lane);
                _found = _found.Count < _order.Length ? _found : Best();
            }
        }
    }

    /// <summary>The least violating points so far, best first.</summary>
    public Population Best()
    {
        var order = _order.AsSpan(0, _found.Count);
        _ranking.Rank(_found.Scores, order, default);
        _spare.Become(_found, order[..Math.Min(_quota, order.Length)]);
        (_found, _spare) = (_spare, _found);
        return _found;
    }
}
