namespace Brink.Solvers.Local;

/// <summary>
/// Which slopes have proved constant, zero included. Those need not be measured again, and variables that share no
/// changing slope can be measured by one evaluation (Curtis, Powell and Reid). All local searches of a run share it.
/// </summary>
internal sealed class SparsityPattern(int functions, int variables)
{
    private readonly Kind[] _kinds = new Kind[functions * variables];
    private readonly double[] _slopes = new double[functions * variables];
    private readonly double[] _errors = new double[functions * variables];
    private readonly bool[] _hasMoved = new bool[variables];
    private double[]? _origin;

    private enum Kind : byte
    {
        Unmeasured,
        Unchanged,
        Constant,
        Changing,
    }

    public bool IsConstant(int function, int variable) => _kinds[(function * variables) + variable] == Kind.Constant;

    public double Slope(int function, int variable) => _slopes[(function * variables) + variable];

    public double Error(int function, int variable) => _errors[(function * variables) + variable];

    /// <summary>Takes a slope that was measured, give or take an error.</summary>
    public void Observe(int function, int variable, double slope, double error)
    {
        var k = (function * variables) + variable;
        if (_kinds[k] == Kind.Unmeasured)
        {
            (_kinds[k], _slopes[k], _errors[k]) = (Kind.Unchanged, slope, slope == 0 ? 0 : error);
        }
        else if (!(Math.Abs(slope - _slopes[k]) <= error + _errors[k]))
        {
            _kinds[k] = Kind.Changing;
        }
    }

    public void Doubt(int function, int variable) => _kinds[(function * variables) + variable] = Kind.Changing;

    /// <summary>
    /// Follows the measuring of all slopes at a point. One that has stayed the same while all variables of its function
    /// moved is constant. So is a zero at a point that was drawn at random, where no chance factor can be zero.
    /// </summary>
    public void Conclude(double[] x, bool isGeneric)
    {
        _origin ??= x;
        for (var i = 0; i < variables; i++)
        {
            _hasMoved[i] |= Math.Abs(x[i] - _origin[i]) > 1e-3;
        }

        var allHaveMoved = !_hasMoved.AsSpan().Contains(false);
        for (var j = 0; j < functions; j++)
        {
            var supportHasMoved = Enumerable.Range(0, variables).All(i => _hasMoved[i] || (IsConstant(j, i) && Slope(j, i) == 0));
            var isFlat = !_slopes.AsSpan(j * variables, variables).ContainsAnyExcept(0.0);
            for (var k = j * variables; k < (j + 1) * variables; k++)
            {
                if (_kinds[k] == Kind.Unchanged && (_slopes[k] == 0 ? (isGeneric && !isFlat) || allHaveMoved : supportHasMoved))
                {
                    _kinds[k] = Kind.Constant;
                }
            }
        }
    }

    /// <summary>
    /// Marks a function as linear if its first slopes predicted it exactly over a step that moved all its variables.
    /// </summary>
    public void ConcludeLinear(int function, ReadOnlySpan<double> step, double change, double error)
    {
        var (predicted, first) = (0.0, function * variables);
        for (var i = 0; i < variables; i++)
        {
            if (_kinds[first + i] is Kind.Changing or Kind.Unmeasured
                || (_kinds[first + i] == Kind.Unchanged && Math.Abs(step[i]) < 1e-2))
            {
                return;
            }

            predicted += _slopes[first + i] * step[i];
            error += _errors[first + i] * Math.Abs(step[i]);
        }

        if (Math.Abs(change - predicted) <= error)
        {
            _kinds.AsSpan(first, variables).Fill(Kind.Constant);
        }
    }

    /// <summary>Splits variables into groups in which no function has two changing slopes. One with none is left out.</summary>
    public List<List<int>> Group(IEnumerable<int> wanted)
    {
        List<(List<int> Members, bool[] Taken)> groups = [];
        var changing = new List<int>();
        foreach (var i in wanted)
        {
            changing.Clear();
            for (var j = 0; j < functions; j++)
            {
                if (!IsConstant(j, i))
                {
                    changing.Add(j);
                }
            }

            if (changing.Count == 0)
            {
                continue;
            }

            var index = 0;
            while (index < groups.Count && Overlaps(changing, groups[index].Taken))
            {
                index++;
            }

            if (index == groups.Count)
            {
                groups.Add(([], new bool[functions]));
            }

            groups[index].Members.Add(i);
            changing.ForEach(j => groups[index].Taken[j] = true);
        }

        return [.. groups.Select(group => group.Members)];
    }

    private static bool Overlaps(List<int> functions, bool[] taken)
    {
        foreach (var j in functions)
        {
            if (taken[j])
            {
                return true;
            }
        }

        return false;
    }
}
