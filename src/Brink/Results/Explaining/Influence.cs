using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Surrogates;
using static System.FormattableString;
using static Brink.Results.ExplainingParameters.Influences;

namespace Brink.Results;

/// <summary>
/// Each variable's share of an objective's variation over the ranges. A Gaussian process is fitted to well-spread evaluations,
/// and the shares are its total-effect indices (Sobol', 2001; the estimator is Jansen's, 1999), scaled to add up to 1.
/// </summary>
internal sealed record Influence
{
    private const ulong Seed = 1;

    /// <summary>One for each variable; null where the evidence is too thin.</summary>
    public double[]? Shares { get; private init; }

    /// <summary>The model's R² on points that were left out of it; null if no model was fitted.</summary>
    public double? Fit { get; private init; }

    /// <summary>Why there are no shares, or else what they rest on.</summary>
    public string Note { get; private init; } = "";

    /// <summary>The values over which each variable was varied; null for a choice and for a fixed variable.</summary>
    public Interval?[] Ranges { get; private init; } = [];

    /// <param name="evidence">The run's points.</param>
    /// <param name="best">The reported point's variables.</param>
    /// <param name="objective">Which of several objectives; 0 with one.</param>
    /// <param name="formulas">The problem, with its formulas if they can be had.</param>
    public static Influence Of(Evidence evidence, double[] best, int objective, ProblemLayout formulas)
    {
        var space = evidence.Layout.Space;
        if (space.Equalities is not null || space.DistinctGroups.Length > 0)
        {
            return Unknown("Some variables are tied to each other, so they cannot be varied one at a time.");
        }

        if (space.Count is 0 or > MostVariables)
        {
            return Unknown(Invariant($"Influences are estimated for 1 to {MostVariables} free variables."));
        }

        double CostOf(KeptPoint point) => objective == 0 ? point.Cost : point.Rows[objective];
        var design = new SpreadDesign(evidence.Layout, Array.FindAll(evidence.Answered, p => double.IsFinite(CostOf(p))), best);
        var values = Array.ConvertAll(design.Points, CostOf);
        var needed = Math.Min(FewestPoints + (PointsAVariable * space.Count), Math.Max(FewestPoints, space.PointCount));
        return values.Length < needed
            ? Unknown(Invariant($"Too few points lie far enough apart: {values.Length}, where {needed} are needed."))
            : values.Min() == values.Max() ? Unknown("The objective was the same at all points that lie far apart.")
            : OfFormula(design, values, formulas, objective) ?? Estimate(design, values);
    }

    private static Influence Unknown(string reason, double? fit = null) => new() { Note = reason, Fit = fit };

    // Where the objective spans so many decades that no model fits it as it is, its warped image is explained instead.
    private static Influence Estimate(SpreadDesign design, double[] values)
    {
        var size = values.Max(Math.Abs);
        values = Array.ConvertAll(values, value => value / size);
        var (process, fit, isPlain) = BestModel(design, values);
        var warping = process.Warping;
        var model = Invariant($"a model fitted to {values.Length} well-spread points");
        if (!(fit >= LeastFit))
        {
            return Unknown($"The objective is too rough or too thinly sampled: {model} does not predict it.",
                double.IsFinite(fit) ? fit : null);
        }

        var random = new RandomSource(Seed);
        var first = design.Draw(Draws, random);
        if (!(Doubt(process, first) <= MostDoubt))
        {
            return Unknown($"The points do not cover the ranges: {model} is unsure of the rest.", fit);
        }

        // Far from its points, an inverse logarithm would magnify any error of the model.
        var least = values.Min() - (values.Max() - values.Min());
        var most = values.Max() + (values.Max() - values.Min());
        var effects = TotalEffects(first, design.Draw(Draws, random), points => Array.ConvertAll(points,
            x => isPlain ? Math.Clamp(warping.Invert(process.Mean(x)), least, most) : process.Mean(x)));
        return From(design, effects, fit, $"The shares come from {model}."
            + (isPlain ? "" : " The objective spans so many decades that they describe it on a logarithmic scale."));
    }

    // Beside a simulator formulas cost nothing, and an objective that needs no output is its own model. Null for any other.
    private static Influence? OfFormula(SpreadDesign design, double[] values, ProblemLayout formulas, int objective)
    {
        var scorer = new FreeScorer(formulas, Draws);
        double[] Compute(double[][] points)
        {
            scorer.Score(Array.ConvertAll(points, design.CoordinatesOf));
            return [.. points.Select((_, k) => scorer[k, objective == 0 ? 0 : objective + 1])];
        }

        var random = new RandomSource(Seed);
        return formulas.Names.OutputCount > 0 && RSquared(values, Compute(design.Features)) is >= ExactFit and var fit
            && TotalEffects(design.Draw(Draws, random), design.Draw(Draws, random), Compute) is var effects
            && double.IsNormal(effects.Sum())
            ? From(design, effects, fit, "The shares come from the objective's own formula, which needs no output.")
            : null;
    }

