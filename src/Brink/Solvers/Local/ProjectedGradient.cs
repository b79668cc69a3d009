using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// The local search for problems too large for matrices: spectral projected gradients (Birgin, Martínez and Raydan) on an
/// augmented Lagrangian. Its memory is in proportion to the variables plus the rows. Integers stay as they are.
/// </summary>
internal sealed class ProjectedGradient(ScaledProblem problem)
{
    private const int MostRounds = 200;
    private const int RoundsAMultiplier = 3;
    private const int NormSamples = 8;
    private const double Difference = 1e-7;

    private readonly UnitBox _box = problem.Box;
    private readonly double[] _norms = new double[problem.FunctionCount];
    private readonly double[] _multipliers = new double[problem.FunctionCount];
    private double _penalty = 1;
    private Evaluation? _best;

    public async Work<Evaluation> Run(Evaluation centre)
    {
        _best = centre;
        await MeasureNorms(centre);
        var (gradient, length, lastViolation) = (await Gradient(centre), 1.0, double.PositiveInfinity);
        for (var round = 1; round <= MostRounds; round++)
        {
            var next = await LineSearch(centre, gradient, length);
            if (next is null && centre.IsFeasible && Array.TrueForAll(_multipliers, multiplier => multiplier == 0))
            {
                break;
            }

            if (next is not null)
            {
                var nextGradient = await Gradient(next);
                double[] step = [.. next.X.Zip(centre.X, (to, from) => to - from)];
                var curvature = Spans.Dot(step, nextGradient) - Spans.Dot(step, gradient);
                (centre, gradient, length) = (next, nextGradient, curvature > 0 ? Spans.Dot(step, step) / curvature : 4 * length);
            }

            if ((next is null || round % RoundsAMultiplier == 0) && problem.Rows.Length > 0)
            {
                if (next is null && centre.IsFeasible)
                {
                    break;
                }

                UpdateMultipliers(centre, hasStalled: centre.Violation > 0.25 * lastViolation);
                (lastViolation, gradient) = (centre.Violation, await Gradient(centre));
            }
        }

        return _best;
    }

    // The mean square of the changes along random signs is the gradient's squared length.
    private async Work<bool> MeasureNorms(Evaluation centre)
    {
        for (var k = 0; k < NormSamples; k++)
        {
            double Nudge(double x, int i) => _box.Snap(i, x + (problem.Random.Below(2) == 0 ? Difference : -Difference));
            var sample = await problem.Evaluate([.. centre.X.Select(Nudge)]);
            for (var j = 0; sample.IsUsable && j < _norms.Length; j++)
            {
                _norms[j] = double.Hypot(_norms[j], (sample.Values[j] - centre.Values[j]) / Difference / Math.Sqrt(NormSamples));
            }
        }

        _norms.AsSpan().Replace(0, 1);
        return true;
    }

    // The scaled excess over an edge that lies just inside the true one, shifted by the multiplier.
    private double Pressure(Evaluation sample, int j)
    {
        var row = problem.Rows[j - 1];
        var shifted = (sample.Values[j] / _norms[j]) + (_multipliers[j] / _penalty);
        return row.Kind == ConstraintKind.Equality ? shifted : Math.Max(0, shifted + 1e-6);
    }

    private double MeritOf(Evaluation sample)
    {
        _best = sample.IsBetterThan(_best) ? sample : _best;
        var sum = 0.0;
        for (var j = 1; j < _norms.Length; j++)
        {
            sum += Pressure(sample, j) * Pressure(sample, j);
        }

        return sample.IsUsable ? (sample.Cost / _norms[0]) + (_penalty * sum / 2) : double.PositiveInfinity;
    }

    private void UpdateMultipliers(Evaluation centre, bool hasStalled)
    {
        for (var j = 1; j < _norms.Length; j++)
        {
            _multipliers[j] = _penalty * Pressure(centre, j);
        }

        _penalty *= hasStalled ? 4 : 1;
    }

    private async Work<double[]> Gradient(Evaluation centre)
    {
        var (gradient, merit) = (new double[_box.Count], MeritOf(centre));
        foreach (var chunk in Enumerable.Range(0, _box.Count).Where(i => !_box.IsDiscrete(i)).Chunk(problem.MostSamples(16)))
        {
            var samples = await problem.Evaluate(Array.ConvertAll(chunk, i =>
            {
                double[] x = [.. centre.X];
                x[i] += x[i] + Difference <= _box.Upper[i] ? Difference : -Difference;
                return x;
            }));
            foreach (var (i, sample) in chunk.Zip(samples))
            {
                gradient[i] =
                    (MeritOf(sample) - merit) / (sample.X[i] - centre.X[i]) is var slope && double.IsFinite(slope) ? slope : 0;
            }
        }

        return gradient;
    }

    // Points along the line are cheap beside a gradient, so it looks further out as well as further in.
    private async Work<Evaluation?> LineSearch(Evaluation centre, double[] gradient, double length)
    {
        Work<Evaluation> At(double share) =>
            problem.Evaluate([.. centre.X.Select((x, i) => _box.Snap(i, x - (share * length * gradient[i])))]);
        var (best, least) = ((Evaluation?)null, MeritOf(centre) - (1e-12 * Math.Abs(MeritOf(centre))));
        foreach (var factor in (double[])[2, 0.3])
        {
            var share = Math.Min(1, factor);
            for (var tries = 0; tries < 20 && (factor > 1 || best is null); share *= factor, tries++)
            {
                var sample = await At(share);
                if (MeritOf(sample) < least)
                {
                    (best, least) = (sample, MeritOf(sample));
                }
                else if (factor > 1)
                {
                    break;
                }
            }
        }

        return best;
    }
}
