namespace Brink.Numerics;

/// <summary>
/// The limits that a <see cref="QuadraticProgram"/> holds with equality, and Goldfarb and Idnani's factors for them:
/// J Jᵀ = H⁻¹, and Jᵀ N = R stacked on zeros, where the columns of N are the outward normals.
/// </summary>
internal sealed class ActiveSet(int size, int limitCount)
{
    // A normal with less than this share of its squared length outside the others' span depends on them.
    private const double Dependent = 1e-22;

    private readonly double[][] _inverseFactor = Square(size);
    private readonly double[][] _j = Square(size);
    private readonly double[][] _r = Square(size);
    private readonly int[] _limits = new int[size];
    private readonly int[] _sideOf = new int[limitCount];
    private readonly double[] _multipliers = new double[size];
    private readonly double[] _rotated = new double[size];
    private readonly double[] _dualStep = new double[size];
    private readonly double[] _step = new double[size];

    public int Count { get; private set; }

    public bool Contains(int limit) => _sideOf[limit] != 0;

    public int LimitAt(int index) => _limits[index];

    public int SideAt(int index) => _sideOf[_limits[index]];

    public double SignedMultiplier(int limit) =>
        Contains(limit) ? _sideOf[limit] * _multipliers[Array.IndexOf(_limits, limit, 0, Count)] : 0;

    public void SetHessian(CholeskyFactor factor)
    {
        for (var k = 0; k < size; k++)
        {
            var column = _inverseFactor[k];
            Array.Clear(column);
            column[k] = 1;
            var weights = factor.Row(k);
            for (var i = 0; i < k; i++)
            {
                Spans.AddScaled(column.AsSpan(0, i + 1), -weights[i], _inverseFactor[i]);
            }

            Spans.Scale(column, 1 / weights[k]);
        }
    }

    public void Clear()
    {
        Count = 0;
        Array.Clear(_sideOf);
        for (var k = 0; k < size; k++)
        {
            _inverseFactor[k].CopyTo(_j[k], 0);
        }
    }

    /// <summary>The minimum on the subspace through 0 that the active limits leave free, and the multipliers there.</summary>
    public void FreeMinimum(double[] linear, double[] x)
    {
        Array.Clear(x);
        for (var k = 0; k < size; k++)
        {
            _rotated[k] = -Spans.Dot(_j[k], linear);
            if (k >= Count)
            {
                Spans.AddScaled(x, _rotated[k], _j[k]);
            }
        }

        SolveTriangle(_rotated, _multipliers);
    }

    /// <summary>Moves x onto the active limits by the shortest step in H's metric.</summary>
    public void Project(double[] x, Func<int, double> excessOf, bool updateMultipliers)
    {
        for (var k = 0; k < Count; k++)
        {
            _rotated[k] = (excessOf(k) - Spans.Dot(_r[k].AsSpan(0, k), _rotated)) / _r[k][k];
        }

        for (var k = 0; k < Count; k++)
        {
            Spans.AddScaled(x, -_rotated[k], _j[k]);
        }

        if (updateMultipliers)
        {
            SolveTriangle(_rotated, _dualStep);
            Spans.AddScaled(_multipliers.AsSpan(0, Count), 1, _dualStep);
        }
    }

    /// <summary>Drops every limit whose multiplier is negative, and says whether there was one.</summary>
    public bool DropNegative()
    {
        var before = Count;
        for (var k = Count - 1; k >= 0; k--)
        {
            if (!(_multipliers[k] >= 0))
            {
                Drop(k);
            }
        }

        return Count < before;
    }

    /// <summary>Whether a normal lies in the span of the active ones.</summary>
    public bool Includes(int limit, int side, double[] normal) => Rotate(limit, side, normal) == 0;