    private static Influence From(SpreadDesign design, double[] effects, double fit, string note)
    {
        var shares = new double[design.Ranges.Length];
        for (var f = 0; f < effects.Length; f++)
        {
            shares[design.VariableOf[f]] = Math.Round(effects[f] / effects.Sum(), 4);
        }

        return new() { Shares = shares, Fit = fit, Ranges = design.Ranges, Note = note };
    }

    // Smooth, warped and rippled, until one fits well.
    private static Model BestModel(SpreadDesign design, double[] values)
    {
        var smooth = ProcessParameters.Warps.Priors;
        var rippled = smooth with { Theta = smooth.Theta with { Mean = RippleTheta } };
        ProcessTuning[] tunings = [new(smooth, Rounds, Warps: false), new(smooth, Rounds), new(rippled, Rounds, Warps: false)];
        double[] sorted = [.. values.Order()];
        var spansDecades = sorted[^1] - sorted[0] > DecadesRatio * (sorted[sorted.Length / 4] - sorted[0]);
        Model? plain = null;
        Model? warped = null;
        foreach (var tuning in tunings.TakeWhile(_ => !(plain?.Fit >= GoodFit)))
        {
            var process = new WarpedProcess(design.IsLabel, values.Length, new Effort(), tuning);
            process.Fit(design.Features, values, tunes: true);
            var predicted = LeftOut(process, design.Features, values);
            process.Fit(design.Features, values, tunes: false);
            var fit = RSquared(values, predicted);
            plain = plain?.Fit >= fit ? plain : new(process, fit, IsPlain: true);
            if (tuning.Warps && spansDecades)
            {
                Converter<double, double> warp = process.Warping.Apply;
                warped =
                    new(process, RSquared(Array.ConvertAll(values, warp), Array.ConvertAll(predicted, warp)), IsPlain: false);
            }
        }

        return !(plain!.Fit >= LeastFit) && warped?.Fit >= LeastFit ? warped : plain;
    }

    // Cross-validation, with the kernel's parameters as they are.
    private static double[] LeftOut(WarpedProcess process, double[][] features, double[] values)
    {
        var predicted = new double[values.Length];
        for (var fold = 0; fold < Folds; fold++)
        {
            double[] kept = [.. values.Where((_, k) => k % Folds != fold)];
            var varies = kept.Min() < kept.Max();
            if (varies)
            {
                process.Fit([.. features.Where((_, k) => k % Folds != fold)], kept, tunes: false);
            }

            for (var k = fold; k < values.Length; k += Folds)
            {
                predicted[k] = varies ? process.Warping.Invert(process.Mean(features[k])) : kept[0];
            }
        }

        return predicted;
    }

    private static double RSquared(double[] values, double[] predicted) =>
        1 - (values.Select((value, k) => (value - predicted[k]) * (value - predicted[k])).Average() / VarianceOf(values));

    private static double VarianceOf(double[] values)
    {
        var mean = values.Average();
        return values.Average(value => (value - mean) * (value - mean));
    }

    private static double Doubt(WarpedProcess process, double[][] draws)
    {
        var means = new double[draws.Length];
        var variance = 0.0;
        for (var k = 0; k < draws.Length; k++)
        {
            var prediction = process.Predict(draws[k], [], []);
            means[k] = prediction.Mean;
            variance += prediction.Variance / draws.Length;
        }

        return variance / VarianceOf(means);
    }

    // Up to a common factor, each is the mean square of the change when that variable alone is drawn again.
    private static double[] TotalEffects(double[][] first, double[][] second, Func<double[][], double[]> model)
    {
        var centres = model(first);
        var effects = new double[first[0].Length];
        for (var f = 0; f < effects.Length; f++)
        {
            var changed = model([.. first.Select((x, k) => (double[])[.. x[..f], second[k][f], .. x[(f + 1)..]])]);
            for (var k = 0; k < first.Length; k++)
            {
                effects[f] += (changed[k] - centres[k]) * (changed[k] - centres[k]);
            }
        }

        return effects;
    }

    private sealed record Model(WarpedProcess Process, double Fit, bool IsPlain);
}
