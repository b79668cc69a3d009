namespace Brink.Bench;

/// <summary>The residuals of a problem whose objective is a sum of squares.</summary>
internal sealed class FitResiduals
{
    private readonly Action<ReadOnlySpan<double>, Span<double>> _compute;

    public FitResiduals(Problem problem)
    {
        var structure = problem.Layout.Structure;
        var residuals = structure?.Squares?.Residuals
            ?? throw new InvalidOperationException($"The objective of '{problem.Name}' is not a sum of squares.");
        var calculate = structure.NewCalculator();
        var numbers = new double[structure.Members.Length + structure.Formulas.Length];
        Count = residuals.Length;
        _compute = (variables, values) =>
        {
            calculate(variables, [], onlyHard: false, numbers);
            for (var k = 0; k < residuals.Length; k++)
            {
                values[k] = numbers[residuals[k].Member];
            }
        };
    }

    public int Count { get; }

    /// <summary>The same fit, as a model that gives only the residuals.</summary>
    public static Problem AsModel(Problem problem)
    {
        var residuals = new FitResiduals(problem);
        var fit = Problem.LeastSquares(residuals.Count, (x, values) => residuals.Compute(x.AsSpan(), values));
        return new(fit.Parts with { Variables = problem.Parts.Variables });
    }

    public void Compute(ReadOnlySpan<double> variables, Span<double> values) => _compute(variables, values);
}
