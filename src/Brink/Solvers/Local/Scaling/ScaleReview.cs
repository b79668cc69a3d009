using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Doubting;
using static Brink.Solvers.Local.ScaleParameters.Measuring;

namespace Brink.Solvers.Local;

/// <summary>
/// Notices from what a descent has measured anyway that a variable's scale may be wrong, so that evaluations go only on those.
/// </summary>
internal sealed class ScaleReview(ScaledProblem problem)
{
    private readonly UnitBox _box = problem.Box;
    private readonly bool[] _isConfirmed = new bool[problem.Box.Count];
    private readonly int[] _growable = Arrays.Indices(problem.Box.Count, i =>
        !problem.Box.IsLog(i) && ScaleMeter.CapOf(problem, i) > MostGrowth * problem.Box.ScaleAt(i, 0));

    private int[] Variables => Arrays.Indices(_box.Count, i => !_box.IsLog(i) && _box.HasOrder(i));

    /// <summary>Whether a descent with freshly measured gradients should stop, to go on in a larger box.</summary>
    public bool IsOutgrown(QuadraticModel model) => _growable.Length > 0 && model.Centre.IsUsable
        && (Array.Exists(_growable, i => HasOutgrown(i, model.Centre.X[i])) || Dwarfed(model).Length > 0);

    /// <summary>Where and in which box a descent should go on; null if its scales were good enough.</summary>
    public async Work<(Evaluation Start, UnitBox Box)?> After(SqpSearch search)
    {
        var model = search.Model;
        if (!model.Centre.IsUsable || search.Ending == Ending.TooManyRejections)
        {
            return null;
        }

        if (search.Ending == Ending.Outgrown && await DistantRow.Leap(problem, model, _growable) is { } leap)
        {
            return leap;
        }

        var sizes = SizesOf(model, search.Workspace.Noise);
        int[] doubtful = search.Ending switch
        {
            Ending.Outgrown => Dwarfed(model),
            Ending.Overshot => Array.FindAll(Variables, i => !_box.IsDiscrete(i)),
            _ => Array.FindAll(Variables, i =>
                !_isConfirmed[i] && IsTiny(i, model.Centre) && IsOffBoundsOrSteep(model, sizes, i)),
        };

        // Where most variables are tiny, even a descent that lags may yet win.
        var isCutShort = search.Ending.NeedsRescaling();
        if (!isCutShort && doubtful.Length <= (problem.IsLeading(search.Best) ? 0 : _box.Count / 2))
        {
            return null;
        }

        var meter = new ScaleMeter(problem, model.Centre, sizes) { ExpectsPlateau = search.Ending == Ending.Overshot };
        var box = await Refit(meter, doubtful, i => _box.ScaleAt(i, 0));
        search.KeepIfBest(meter.Best);
        return isCutShort ? (model.Centre, box ?? _box) : box is null ? null : (search.Best, box);
    }

    /// <summary>Likewise, before the first descent, for a start whose values are far smaller than their ranges.</summary>
    public async Work<(Evaluation Start, UnitBox Box)?> AtStart(Evaluation start)
    {
        var x = start.Coordinates;
        if (start.IsUsable && problem.Context.HasStart && new PiecewiseModel(problem.Scoring, start).Squares.Count > 0)
        {
            // The residuals' first gradients will show a scale that is too small, so a fit's start is taken at its word.
            var scales = _box.ScalesAt(start).Map((scale, i) =>
                x[i] != 0 && !_box.IsDiscrete(i) && (IsTiny(i, start) || !problem.Context.Dimensions[i].IsBounded)
                    ? Math.Min(scale, Math.Max(ScaleInSizes * Math.Abs(x[i]), LeastScaleInGaps * _box.GapAt(i, x[i])))
                    : scale);
            return scales.SequenceEqual(_box.ScalesAt(start)) ? null : (start, _box.Around(start, scales));
        }

        var tiny = Array.FindAll(Variables, i => IsTiny(i, start) && (x[i] != 0 || _box.ScaleAt(i, 0) > LearntScale.VastWidth));
        if (tiny.Length == 0 || !start.IsUsable)
        {
            return null;
        }

        var meter = new ScaleMeter(problem, start, await FunctionSizes.Measure(problem, start));
        var box = await Refit(meter, tiny, i => x[i] == 0 ? 1 : ScaleInSizes * Math.Abs(x[i]));
        return (meter.Best, box ?? _box);
    }

