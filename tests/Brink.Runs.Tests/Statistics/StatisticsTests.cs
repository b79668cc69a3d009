using System.Numerics;
using Brink.Cli.Paper;
using Brink.Runs.Statistics;

namespace Brink.Runs.Tests.Statistics;

public sealed class StatisticsTests
{
    [Theory]
    [InlineData(0, 250.67989, 6.912e-141)]
    [InlineData(1, 1942.5564, 6.861e-229)]
    [InlineData(2, 99.814815, 1.7996e-101)]
    public void Welch_gives_table_4_from_the_printed_summaries(int row, double t, double p)
    {
        var test = WelchTest.Of(PaperCase.All[row].Plain.Sample, PaperCase.All[row].Biased.Sample);

        Assert.Equal(1, test.T / t, 1e-6);
        Assert.Equal(99, test.Freedom, 1e-3);
        Assert.Equal(1, test.PGreater / p, 1e-3);
    }

    [Fact]
    public void Welch_has_the_closed_form_of_two_degrees_of_freedom()
    {
        var test = WelchTest.Of(Sample.Of([0, 2]), Sample.Of([4, 6]));

        Assert.Equal(-Math.Sqrt(8), test.T, 1e-12);
        Assert.Equal(2, test.Freedom, 1e-12);
        Assert.Equal(1 - Math.Sqrt(0.8), test.PTwoSided, 1e-12);
        Assert.Equal(0.5 + (Math.Sqrt(0.8) / 2), test.PGreater, 1e-12);
    }

    [Fact]
    public void Welch_weighs_unequal_variances() =>
        Assert.Equal(25 / (0.25 + (16.0 / 8)), WelchTest.Of(new(5, 0, Math.Sqrt(5)), new(9, 1, 6)).Freedom, 1e-12);

    [Fact]
    public void Welch_copes_with_constant_and_single_values()
    {
        Assert.Equal(1, WelchTest.Of(Sample.Of([3, 3]), Sample.Of([3, 3])).PTwoSided);
        Assert.Equal(0, WelchTest.Of(Sample.Of([4, 4]), Sample.Of([3, 3])).PGreater);
        Assert.Equal(double.NaN, WelchTest.Of(Sample.Of([4]), Sample.Of([3, 5])).PTwoSided);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e200)]
    [InlineData(0, 1e-200)]
    public void A_deviation_survives_any_offset_and_scale(double offset, double scale) =>
        Assert.Equal(1, Sample.Of([offset + scale, offset + (2 * scale), offset + (3 * scale)]).Deviation / scale, 1e-12);

    [Fact]
    public void Quantiles_interpolate_and_keep_infinities()
    {
        double[] sorted = [1, 2, 4, double.PositiveInfinity];

        Assert.Equal([1, 1.75, 3, double.PositiveInfinity, double.PositiveInfinity],
            new[] { 0, 0.25, 0.5, 0.75, 1 }.Select(share => Sample.Quantile(sorted, share)));
    }

    [Fact]
    public void Mann_Whitney_is_exact_for_every_way_to_split_nine_ranks()
    {
        var splits = Enumerable.Range(0, 1 << 9).Where(mask => BitOperations.PopCount((uint)mask) == 4)
            .Select(mask => Enumerable.Range(0, 9).ToLookup(rank => (mask >> rank & 1) == 1, rank => (double)rank))
            .Select(split => (First: split[true].ToArray(), Second: split[false].ToArray(),
                U: split[true].Sum(a => split[false].Count(b => a > b))))
            .ToArray();

        Assert.All(splits, split =>
        {
            var test = MannWhitneyTest.Of(split.First, split.Second);
            Assert.Equal(split.U, test.U);
            Assert.Equal(splits.Count(other => Math.Abs(other.U - 10) >= Math.Abs(split.U - 10)) / 126.0, test.P, 1e-12);
        });
    }

    [Fact]
    public void Mann_Whitney_corrects_for_ties_and_takes_infinities()
    {
        // U = 8 of 30 pairs. Ties of 3, 2, 2 and 2 give the variance 2.5 (12 − 42/110), so z = 6.5 / 5.3894.
        var test = MannWhitneyTest.Of([1, 2, 2, 3, double.PositiveInfinity], [2, 3, 4, 4, 6, double.PositiveInfinity]);

        Assert.Equal(8, test.U);
        Assert.Equal(0.2277886240, test.P, 1e-9);
        Assert.Equal(1, MannWhitneyTest.Of([7, 7, 7], [7, 7]).P);
    }

    [Fact]
    public void Holm_steps_down_never_falls_and_skips_missing_tests() => Assert.Equal(
        [0.04, 0.09, double.NaN, 0.09, 0.025, 0.9],
        Holm.Adjust([0.01, 0.04, double.NaN, 0.03, 0.005, 0.9]).Select(p => Math.Round(p, 12)));
}
