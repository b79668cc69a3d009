using System.Collections.Immutable;

namespace Brink.Problems;

/// <summary>Everything that a problem is made of, as it was declared.</summary>
internal sealed record ProblemParts
{
    public const double DefaultEqualityTolerance = 1e-6;
    public const int MostObjectives = 8;

    public string? Name { get; init; }

    public bool Maximize { get; init; }

    public double EqualityTolerance { get; init; } = DefaultEqualityTolerance;

    /// <summary>Each has passed <see cref="VariableRules.Check"/>.</summary>
    public ImmutableList<Variable> Variables { get; init; } = [];

    /// <summary>
    /// Those with <see cref="Constraint.FormulaRows"/> come first, in the order of the rows that the formulas fill.
    /// </summary>
    public ImmutableList<Constraint> Constraints { get; init; } = [];

    public ImmutableList<Output> Outputs { get; init; } = [];

    /// <summary>The objective as a delegate; null when an output or the formulas give it.</summary>
    public Func<Point, double>? Objective { get; init; }

    public string? ObjectiveOutput { get; init; }

    /// <summary>Empty, or two and more. <see cref="Maximize"/> is then that of the first.</summary>
    public ImmutableList<Objective> Objectives { get; init; } = [];

    /// <summary>The output whose sum of squares is the objective, in a problem that is written in C#.</summary>
    public string? ResidualOutput { get; init; }

    /// <summary>Whether its formula shows that the objective depends on nothing.</summary>
    public bool HasConstantObjective { get; init; }

    /// <summary>Makes one thread's instance of the compiled formulas.</summary>
    public Func<IFormulas>? Formulas { get; init; }

    /// <summary>Null where nothing is known of the formulas. Whatever replaces them must replace this too.</summary>
    public Structure? Structure { get; init; }

    public Model? Model { get; init; }

    /// <summary>Whether the model is known to be random, so that every run is as with <see cref="SolveOptions.Noisy"/>.</summary>
    public bool IsRandom { get; init; }

    /// <summary>Null for a problem that is written in C#.</summary>
    public ProblemOrigin? Origin { get; init; }
}
