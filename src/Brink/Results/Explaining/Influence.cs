using Brink.Judging;
using Brink.Numerics;
using Brink.Surrogates;
using static Brink.Results.ExplainingParameters.Influences;
using static System.FormattableString;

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
    public static Influence Of(Evidence evidence, double[] best, int objective)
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
            : Estimate(design, values, best.Length);
    }

    private static Influence Unknown(string reason, double? fit = null) => new() { Note = reason, Fit = fit };

    // Where the objective spans so many decades that no model fits it as it is, its warped image is explained instead.
    private static Influence Estimate(SpreadDesign design, double[] values, int variables)
    {
        var size = values.Max(Math.Abs);
        values = Array.ConvertAll(values, value => value / size);
        var process = new WarpedProcess(design.IsLabel, values.Length, new Effort());
        process.Fit(design.Features, values, tunes: true);
        var predicted = LeftOut(process, design.Features, values);
        process.Fit(design.Features, values, tunes: false);

        var warping = process.Warping;
        var plainFit = RSquared(values, predicted);
        var warpedFit = RSquared(Array.ConvertAll(values, warping.Apply), Array.ConvertAll(predicted, warping.Apply));
        var isPlain = plainFit >= LeastFit;
        var fit = isPlain ? plainFit : warpedFit;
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
        var effects = TotalEffects(first, design.Draw(Draws, random),
            isPlain ? x => Math.Clamp(warping.Invert(process.Mean(x)), least, most) : x => process.Mean(x));
        var shares = new double[variables];
        for (var f = 0; f < effects.Length; f++)
        {
            shares[design.VariableOf[f]] = Math.Round(effects[f] / effects.Sum(), 4);
        }

        return new()
        {
            Shares = shares,
            Fit = fit,
            Ranges = design.Ranges,
            Note = $"The shares come from {model}."
                + (isPlain ? "" : " The objective spans so many decades that they describe it on a logarithmic scale."),
        };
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
    private static double[] TotalEffects(double[][] first, double[][] second, Func<double[], double> model)
    {
        var effects = new double[first[0].Length];
        for (var k = 0; k < first.Length; k++)
        {
            double[] x = [.. first[k]];
            var centre = model(x);
            for (var f = 0; f < x.Length; f++)
            {
                x[f] = second[k][f];
                var change = model(x) - centre;
                effects[f] += change * change;
                x[f] = first[k][f];
            }
        }

        return effects;
    }
}
