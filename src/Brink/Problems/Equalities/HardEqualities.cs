using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>
/// Linear equalities that every evaluated point meets. Each independent one makes a variable depend on the others, so that
/// solvers have a coordinate fewer, and see that variable's bounds as hard rows.
/// </summary>
internal sealed class HardEqualities
{
    private readonly IReadOnlyList<LinearEquation> _equations;

    /// <summary>Throws <see cref="EqualityException"/> if they cannot be held.</summary>
    public HardEqualities(Axis[] axes, IReadOnlyList<LinearEquation> equations)
    {
        _equations = equations;
        Tied = TiedBy(equations, axes);
        Ranges = new ImpliedRanges(axes);

        // Solved equations can pin variables that the stated ones do not, and each of those changes the elimination.
        Elimination elimination;
        int pinned;
        do
        {
            Ranges.Narrow(equations);
            elimination = new Elimination(axes, Ranges, Tied, equations);
            pinned = Ranges.PinnedCount;
            Ranges.Narrow([.. elimination.Solved.Select(solved => solved.Equation)]);
        }
        while (Ranges.PinnedCount > pinned);

        Independent = [.. elimination.Independent];
        var constants = Tied.Where(Ranges.IsPinned)
            .Select(place => (Place: place, Equation: new LinearEquation([place], [1], Ranges.Least[place])));
        Dependents = [.. elimination.Solved.Concat(constants)
            .Select(solved => new DependentVariable(solved.Place, axes[solved.Place], solved.Equation, Ranges))];
    }

    /// <summary>The variables that the equalities name, in order, without the fixed ones.</summary>
    public int[] Tied { get; }

    public ImpliedRanges Ranges { get; }

    public LinearEquation[] Independent { get; }

    public DependentVariable[] Dependents { get; }

    /// <summary>The limit of each row that keeps a dependent variable in bounds. They are the problem's last rows.</summary>
    public IEnumerable<double> BoundLimits => Dependents.SelectMany(dependent => dependent.Bounds.Select(bound => bound.Value));

    /// <summary>Computes the dependent variables from the others.</summary>
    public void Complete(Span<double> values)
    {
        foreach (var dependent in Dependents)
        {
            values[dependent.Place] = dependent.ValueAt(values);
        }
    }

    public bool AreMetAt(double[] values) => FirstMissedAt(values) is null;

    public LinearEquation? FirstMissedAt(double[] values)
    {
        var sizes = new double[values.Length];
        Measure(values, sizes);
        return _equations.FirstOrDefault(equation => MissOf(equation, values, sizes) != 0);
    }

    /// <summary>Writes the equalities' own rows for a point, as a result shows them.</summary>
    public void WriteMisses(double[] values, double[] rows)
    {
        var sizes = new double[values.Length];
        Measure(values, sizes);
        foreach (var equation in _equations)
        {
            rows[equation.Row] = MissOf(equation, values, sizes);
        }
    }

    /// <summary>
    /// Fills a lane's rows. Where a dependent variable would be out of bounds, its bound's row alone says so: were the equality's
    /// row to rise there too, a solver would take it for a slope and keep the variable on its bound.
    /// </summary>
    /// <param name="values">The lane's variables.</param>
    /// <param name="sizes">Room for as many numbers.</param>
    /// <param name="batch">The batch.</param>
    /// <param name="lane">The lane.</param>
    public void FillRows(ReadOnlySpan<double> values, Span<double> sizes, Batch batch, int lane)
    {
        var row = batch.StatedRowCount;
        var isInside = true;
        foreach (var dependent in Dependents)
        {
            var needed = dependent.NeededAt(values);
            foreach (var (bound, side) in dependent.Bounds)
            {
                var excess = side * (needed - bound);
                batch.Rows[(row++ * batch.Stride) + lane] = excess;
                isInside &= excess <= 0;
            }
        }

        Measure(values, sizes);
        for (var i = 0; i < _equations.Count; i++)
        {
            batch.Rows[(_equations[i].Row * batch.Stride) + lane] = isInside ? MissOf(_equations[i], values, sizes) : 0;
        }
    }

    private static int[] TiedBy(IReadOnlyList<LinearEquation> equations, Axis[] axes)
    {
        SortedSet<int> tied = [];
        foreach (var (i, equation) in equations.Index())
        {
            if (!equation.Coefficients.Append(equation.Target).All(double.IsFinite))
            {
                throw equation.Fault("has a coefficient or a constant that is not a finite number.");
            }

            if (equation.Places.Select(place => axes[place].Variable).FirstOrDefault(v => v.Distinct || v.Choices is not null)
                is { } unfit)
            {
                throw equation.Fault(unfit.Choices is not null ? $"cannot add up '{unfit.Name}', which is a choice."
                    : $"cannot be held while the elements of '{unfit.ArrayName}' are kept distinct. Make it an ordinary "
                        + "equality, or two hard inequalities.");
            }

            tied.UnionWith(equation.Places.Where(place => !axes[place].IsFixed));
            if (i == MostEquations || tied.Count > MostVariables)
            {
                throw equation.Fault(FormattableString.Invariant(
                    $"is past the limit of {MostEquations:N0} hard equalities, on {MostVariables:N0} variables in all."));
            }
        }

        return [.. tied];
    }

    // Exactly 0 within rounding, since a solver would find slopes in the noise.
    private static double MissOf(LinearEquation equation, ReadOnlySpan<double> values, ReadOnlySpan<double> sizes) =>
        equation.MissAt(values) is var miss && Math.Abs(miss) < LargestMiss * equation.SizeAt(sizes) ? 0 : miss;

    // A dependent variable is as uncertain as the terms that it is computed from are large.
    private void Measure(ReadOnlySpan<double> values, Span<double> sizes)
    {
        values.CopyTo(sizes);
        foreach (var dependent in Dependents)
        {
            sizes[dependent.Place] = dependent.Others.SizeAt(values);
        }
    }
}
