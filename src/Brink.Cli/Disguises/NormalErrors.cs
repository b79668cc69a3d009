using Brink.Numerics;
using Brink.Problems;
using Brink.Runs.Comparisons;

namespace Brink.Cli.Disguises;

/// <summary>Adds independent normal errors to the objective and the rows.</summary>
/// <param name="truth">The undisguised problem.</param>
/// <param name="deviations">The objective's, and then each row's.</param>
internal sealed class NormalErrors(ProblemLayout truth, double[] deviations)
    : WrappedFormulas(truth, [.. HardRowsOf(truth).Select(j => (j, j))])
{
    public static ProblemParts AddTo(Problem problem, Reference? reference)
    {
        var deviations = NoiseLevels.At(problem.Layout, OptimumOf(problem, reference));
        return problem.Parts with
        {
            Formulas = () => new NormalErrors(problem.Layout, deviations),
            Structure = null,
            IsRandom = true,
        };
    }

    /// <summary>What runs under this disguise are scored by.</summary>
    public static Truth TruthOf(Problem problem, Reference? reference)
    {
        var (optimum, formulas) = (OptimumOf(problem, reference), new TrueFormulas(problem.Layout));
        return new(reference?.Objective ?? formulas.At(optimum)[0], NoiseLevels.At(problem.Layout, optimum)[0], formulas.Judge);
    }

    protected override void Show(Batch own, Batch shown)
    {
        for (var lane = 0; lane < own.Count; lane++)
        {
            var random = new RandomSource(StreamOf(shown, lane));
            shown.Objective[lane] = own.Objective[lane] + (deviations[0] * random.Normal());
            for (var j = 0; j < Rows.Length; j++)
            {
                if (!Rows[j].Hard)
                {
                    shown.Rows[(j * shown.Stride) + lane] =
                        own.Rows[(j * own.Stride) + lane] + (deviations[j + 1] * random.Normal());
                }
            }
        }
    }

    private static IReadOnlyList<double> OptimumOf(Problem problem, Reference? reference) =>
        !problem.Layout.IsFormulasOnly ? throw Disguise.Noisy.Refusal("formulas without a simulator, to know the true values")
        : reference?.Point ?? throw Disguise.Noisy.Refusal(
            "the optimum, whose slopes set the size of the noise. Give every variable's value as point in [reference]");

    // The point has a say too. Else points that share a seed would differ by no error at all, which no real model grants.
    private static ulong StreamOf(Batch batch, int lane)
    {
        var stream = (ulong)batch.SeedOf(lane);
        for (var i = 0; i < batch.VariableCount; i++)
        {
            stream = RandomSource.Derive(stream, BitConverter.DoubleToUInt64Bits(batch.Values[(i * batch.Stride) + lane] + 0.0));
        }

        return stream;
    }
}
