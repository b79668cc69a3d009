using Brink.Numerics;
using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>
/// The deviations of the noisy disguise: a share of each function's slope at the optimum, so that no unit matters.
/// </summary>
internal static class NoiseLevels
{
    private const double SlopeShare = 0.01;

    // Of the central differences, in the unit cube.
    private const double Step = 1e-6;

    /// <summary>The objective's deviation and then each row's, which is 0 for a hard row or a verdict.</summary>
    /// <exception cref="InvalidInputException">A function has no gradient there, or the objective's is 0.</exception>
    public static double[] At(ProblemLayout layout, IReadOnlyList<double> optimum)
    {
        var formulas = new TrueFormulas(layout);
        var centre = formulas.At(optimum);
        var slopes = Array.ConvertAll(centre, _ => new double[layout.Space.Count]);
        var bends = new double[layout.Space.Count];
        for (var i = 0; i < layout.Space.Count; i++)
        {
            var (below, above) = (Probe(i, -Step), Probe(i, Step));
            for (var f = 0; f < centre.Length; f++)
            {
                // On a bound, or at the edge of a formula's domain, one side has to do.
                double[] sides = [.. new[] { below[f], above[f] }.Where(double.IsFinite)];
                slopes[f][i] = sides.DefaultIfEmpty(double.NaN).Average();
            }

            bends[i] = double.IsFinite(above[0] - below[0]) ? (above[0] - below[0]) / 2 : 0;
        }

        double[] deviations = [.. slopes.Select((slope, f) =>
            f == 0 || layout.Rows[f - 1] is { Hard: false, Kind: not ConstraintKind.PassFail } ? SlopeShare * Length(slope) : 0)];
        var fault = !Array.TrueForAll(deviations, double.IsFinite) ? "formulas that have gradients at the reference point"
            : Length(slopes[0]) <= Length(bends)
                ? "an objective with a slope at the reference point, which sets the size of its noise, but it is level there"
            : null;
        return fault is null ? deviations : throw Disguise.Noisy.Refusal(fault);

        double[] Probe(int i, double step)
        {
            var (place, dimension) = (layout.Space.VariableOf[i], layout.Space.Dimensions[i]);
            var axis = layout.Space.Axes[place];
            var from = axis.Nearest(optimum[place]);
            var to = from + (step * dimension.Width);
            double[] moved = [.. optimum];
            moved[place] += axis.ValueAt(to) - axis.ValueAt(from);
            return to < dimension.Lower || to > dimension.Upper ? Array.ConvertAll(centre, _ => double.NaN)
                : [.. formulas.At(moved).Select((value, f) => (value - centre[f]) / step)];
        }
    }

    private static double Length(double[] vector) => Math.Sqrt(Spans.Dot(vector, vector));
}
