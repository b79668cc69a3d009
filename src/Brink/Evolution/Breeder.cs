using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;
using Brink.Problems;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace Brink.Evolution;

/// <summary>Draws blocks: picks parents, recombines them, mutates the genes and takes the step.</summary>
internal sealed class Breeder
{
    private readonly Mutator _mutator;
    private readonly MatingPool _pool;
    private readonly BoundCheck _boundCheck;
    private readonly RandomSource _matchmaker;
    private readonly VectorRandom _random;
    private readonly bool _isDiscrete;
    private readonly double[] _units;
    private readonly int[] _whole;
    private readonly float _jitter;
    private readonly AlignedRows<float> _steps;

    public Breeder(Dimension[] dimensions, StrategyPlan plan, Mutator mutator, ulong seed)
    {
        _mutator = mutator;
        _isDiscrete = plan.Recombination == Recombination.Discrete;
        _boundCheck = new BoundCheck(dimensions);
        GeneCount = (int)plan.Mutation.GeneCount(dimensions.Length);
        _pool = new MatingPool(plan.Parents, dimensions.Length, GeneCount);
        (_matchmaker, _random) = (new RandomSource(RandomSource.Derive(seed, 0)), new VectorRandom(RandomSource.Derive(seed, 1)));
        _units = [.. dimensions.Select(dimension => dimension.Step)];
        _steps = new(dimensions.Length);
        _whole = [.. Enumerable.Range(0, dimensions.Length).Where(i => dimensions[i].IsDiscrete)];

        // This deviation changes a whole number in about one child of ten, however many there are.
        _jitter = (float)(0.5 / Math.Sqrt(2 * Math.Log(2 * (_whole.Length + 1))));
    }

    public int GeneCount { get; }

    /// <summary>Changes with the parents, so that children of earlier ones can be told apart.</summary>
    public long Version { get; private set; }

    public OffspringBlock NewBlock() => new(_units.Length, GeneCount);

    public void BreedFrom(Population parents)
    {
        _pool.Fill(parents);
        Version++;
    }

    [MethodImpl(Kernel.Options)]
    public void Draw(OffspringBlock block)
    {
        var couples = _pool.Match(_matchmaker);
        _mutator.Recombine(couples, block.Genes);
        _mutator.Mutate(block.Genes, _steps.Span, _random);
        if (_whole.Length > 0)
        {
            Jitter();
        }

        if (_isDiscrete)
        {
            StepFromEither(couples, block.Points);
        }
        else
        {
            StepFromMean(couples, block.Points);
        }

        _boundCheck.Check(block);
    }

    // Step sizes shrink on the plateau around a whole number, which would otherwise fix it for good.
    private void Jitter()
    {
        var normals = _random.Normals(_whole.Length);
        for (var k = 0; k < _whole.Length; k++)
        {
            _steps.Span[_whole[k]] += normals[k] * (float)(_jitter / _units[_whole[k]]);
        }
    }

    [MethodImpl(Kernel.Options)]
    private void StepFromMean(Couples couples, Span<Doubles> points)
    {
        var steps = _steps.Span;
        var units = _units;
        for (var i = 0; i < steps.Length; i++)
        {
            var mother = couples.MothersCoordinate(i);
            var father = couples.FathersCoordinate(i);
            var step = steps[i];
            var unit = Vector512.Create(units[i]);
            var child = points.Slice(2 * i, 2);
            child[0] = ((mother[0] + father[0]) * 0.5) + (Vector512.WidenLower(step) * unit);
            child[1] = ((mother[1] + father[1]) * 0.5) + (Vector512.WidenUpper(step) * unit);
        }
    }

    [MethodImpl(Kernel.Options)]
    private void StepFromEither(Couples couples, Span<Doubles> points)
    {
        var steps = _steps.Span;
        var units = _units;
        var coins = _random.Bits(steps.Length);
        for (var i = 0; i < steps.Length; i++)
        {
            var coin = coins[i].AsInt64();
            var mother = couples.MothersCoordinate(i);
            var father = couples.FathersCoordinate(i);
            var lower = Vector512.ConditionalSelect((coin >> 63).AsDouble(), mother[0], father[0]);
            var upper = Vector512.ConditionalSelect(((coin << 1) >> 63).AsDouble(), mother[1], father[1]);
            points[2 * i] = lower + (Vector512.WidenLower(steps[i]) * units[i]);
            points[(2 * i) + 1] = upper + (Vector512.WidenUpper(steps[i]) * units[i]);
        }
    }
}