    /// <summary>Moves x until a violated limit holds, dropping those that stop binding on the way. False if it cannot.</summary>
    public bool Enforce(int limit, int side, double[] normal, double excess, double[] x)
    {
        for (var multiplier = 0.0; ;)
        {
            var free = Rotate(limit, side, normal);
            var full = free > 0 ? Math.Max(excess, 0) / free : double.PositiveInfinity;
            SolveTriangle(_rotated, _dualStep);
            var (blocking, length) = (-1, full);
            for (var k = 0; k < Count; k++)
            {
                if (_dualStep[k] > 0 && Math.Max(_multipliers[k], 0) / _dualStep[k] is var ratio && ratio < length)
                {
                    (blocking, length) = (k, ratio);
                }
            }

            if (!double.IsFinite(length))
            {
                return false;
            }

            Spans.AddScaled(_multipliers.AsSpan(0, Count), -length, _dualStep);
            multiplier += length;
            if (double.IsFinite(full))
            {
                Spans.AddScaled(x, -length, _step);
                excess -= length * free;
            }

            if (blocking < 0)
            {
                Add(limit, side, multiplier, Math.Sqrt(free));
                return true;
            }

            Drop(blocking);
        }
    }

    /// <summary>The active limits that kept the last one from being enforced.</summary>
    public IEnumerable<int> Opposing() => Enumerable.Range(0, Count).Where(k => _dualStep[k] < -1e-9).Select(LimitAt);

    private static double[][] Square(int size) => Arrays.Of(size, _ => new double[size]);

    // Finds Jᵀn and the step that changes nᵀx alone, and gives the change over that step: 0 if there is no such step.
    private double Rotate(int limit, int side, double[] normal)
    {
        Array.Clear(_step);
        for (var k = 0; k < size; k++)
        {
            _rotated[k] = limit < size ? side * _j[k][limit] : Spans.Dot(_j[k], normal);
            if (k >= Count && _rotated[k] != 0)
            {
                Spans.AddScaled(_step, _rotated[k], _j[k]);
            }
        }

        var free = Spans.Dot(_rotated.AsSpan(Count), _rotated.AsSpan(Count));
        return free > Dependent * Spans.Dot(_rotated, _rotated) ? free : 0;
    }

    private void SolveTriangle(double[] given, double[] solution)
    {
        given.AsSpan(0, Count).CopyTo(solution);
        for (var k = Count - 1; k >= 0; k--)
        {
            solution[k] /= _r[k][k];
            Spans.AddScaled(solution.AsSpan(0, k), -solution[k], _r[k]);
        }
    }

    // One Householder reflection gathers the new normal's free part in the first free column of J.
    private void Add(int limit, int side, double multiplier, double norm)
    {
        var signed = Math.CopySign(norm, _rotated[Count]);
        Spans.AddScaled(_step, signed, _j[Count]);
        _rotated[Count] += signed;
        var factor = -1 / (signed * _rotated[Count]);
        for (var k = Count; k < size; k++)
        {
            if (_rotated[k] != 0)
            {
                Spans.AddScaled(_j[k], factor * _rotated[k], _step);
            }
        }

        _rotated.AsSpan(0, Count).CopyTo(_r[Count]);
        _r[Count][Count] = -signed;
        (_limits[Count], _multipliers[Count], _sideOf[limit]) = (limit, multiplier, side);
        Count++;
    }

    private void Drop(int index)
    {
        _sideOf[_limits[index]] = 0;
        Count--;
        for (var k = index; k < Count; k++)
        {
            (_r[k], _r[k + 1]) = (_r[k + 1], _r[k]);
            (_limits[k], _multipliers[k]) = (_limits[k + 1], _multipliers[k + 1]);
        }

        // Givens rotations make R triangular again.
        for (var k = index; k < Count; k++)
        {
            var norm = Math.Sqrt((_r[k][k] * _r[k][k]) + (_r[k][k + 1] * _r[k][k + 1]));
            var (cos, sin) = (_r[k][k] / norm, _r[k][k + 1] / norm);
            for (var later = k; later < Count; later++)
            {
                var column = _r[later];
                (column[k], column[k + 1]) =
                    ((cos * column[k]) + (sin * column[k + 1]), (cos * column[k + 1]) - (sin * column[k]));
            }

            var (first, second) = (_j[k], _j[k + 1]);
            for (var i = 0; i < first.Length; i++)
            {
                (first[i], second[i]) = ((cos * first[i]) + (sin * second[i]), (cos * second[i]) - (sin * first[i]));
            }
        }
    }
}
