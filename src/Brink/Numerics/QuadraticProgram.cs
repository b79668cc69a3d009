using System.Runtime.CompilerServices;

namespace Brink.Numerics;

/// <summary>
/// Minimises ½xᵀHx + cᵀx between limits on x and on rows aᵀx, for a positive definite H, by Goldfarb and Idnani's dual
/// method. Limit k belongs to variable k below <see cref="Size"/>, and to a row from there on. Rows should have length 1.
/// </summary>
internal sealed class QuadraticProgram
{
    private const double Tolerance = 1e-15;
    private const double RoundingShare = 1e-9;

    private readonly ActiveSet _active;
    private readonly double[][] _rows;
    private readonly double[] _normal;
    private readonly bool[] _isImplied;
    private bool _isWarm;
    private int _conflicting;

    public QuadraticProgram(int size, int rowCount, Effort? effort = null)
    {
        Effort = effort ?? new();
        (Size, _active, _normal) = (size, new ActiveSet(size, size + rowCount), new double[size]);
        _isImplied = new bool[size + rowCount];
        _rows = Arrays.Of(rowCount, _ => new double[size]);
        (Linear, X, Lower, Upper) =
            (new double[size], new double[size], new double[size + rowCount], new double[size + rowCount]);
    }

    public Effort Effort { get; }

    public int Size { get; }

    public double[] Linear { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] X { get; }

    public int ActiveCount => _active.Count;

    /// <summary>A program whose H is the given diagonal, and which has no limits yet.</summary>
    public static QuadraticProgram WithDiagonal(ReadOnlySpan<double> diagonal, int rowCount, Effort effort)
    {
        var program = new QuadraticProgram(diagonal.Length, rowCount, effort);
        var (hessian, factor) = (new SymmetricMatrix(program.Size), new CholeskyFactor(program.Size));
        for (var i = 0; i < program.Size; i++)
        {
            hessian[i, i] = diagonal[i];
        }

        factor.TryFactor(hessian);
        program.SetHessian(factor);
        Array.Fill(program.Lower, double.NegativeInfinity);
        Array.Fill(program.Upper, double.PositiveInfinity);
        return program;
    }

    public Span<double> Row(int index) => _rows[index];

    /// <summary>Starts a new problem. Until the next call only the limits and the linear term may change.</summary>
    public void SetHessian(CholeskyFactor factor)
    {
        Effort.Spend((long)Size * Size * Size / 3);
        _active.SetHessian(factor);
        _isWarm = false;
    }

    /// <summary>
    /// The fall of the minimum for each unit by which a limit is raised: positive at an upper one, negative at a lower.
    /// </summary>
    public double Multiplier(int limit) => _active.SignedMultiplier(limit);

    /// <summary>The limits that contradict each other, after a solve that failed.</summary>
    public IEnumerable<int> Conflict() => _active.Opposing().Append(_conflicting);

    /// <summary>Gives false if the limits contradict each other. It starts from the last solution's active limits.</summary>
    public bool Solve()
    {
        if (!_isWarm)
        {
            _active.Clear();
        }

        Restart();
        Array.Clear(_isImplied);
        _isWarm = false;
        var rounding = Tolerance + (1e-12 * Spans.Norm(X));

        // At most Size limits are active at once, so further steps among very many rows would only go round in circles.
        var mostSteps = 20 + (6 * Math.Min(Lower.Length, 50 + (10 * Size)));
        for (var steps = 0; steps < mostSteps; steps++)
        {
            Effort.Spend(Size * ((3L * Size) + _rows.Length));
            var (limit, side, excess) = MostViolated();
            if (limit < 0)
            {
                // Rounding grows with the distance from the unconstrained minimum, so land on the active limits once more.
                _active.Project(X, k => Excess(_active.LimitAt(k), _active.SideAt(k)), updateMultipliers: false);
                return _isWarm = double.IsFinite(Spans.Dot(X, X));
            }

            Array.Clear(_normal);
            if (limit < Size)
            {
                _normal[limit] = side;
            }
            else
            {
                Spans.AddScaled(_normal, side, _rows[limit - Size]);
            }

            // A limit that follows from the active ones can seem violated through rounding alone.
            _isImplied[limit] = excess < rounding + (RoundingShare * Spans.Norm(X)) && _active.Includes(limit, side, _normal);
            if (!_isImplied[limit] && !_active.Enforce(limit, side, _normal, excess, X))
            {
                _conflicting = limit;
                return false;
            }
        }

        return false;
    }

    // The minimum on the active limits, less those whose multipliers are negative there.
    private void Restart()
    {
        do
        {
            Effort.Spend(2L * Size * Size);
            _active.FreeMinimum(Linear, X);
            _active.Project(X, k => Excess(_active.LimitAt(k), _active.SideAt(k)), updateMultipliers: true);
        }
        while (_active.DropNegative());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueOf(int limit) => limit < Size ? X[limit] : Spans.Dot(X, _rows[limit - Size]);

    private double Excess(int limit, int side) => side > 0 ? ValueOf(limit) - Upper[limit] : Lower[limit] - ValueOf(limit);

    private (int Limit, int Side, double Excess) MostViolated()
    {
        var (worst, side, most) = (-1, 0, Tolerance * (1e-3 + (10 * Spans.Norm(X))));
        for (var k = 0; k < Lower.Length; k++)
        {
            if (_active.Contains(k) || _isImplied[k] || (double.IsInfinity(Lower[k]) && double.IsInfinity(Upper[k])))
            {
                continue;
            }

            var value = ValueOf(k);
            var (above, below) = (value - Upper[k], Lower[k] - value);
            if (above > most || below > most)
            {
                (worst, side, most) = above > below ? (k, 1, above) : (k, -1, below);
            }
        }

        return (worst, side, most);
    }
}
