using Brink.Numerics;
using static Brink.Surrogates.ProcessParameters.Warps;

namespace Brink.Surrogates;

/// <summary>
/// Finds the warping under which some values are likeliest for a given kernel (Snelson, Rasmussen and Ghahramani, 2004, "Warped
/// Gaussian processes"). Spacings stand for the warping's slope, which keeps the likelihood bounded as a logarithm's origin nears
/// a value (Cheng and Amin, 1983).
/// </summary>
internal sealed class WarpingFit
{
    private readonly KernelFactor _factor;
    private readonly double[] _values;
    private readonly double[] _images;
    private readonly int[] _order;

    // For each value, the places of the next smaller and the next greater one.
    private readonly (int Below, int Above)[] _neighbours;
    private Warping _best;
    private double _bestLikelihood = double.NegativeInfinity;

    /// <summary>Takes values that are not all the same.</summary>
    public WarpingFit(KernelFactor factor, double[] values)
    {
        _factor = factor;
        _values = values;
        _images = new double[values.Length];
        _order = [.. Enumerable.Range(0, values.Length).OrderBy(k => values[k])];
        _neighbours = new (int, int)[values.Length];
        for (var rank = 0; rank < values.Length; rank++)
        {
            _neighbours[rank] = (Next(rank, -1), Next(rank, 1));
        }
    }

    /// <summary>Tries the last one and the standard shapes, and refines the best by a compass search.</summary>
    public Warping Improve(Warping last)
    {
        var least = Quantile(0);
        var most = Quantile(1);
        var range = most - least;
        _best = new((least / 2) + (most / 2), StraightWidth * range);
        Try(last);
        Try(new((least / 2) + (most / 2), StraightWidth * range));
        Try(new(0, LogWidth * _values.Where(y => y != 0).Min(Math.Abs)));
        Try(new(Quantile(0.5), Quantile(0.75) - Quantile(0.25)));
        foreach (var share in OriginDistances)
        {
            var below = share * (Quantile(0.5) - least);
            var above = share * (most - Quantile(0.5));
            Try(new(least - below, LogWidth * below));
            Try(new(most + above, LogWidth * above));
        }

        foreach (var share in CompassSteps)
        {
            var step = share * (_best.Width + Math.Max(0, Math.Max(least - _best.Centre, _best.Centre - most)));
            Try(_best with { Centre = _best.Centre + step }, _best with { Centre = _best.Centre - step });
        }

        var wider = Math.Min(_best.Width * WidthFactor, StraightWidth * range);
        Try(_best with { Width = wider }, _best with { Width = _best.Width / WidthFactor });
        return _best;
    }

    private double Quantile(double share) => _values[_order[(int)Math.Round(share * (_order.Length - 1))]];

    private int Next(int rank, int side)
    {
        var next = rank;
        while (next + side >= 0 && next + side < _order.Length && _values[_order[next]] == _values[_order[rank]])
        {
            next += side;
        }

        return _order[next];
    }

    // The logarithm of its greatest slope among the values over its least.
    private double Distortion(Warping warping) => Math.Log(warping.Slope(Math.Clamp(warping.Centre, Quantile(0), Quantile(1)))
        / Math.Min(warping.Slope(Quantile(0)), warping.Slope(Quantile(1))));

    private void Try(Warping first, Warping otherwise)
    {
        if (!Try(first))
        {
            Try(otherwise);
        }
    }

    private bool Try(Warping warping)
    {
        if (!(warping.Width > 0))
        {
            return false;
        }

        warping.Standardise(_values, _images);
        var likelihood = -DistortionCost * Distortion(warping);
        foreach (var (below, above) in _neighbours)
        {
            likelihood += Math.Log(_images[above] - _images[below]);
        }

        _factor.Solve(_images);
        likelihood -= _images.Length * Math.Log(Spans.Norm(_images));
        if (!(likelihood > _bestLikelihood + LeastGain))
        {
            return false;
        }

        _best = warping;
        _bestLikelihood = likelihood;
        return true;
    }
}