    // Variables that have left the box get one as wide as their way, and the doubtful ones are measured.
    private async Work<UnitBox?> Refit(ScaleMeter meter, int[] doubtful, Func<int, double> guess)
    {
        var centre = meter.Centre;
        var old = _box.ScalesAt(centre);
        double[] scales = [.. old];
        foreach (var i in Array.FindAll(_growable, i => Math.Abs(centre.X[i]) > 1))
        {
            scales[i] = Math.Min(ScaleMeter.CapOf(problem, i), ScaleInSizes * Math.Abs(centre.X[i]) * old[i]);
        }

        foreach (var i in doubtful)
        {
            var measured = _box.IsDiscrete(i)
                ? Math.Max(LeastIntegerScale, ScaleInSizes * Math.Abs(centre.Coordinates[i]))
                : await meter.Measure(i, guess(i)) ?? old[i];
            _isConfirmed[i] = measured / old[i] is > 1 / LeastChange and < LeastChange;
            scales[i] = _isConfirmed[i] ? scales[i] : measured;
        }

        return scales.SequenceEqual(old) ? null : _box.Around(centre, scales);
    }

    // Each function's value plus the terms that may cancel in it, as its gradient shows them.
    private double[] SizesOf(QuadraticModel model, NoiseEstimator noise)
    {
        var extents = model.Centre.X.Map((x, i) => Math.Clamp(_box.Magnitude(i, x), Math.Min(1, _box.Grid[i]), 1));
        return model.Centre.Values.Map((value, j) => Math.Abs(value) + (SizeInNoises * noise.Of(j))
            + Arrays.Sum(extents.Length, i => extents[i] * Math.Abs(model.Gradients[j][i])));
    }

    private bool IsTiny(int i, Evaluation point) => _box.Magnitude(i, point.X[i]) < TinyShare && _box.Grid[i] < TinyShare;

    private bool HasOutgrown(int i, double x) => Math.Abs(x) > MostGrowth && _box.Magnitude(i, x) > MostGrowth;

    // Many variables rest on a bound of zero. There only a slope that is too steep for the scale shows too wide a difference.
    private bool IsOffBoundsOrSteep(QuadraticModel model, double[] sizes, int i)
    {
        bool IsSteep(int j) => sizes[j] < TinyShare * Math.Abs(model.Gradients[j][i]);
        var sloped = Array.FindAll(model.Functions, j => model.Gradients[j][i] != 0);
        return _box.IsDiscrete(i) || (model.Centre.X[i] > _box.Lower[i] && model.Centre.X[i] < _box.Upper[i])
            || IsSteep(0) || (sloped.Length > 0 && Array.TrueForAll(sloped, IsSteep));
    }

    private int[] Dwarfed(QuadraticModel model) => [.. DwarfedInRows(model).Union(DwarfedInResiduals(model))];

    // Variables whose scale was narrowed, and whose column of the Jacobian is then next to nothing beside the residuals.
    private IEnumerable<int> DwarfedInResiduals(QuadraticModel model)
    {
        var squares = model.Pieces.Squares;
        double Norm(Func<int, double> of) =>
            Math.Sqrt(squares.Sum(square => square.Weight * of(square.Function) * of(square.Function)));
        return _growable.Where(i => squares.Count > 0 && !_isConfirmed[i] && !_box.IsDiscrete(i)
            && _box.ScaleAt(i, 0) < TinyShare * problem.Context.Dimensions[i].Width
            && Norm(j => model.Gradients[j][i]) < TinyShare * Norm(j => model.Centre.Values[j]));
    }

    // Variables of a violated row that could not bring any row much nearer to its limit. Those that equalities define often are.
    private int[] DwarfedInRows(QuadraticModel model)
    {
        var shares = new double[_box.Count];
        var isNeeded = new bool[_box.Count];
        foreach (var j in model.Centre.IsFeasible ? [] : model.Limits)
        {
            var excess = problem.RowOf(j).Excess(model.Centre.Values[j]);
            var steepest = Spans.MaxNorm(model.Gradients[j]);
            var size = Math.Max(Math.Abs(excess), steepest);
            foreach (var i in size > 0 ? _growable : [])
            {
                var share = Math.Abs(model.Gradients[j][i]) / size;
                shares[i] = Math.Max(shares[i], share);
                isNeeded[i] |= excess > 0 && share * size > LeastSlopeShare * steepest;
            }
        }

        return Array.FindAll(_growable, i =>
            isNeeded[i] && !_isConfirmed[i] && !_box.IsDiscrete(i) && shares[i] < 1 / MostGrowth);
    }
}
