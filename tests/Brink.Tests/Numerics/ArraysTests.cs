using Brink.Numerics;

namespace Brink.Tests.Numerics;

public class ArraysTests
{
    [Fact]
    public void Indices_are_those_that_pass_in_order()
    {
        Assert.Equal([1, 3], Arrays.Indices(5, i => i % 2 == 1));
        Assert.Equal([0, 1], Arrays.Indices(2, _ => true));
        Assert.Empty(Arrays.Indices(3, _ => false));
    }

    [Fact]
    public void A_sum_adds_its_terms_in_the_order_given()
    {
        double[] terms = [1e20, -1e20, 1];

        Assert.Equal(1, Arrays.Sum(terms.Length, i => terms[i]));
        Assert.Equal(0, Arrays.Sum([2, 0, 1], i => terms[i]));
    }

    [Fact]
    public void The_maximum_norm_passes_over_missing_numbers()
    {
        Assert.Equal(3, Spans.MaxNorm([double.NaN, 2, -3, double.NaN]));
        Assert.Equal(double.NaN, Spans.MaxNorm([double.NaN]));
    }
}
