using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Auto;
using static Brink.Solvers.Fronts.FrontParameters.Varying;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Evolution with the front as its population (Laumanns, Thiele and Zitzler's SEMO, 2004). It needs no slopes, so it also serves
/// labels, verdicts and rough ground, and it carries what one point has gained to the others.
/// </summary>
internal sealed class Variation : IFrontPart
{
    private readonly ScaledProblem _problem;
    private readonly WorkingFront _front;
    private readonly UnitBox _box;
    private readonly RandomSource _random;
    private readonly MoveWheel _moves;

    public Variation(ScaledProblem problem, WorkingFront front)
    {
        _problem = problem;
        _front = front;
        _box = problem.Box;
        _random = problem.Random;
        _moves = new(_random, [Redraw, Shift, AddDifference, Cross]);
    }

    public string Name => "variation";

    public double LeastShare => Share;

    public bool IsReentrant => true;

    public async Work RunEpisode()
    {
        if (_front.Points is [] && _front.Nearest is null)
        {
            await _problem.Evaluate(_box.Random(_random), "random");
            return;
        }

        Move[] moves = [.. Enumerable.Range(0, Points).Select(_ => _moves.Draw(EvenShare))];
        var children = await _problem.Evaluate(Array.ConvertAll(moves, Child), purpose: null);
        foreach (var (move, child) in moves.Zip(children))
        {
            move.Record(_front.Claim(child) > 0);
        }
    }

    private double[] Child(Move move)
    {
        var parent = _front.Points is not [] && _random.Uniform() < EndChance
            ? _front.End(_random.Below(_front.Objectives)).X
            : Any();
        double[] x = [.. parent];
        move.Apply(x);
        if (!Enumerable.Range(0, x.Length).Any(i => _box.Snap(i, x[i]) != _box.Snap(i, parent[i])))
        {
            Shift(x);
        }

        return x;
    }

    private double[] Any() => _front.Points is [] ? _front.Nearest!.X : _front.Points[_random.Below(_front.Points.Count)].X;

    private void Redraw(double[] x)
    {
        var i = _random.Below(x.Length);
        _box.Assign(x, i, _box.Random(i, _random));
    }

    private void Shift(double[] x)
    {
        do
        {
            var i = _random.Below(x.Length);
            if (_box.Neighbours(i, x[i], Math.Pow(ShortestStep, _random.Uniform())) is [_, ..] values)
            {
                _box.Assign(x, i, values[_random.Below(values.Length)]);
            }
        }
        while (_random.Uniform() < FurtherChangeChance);
    }

    // Differential evolution's move (Storn and Price, 1997), which runs along the front and past its ends.
    private void AddDifference(double[] x)
    {
        var from = Any();
        var to = Any();
        var factor = _random.Uniform() * _random.Uniform();
        for (var i = 0; i < x.Length; i++)
        {
            x[i] += _box.HasOrder(i) ? factor * (to[i] - from[i]) : 0;
        }
    }

    private void Cross(double[] x)
    {
        var other = Any();
        var share = _random.Uniform();
        for (var i = 0; i < x.Length; i++)
        {
            _box.Assign(x, i, _random.Uniform() < share ? other[i] : x[i]);
        }
    }
}
