using static Brink.Solvers.Local.DifferenceParameters.Sparsity;

namespace Brink.Solvers.Local;

/// <summary>
/// Which derivatives have proved constant, zero included. Those need not be measured again, and variables that share no
/// changing derivative can be measured by one evaluation (Curtis, Powell and Reid, 1974, "On the estimation of sparse
/// Jacobian matrices").
/// </summary>
internal sealed class SparsityPattern(int functions, int variables)
{
    private readonly Kind[] _kinds = new Kind[functions * variables];
    private readonly double[] _derivatives = new double[functions * variables];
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

    public double Derivative(int function, int variable) => _derivatives[(function * variables) + variable];

    public double Error(int function, int variable) => _errors[(function * variables) + variable];

    /// <summary>Takes a derivative that was measured, give or take an error.</summary>
    public void Observe(int function, int variable, double derivative, double error)
    {
        var k = (function * variables) + variable;
        if (_kinds[k] == Kind.Unmeasured)
        {
            _kinds[k] = Kind.Unchanged;
            _derivatives[k] = derivative;
            _errors[k] = derivative == 0 ? 0 : error;
        }
        else if (!(Math.Abs(derivative - _derivatives[k]) <= error + _errors[k]))
        {
            _kinds[k] = Kind.Changing;
        }
    }

    /// <summary>Leaves out a function that is never measured.</summary>
    public void Ignore(int function) => _kinds.AsSpan(function * variables, variables).Fill(Kind.Constant);

    public void MarkChanging(int function, int variable) => _kinds[(function * variables) + variable] = Kind.Changing;

    /// <summary>
    /// Follows the measuring of all derivatives at a point. One that has stayed the same while all variables of its function
    /// moved is constant. So is a zero at a point that was drawn at random, where no chance factor can be zero.
    /// </summary>
    public void Conclude(double[] x, bool isGeneric)
    {
        _origin ??= x;
        for (var i = 0; i < variables; i++)
        {
            _hasMoved[i] |= Math.Abs(x[i] - _origin[i]) > LeastMove;
        }

        var allHaveMoved = !_hasMoved.AsSpan().Contains(false);
        for (var j = 0; j < functions; j++)
        {
            var supportHasMoved = allHaveMoved || HasSupportMoved(j);
            var isFlat = !_derivatives.AsSpan(j * variables, variables).ContainsAnyExcept(0.0);
            for (var k = j * variables; k < (j + 1) * variables; k++)
            {
                var isProved = _derivatives[k] == 0 ? (isGeneric && !isFlat) || allHaveMoved : supportHasMoved;
                if (_kinds[k] == Kind.Unchanged && isProved)
                {
                    _kinds[k] = Kind.Constant;
                }
            }
        }
    }

    /// <summary>
    /// Marks a function as linear if its first derivatives predicted it exactly over a step that moved all its variables.
    /// </summary>
    public void ConcludeLinear(int function, ReadOnlySpan<double> step, double change, double error)
    {
        var first = function * variables;
        var predicted = 0.0;
        for (var i = 0; i < variables; i++)
        {
            if (_kinds[first + i] is Kind.Changing or Kind.Unmeasured
                || (_kinds[first + i] == Kind.Unchanged && Math.Abs(step[i]) < LeastLinearMove))
            {
                return;
            }

            predicted += _derivatives[first + i] * step[i];
            error += _errors[first + i] * Math.Abs(step[i]);
        }

        if (Math.Abs(change - predicted) <= error)
        {
            _kinds.AsSpan(first, variables).Fill(Kind.Constant);
        }
    }

    /// <summary>
    /// Colours greedily, so that no function has two changing derivatives in a group. Linear variables get none.
    /// </summary>
    public List<List<int>> Group(int[] wanted)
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

        return groups.ConvertAll(group => group.Members);
    }

    private bool HasSupportMoved(int j) =>
        !Arrays.AnyIndex(variables, i => !_hasMoved[i] && !(IsConstant(j, i) && Derivative(j, i) == 0));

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
