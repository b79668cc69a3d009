using Brink.Problems;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// All of a problem but its model and formulas: enough to judge and show stored evaluations with nothing else at hand.
/// </summary>
internal sealed record ProblemShape(
    string? Name, bool Maximize, double EqualityTolerance,
    VariableShape[] Variables, OutputShape[] Outputs, ConstraintShape[] Constraints, ObjectiveShape[]? Objectives = null)
{
    public static ProblemShape Of(Problem problem) => new(
        problem.Name,
        problem.IsMaximized,
        problem.EqualityTolerance,
        [.. problem.Variables.Select(VariableShape.Of)],
        [.. problem.Outputs.Select(output => new OutputShape(output.Name, output.Size))],
        [.. problem.Constraints.Select((c, i) => new ConstraintShape(c.Name, c.Kind, c.Hard, c.Tolerance,
            [.. RowsOf(problem.Layout, i).Select(label => new RowShape(label.Index, label.Limit))]))],
        problem.Objectives is [] ? null
            : [.. problem.Objectives.Select(o => new ObjectiveShape(o.Name, o.IsMaximized, o.Worst))]);

    /// <summary>A problem that can describe a result, but cannot be solved.</summary>
    public Problem ToProblem() => new(new()
    {
        Name = Name,
        Maximize = Maximize,
        EqualityTolerance = EqualityTolerance,
        Variables = [.. Variables.Select(variable => variable.ToVariable())],
        Outputs = [.. Outputs.Select(output => new Output(output.Name, output.Size))],
        Constraints = [.. Constraints.Select(constraint => constraint.ToConstraint())],
        Objectives = [.. Objectives?.Select(o => new Objective(o.Name, o.Maximize, o.Worst) { IsFormula = true }) ?? []],
        Objective = _ => throw new InvalidOperationException("A run file holds a problem's description, but not its model."),
    });

    /// <summary>The first thing that is otherwise in a later shape; null if nothing is.</summary>
    /// <param name="later">The problem as it is now.</param>
    /// <param name="comparesNumbers">
    /// Whether bounds and limits count, or only the names and sizes that place the stored values.
    /// </param>
    public string? FirstChangeIn(ProblemShape later, bool comparesNumbers) =>
        Maximize != later.Maximize ? "the objective's direction"
        : EqualityTolerance != later.EqualityTolerance ? "the equality tolerance"
        : Change("objective", Objectives ?? [], later.Objectives ?? [],
            o => (o.Name, StoredJson.Write(comparesNumbers ? o : o with { Worst = null })))
        ?? Change("variable", Variables, later.Variables, v => (v.Name, comparesNumbers ? StoredJson.Write(v) : ""))
        ?? Change("output", Outputs, later.Outputs, output => (output.Name, StoredJson.Write(output)))
        ?? Change("constraint", Constraints, later.Constraints, c => (c.Name,
            StoredJson.Write(comparesNumbers ? c : c with { Rows = [.. c.Rows.Select(row => row with { Limit = 0 })] })));

    private static string? Change<T>(string kind, T[] before, T[] after, Func<T, (string Name, string Text)> describe) =>
        before.Select(describe).Zip(after.Select(describe)).FirstOrDefault(pair => pair.First != pair.Second)
            .First.Name is { } name
            ? $"the {kind} '{name}'"
            : before.Length != after.Length ? $"the number of {kind}s" : null;

    private static IEnumerable<RowLabel> RowsOf(ProblemLayout layout, int constraint) =>
        layout.Labels.Take(layout.RowsOf[constraint]);
}

internal sealed record VariableShape(
    string Name, string? Array, double Min, double Max, double? Start, double? InitialStep, bool Log,
    bool Integer, double? Increment, double[]? Values, int? Digits, bool? Significant, int[]? Shape,
    string[]? Choices, ESeries? Series, bool? Distinct)
{
    // A series is also stored as its values, which release 0.1.0 can read. What is absent is null, and so is not written.
    public static VariableShape Of(Variable v) => new(
        v.Name, v.ArrayName, v.Min, v.Max, v.Start, v.InitialStep, v.Scale == Scale.Log, v.Integer, v.Increment,
        v.Choices is null ? v.Listed?.ToArray() : null, v.Resolution?.Digits, v.Resolution?.IsSignificant, v.MatrixShape,
        v.Choices?.ToArray(), v.Series == ESeries.None ? null : v.Series, v.Distinct ? true : null);

    public Variable ToVariable() => new(Name)
    {
        ArrayName = Array,
        MatrixShape = Shape,
        Min = Min,
        Max = Max,
        Start = Start,
        InitialStep = InitialStep,
        Scale = Log ? Scale.Log : Scale.Linear,
        Integer = Integer,
        Increment = Increment,
        Values = Series is null ? Values : null,
        Choices = Choices,
        Series = Series ?? ESeries.None,
        Distinct = Distinct ?? false,
        Resolution = Digits is { } digits ? new(digits, Significant == true) : null,
    };
}

internal sealed record ObjectiveShape(string Name, bool Maximize, double? Worst);

internal sealed record OutputShape(string Name, int? Size);

internal sealed record ConstraintShape(string Name, ConstraintKind Kind, bool Hard, double? Tolerance, RowShape[] Rows)
{
    public Constraint ToConstraint() => new(Name, Kind)
    {
        Hard = Hard,
        Tolerance = Tolerance,
        FormulaRows = [.. Rows.Select(row => new RowLabel(row.Index, row.Limit))],
    };
}

internal sealed record RowShape(int? Index, double Limit);
