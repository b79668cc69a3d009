using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Projecting;

namespace Brink.Solvers.Local;

/// <summary>
/// The local search for problems too large for matrices: spectral projected gradients (Birgin, Martínez and Raydan, 2000) on an
/// augmented Lagrangian in which each function is divided by the length of its gradient. Its memory is in proportion to the
/// variables plus the rows. Integers stay as they are.
/// </summary>
internal sealed class ProjectedGradient(ScaledProblem problem, Evaluation start)
{
    private readonly UnitBox _box = problem.Box;
    private readonly double[] _norms = new double[problem.FunctionCount];
    private readonly LagrangianTerm[] _terms = LagrangianTerm.For(problem.Rows);
    private Evaluation _best = start;

    public async Work<Evaluation> Run()
    {
        var centre = _best;
        await MeasureNorms(centre);
        var gradient = await Gradient(centre);
        var length = 1.0;
        var lastViolation = double.PositiveInfinity;
        for (var round = 1; round <= MostRounds; round++)
        {
            var next = await LineSearch(centre, gradient, length);
            if (next is null && centre.IsFeasible)
            {
                break;
            }

            if (next is not null)
            {
                // Barzilai and Borwein's length, sᵀs / sᵀy.
                var nextGradient = await Gradient(next);
                double[] step = [.. next.X.Zip(centre.X, (to, from) => to - from)];
                var curvature = Spans.Dot(step, nextGradient) - Spans.Dot(step, gradient);
                length = curvature > 0 ? Spans.Dot(step, step) / curvature : LengthGrowth * length;
                centre = next;
                gradient = nextGradient;
            }

            if ((next is null || round % RoundsAMultiplier == 0) && _terms.Length > 0)
            {
                foreach (var term in _terms)
                {
                    term.UpdateMultiplier(Excess(term, centre));
                    term.Penalty *= centre.Violation > ViolationRatio * lastViolation ? PenaltyGrowth : 1;
                }

                lastViolation = centre.Violation;
                gradient = await Gradient(centre);
            }
        }

        return _best;
    }

    // The mean square of the slopes along random signs is the gradient's squared length.
    private async Work MeasureNorms(Evaluation centre)
    {
        const double h = FiniteDifference.RelativeStep;
        for (var k = 0; k < NormSamples; k++)
        {
            double Move(double x, int i) => _box.Snap(i, x + (problem.Random.Below(2) == 0 ? h : -h));
            var probe = await problem.Evaluate([.. centre.X.Select(Move)], "gradient");
            for (var j = 0; j < _norms.Length; j++)
            {
                var slope = FiniteDifference.Slope(probe.Values[j] - centre.Values[j], h);
                _norms[j] = double.Hypot(_norms[j], slope / Math.Sqrt(NormSamples));
            }
        }

        _norms.AsSpan().Replace(0, 1);
        Array.ForEach(_terms, term => term.Penalty = 1);
    }

    // The distance past an edge that lies just inside the true one. An equality's two edges meet in the middle of its band.
    private double Excess(LagrangianTerm term, Evaluation point)
    {
        var row = problem.Rows[term.Row];
        var norm = _norms[term.Row + 1];
        var margin = row.Kind == ConstraintKind.Equality ? row.Tolerance / norm : Margin;
        return (term.Excess(point.Values[term.Row + 1]) / norm) + margin;
    }

    private double MeritOf(Evaluation point)
    {
        _best = Evaluation.Better(_best, point);
        return point.IsUsable
            ? (point.Cost / _norms[0]) + _terms.Sum(term => term.Value(Excess(term, point)))
            : double.PositiveInfinity;
    }

    private async Work<double[]> Gradient(Evaluation centre)
    {
        var gradient = new double[_box.Count];
        var merit = MeritOf(centre);
        var reals = Enumerable.Range(0, _box.Count).Where(i => !_box.IsDiscrete(i));
        foreach (var chunk in reals.Chunk(problem.MostHeld(ProbesAtOnce)))
        {
            var probes = await problem.Evaluate(Array.ConvertAll(chunk, i => Probe(centre, i)), "gradient");
            foreach (var (i, probe) in chunk.Zip(probes))
            {
                gradient[i] = FiniteDifference.Slope(MeritOf(probe) - merit, probe.X[i] - centre.X[i]);
            }
        }

        return gradient;
    }

    private double[] Probe(Evaluation centre, int i)
    {
        double[] x = [.. centre.X];
        var length = FiniteDifference.Length(FiniteDifference.RelativeStep, _box.Gap(i, x[i]));
        x[i] += FiniteDifference.Offset(x[i], length, _box.Lower[i], _box.Upper[i]);
        return x;
    }

    // Points along the line are cheap beside a gradient, so it goes further out while that pays, and else further in.
    private async Work<Evaluation?> LineSearch(Evaluation centre, double[] gradient, double length)
    {
        Evaluation? best = null;
        var least = MeritOf(centre) - (LeastGain * Math.Abs(MeritOf(centre)));
        async Work<bool> Improves(double share)
        {
            double Move(double x, int i) => _box.Snap(i, x - (share * length * gradient[i]));
            var trial = await problem.Evaluate([.. centre.X.Select(Move)], "step");
            var isBetter = MeritOf(trial) < least;
            if (isBetter)
            {
                best = trial;
                least = MeritOf(trial);
            }

            return isBetter;
        }

        var tries = 0;
        while (tries < MostTries && await Improves(Math.Pow(Expansion, tries)))
        {
            tries++;
        }

        for (tries = 1; tries <= MostTries && best is null; tries++)
        {
            await Improves(Math.Pow(Contraction, tries));
        }

        return best;
    }
}
