using System.Globalization;
using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using static Brink.Experiments.ExperimentParameters.Setting;

namespace Brink.Experiments;

/// <summary>Turns points into settings that a person can make: with few digits, and within every hard constraint.</summary>
internal sealed class Settable(ProblemLayout layout)
{
    // Of a variable that a hard equality gives. They remove the error of binary arithmetic, as in 1 − 0.7.
    private const int DependentExtraDigits = 9;

    private readonly SearchSpace _space = layout.Space;
    private readonly Screen _screen = new(layout);
    private readonly Batch _batch = new(layout, 1) { Count = 1 };

    /// <summary>The nearest settings; null if a hard constraint forbids those.</summary>
    public double[]? Nearest(double[] values) => Round(values, extraDigits: 0) is (var rounded, 0) ? rounded : null;

    /// <summary>The settings one step up and one step down in each real variable, as far as they are allowed.</summary>
    public IEnumerable<double[]> Neighbours(double[] values)
    {
        foreach (var (i, place) in _space.VariableOf.Index().Where(each => !_space.Dimensions[each.Index].IsDiscrete))
        {
            foreach (var side in (int[])[-1, 1])
            {
                double[] moved = [.. values];
                moved[place] += side * Math.Pow(10, -Decimals(place, values[place], _space.Dimensions[i].Width));
                if (Nearest(moved) is { } allowed)
                {
                    yield return allowed;
                }
            }
        }
    }

    /// <summary>Walks from a point to allowed settings by a (1 + 1) strategy on the violation; null if it finds none.</summary>
    public double[]? Repair(double[] values, RandomSource random)
    {
        for (var extraDigits = 0; extraDigits <= MostExtraDigits; extraDigits++)
        {
            var (best, violation) = Round(values, extraDigits);
            var reach = SearchSpace.StepShare * Math.Pow(10, -extraDigits / 2.0);
            for (var step = 0; step < RepairSteps && violation > 0; step++)
            {
                var (trial, missed) = Round(Moved(best, reach, random), extraDigits);
                reach = Math.Min(1, reach * Math.Pow(RepairGrowth, missed <= violation ? 1 : -0.25));
                best = missed <= violation ? trial : best;
                violation = Math.Min(violation, missed);
            }

            if (violation == 0)
            {
                return best;
            }

            values = best;
        }

        return null;
    }

    private static double Rounded(double value, int decimals)
    {
        var steps = Math.Round(value * Math.Pow(10, decimals));
        return !double.IsFinite(steps) ? value
            : double.Parse(FormattableString.Invariant($"{steps:F0}e{-decimals}"), CultureInfo.InvariantCulture) + 0.0;
    }

    private int Decimals(int place, double value, double width) => _space.Axes[place].Variable.Scale == Scale.Log
        ? LogDigits - 1 - (int)Math.Floor(Math.Log10(Math.Max(value, _space.Axes[place].Variable.Min)))
        : -(int)Math.Floor(Math.Log10(width / LeastSteps) + 1e-9);

    private double[] Moved(double[] values, double reach, RandomSource random)
    {
        double[] moved = [.. values];
        foreach (var (d, place) in _space.Dimensions.Zip(_space.VariableOf))
        {
            var axis = _space.Axes[place];
            var x = Math.Clamp(axis.Nearest(values[place]) + (reach * d.Width * random.Normal()), d.Lower, d.Upper);
            moved[place] = axis.ValueAt(d.IsDiscrete ? Math.Round(x) : x);
        }

        return moved;
    }

    private (double[] Values, double Violation) Round(double[] point, int extraDigits)
    {
        _batch.Write(_batch.X, 0, [.. _space.VariableOf.Select((place, i) => Math.Clamp(
            _space.Axes[place].Nearest(point[place]), _space.Dimensions[i].Lower, _space.Dimensions[i].Upper))]);
        _screen.ApplyBounds(_batch);
        var values = _batch.Lane(_batch.Values, 0);
        foreach (var (d, place) in _space.Dimensions.Zip(_space.VariableOf).Where(each => !each.First.IsDiscrete))
        {
            var decimals = Decimals(place, values[place], d.Width) + extraDigits;
            values[place] = _space.Axes[place].Allowed(Rounded(values[place], decimals));
        }

        _space.Equalities?.Complete(values);
        double[] clean = [.. values];
        foreach (var place in _space.Equalities?.Dependents.Select(dependent => dependent.Place) ?? [])
        {
            var size = Math.Max(_space.Equalities!.Tied.Max(tied => Math.Abs(values[tied])), double.Epsilon);
            clean[place] = _space.Axes[place].Allowed(Rounded(values[place], Decimals(place, size, size) + DependentExtraDigits));
        }

        return _space.Equalities is not null && ViolationAt(clean) == 0 ? (clean, 0) : (values, ViolationAt(values));
    }

    private double ViolationAt(double[] values)
    {
        _batch.Write(_batch.Values, 0, values);
        _batch.Fates[0] = Fate.Pending;
        _screen.ApplyHardConstraints(_batch);
        return _batch.Fates[0] == Fate.Pending ? 0 : _batch.Violation[0];
    }
}
