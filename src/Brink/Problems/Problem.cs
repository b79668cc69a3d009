using System.Runtime.CompilerServices;
using Brink.Problems;

namespace Brink;

/// <summary>
/// What to optimise: variables, an objective and constraints. A problem is immutable, so each method gives a new one, and
/// several runs may share it. Its delegates are called concurrently only when <see cref="SolveOptions.Workers"/> is above 1.
/// </summary>
public sealed partial class Problem
{
    private ProblemLayout? _layout;

    internal Problem(ProblemParts parts) => Parts = parts;

    /// <summary>A title for reports. No solver sees it.</summary>
    public string? Name => Parts.Name;

    /// <summary>Whether a greater objective is better. Of several, this is the first.</summary>
    public bool IsMaximized => Parts.Maximize;

    /// <summary>The objectives of a <see cref="TradeOff"/>; empty for a problem with one objective.</summary>
    public IReadOnlyList<Objective> Objectives => Parts.Objectives;

    /// <summary>How far an equality without a tolerance of its own may be missed: 1e-6 unless changed.</summary>
    public double EqualityTolerance => Parts.EqualityTolerance;

    /// <summary>The variables in order, with one for each element of an array.</summary>
    public IReadOnlyList<Variable> Variables => Parts.Variables;

    /// <summary>The constraints in order.</summary>
    public IReadOnlyList<Constraint> Constraints => Parts.Constraints;

    /// <summary>What the model gives for each point; empty when there are only separate delegates or formulas.</summary>
    public IReadOnlyList<Output> Outputs => Parts.Outputs;

    internal ProblemParts Parts { get; }

    /// <summary>Throws <see cref="InvalidInputException"/> if the parts do not fit together.</summary>
    internal ProblemLayout Layout => _layout ??= new ProblemLayout(Parts);

    /// <summary>Starts a problem whose objective is to be as small as possible. NaN or an infinity fails the point.</summary>
    public static Problem Minimize(Func<Point, double> objective) => new(new() { Objective = Required(objective) });

    /// <summary>Starts a problem in which an output of the model is to be as small as possible.</summary>
    public static Problem Minimize(string output) => new(new() { ObjectiveOutput = Required(output) });

    /// <summary>Starts a problem whose objective is to be as great as possible. NaN or an infinity fails the point.</summary>
    public static Problem Maximize(Func<Point, double> objective) => new(Minimize(objective).Parts with { Maximize = true });

    /// <summary>Starts a problem in which an output of the model is to be as great as possible.</summary>
    public static Problem Maximize(string output) => new(Minimize(output).Parts with { Maximize = true });

    /// <summary>Starts a problem with two to eight objectives, whose result has a <see cref="Result.Front"/>.</summary>
    public static Problem TradeOff(params IEnumerable<Objective> objectives)
    {
        Objective[] all = [.. Required(objectives).Select(objective => Required(objective))];
        return all.Length is < 2 or > ProblemParts.MostObjectives
            ? throw new InvalidInputException($"A trade-off has 2 to {ProblemParts.MostObjectives} objectives, not {all.Length}.")
            : all.CountBy(objective => objective.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InvalidInputException($"The name '{twice}' is given to two objectives.")
            : new(new() { Objectives = [.. all], Maximize = all[0].IsMaximized });
    }

    /// <summary>
    /// Starts a fit, in which the sum of squares of an array output is to be as small as possible. That takes far fewer
    /// evaluations than giving only the sum, and the result has standard errors. Divide a residual by its deviation to
    /// weight it.
    /// </summary>
    public static Problem LeastSquares(string residuals) => new(new()
    {
        ResidualOutput = Required(residuals),
        Objective = point => Numerics.Spans.Dot(point.Array(residuals), point.Array(residuals)),
    });

    /// <summary>Starts a fit whose model fills the given number of residuals. They are its one output, "residuals".</summary>
    public static Problem LeastSquares(int count, Action<Point, Span<double>> residuals)
    {
        ArgumentNullException.ThrowIfNull(residuals);
        const string Name = "residuals";
        return LeastSquares(Name).Model([new(Name, count)], (point, outputs) => residuals(point, outputs.Array(Name)));
    }

    /// <summary>Sets the title that reports show.</summary>
    public Problem WithName(string name) => new(Parts with { Name = name });

    /// <summary>Sets how far an equality without a tolerance of its own may be missed.</summary>
    public Problem WithEqualityTolerance(double tolerance) =>
        new(Parts with { EqualityTolerance = CheckedTolerance(tolerance, "The equality tolerance") });

    /// <summary>Adds a real variable. Either bound may be infinite, and equal bounds fix it.</summary>
    public Problem Variable(string name, double min, double max, double? start = null) =>
        Variable(new Variable(name) { Min = min, Max = max, Start = start });

    /// <summary>Adds a variable that takes whole numbers.</summary>
    public Problem IntegerVariable(string name, double min, double max, double? start = null) =>
        Variable(new Variable(name) { Min = min, Max = max, Start = start, Integer = true });

    /// <summary>Adds a choice among labels that have no order, which <see cref="Point.Choice(string)"/> reads.</summary>
    public Problem ChoiceVariable(string name, IEnumerable<string> labels, string? start = null) =>
        Variable(Brink.Variable.OfChoices(name, labels, start));

    /// <summary>Adds a choice among the members of an enum, which <see cref="Point.Choice{TEnum}"/> reads.</summary>
    public Problem EnumVariable<TEnum>(string name, TEnum? start = null)
        where TEnum : struct, Enum => Variable(Brink.Variable.OfEnum(name, start));

    /// <summary>Adds a variable of any kind: logarithmic, on a grid, from a list or unbounded.</summary>
    public Problem Variable(Variable variable) => WithVariables(variable, []);

    /// <summary>Adds an array of like variables, whose elements are named from "x[1]" to "x[size]".</summary>
    public Problem VariableArray(Variable variable, int size) => WithVariables(variable, [size]);

    /// <summary>Adds an array of like variables with a start for each, which is how a distinct array gets one.</summary>
    public Problem VariableArray(Variable variable, IReadOnlyList<double> start) =>
        WithVariables(variable, [Required(start).Count], start);

    /// <summary>Adds a matrix of like variables, row by row, named from "x[1][1]" to "x[rows][columns]".</summary>
    public Problem VariableArray(Variable variable, int rows, int columns) => WithVariables(variable, [rows, columns]);

    /// <summary>Declares outputs that the caller of <see cref="Optimizer.Start"/> will supply, with no model to call.</summary>
    public Problem WithOutputs(params IEnumerable<Output> outputs) => WithModel(outputs, null);

    /// <summary>Sets a model that gives every output of a point from one call.</summary>
    public Problem Model(IEnumerable<Output> outputs, Action<Point, Outputs> model) =>
        WithModel(outputs, new Model.Blocking(Required(model)));

    /// <summary>Sets a model that is awaited. Up to <see cref="SolveOptions.Workers"/> calls are under way at once.</summary>
    public Problem AsyncModel(IEnumerable<Output> outputs, Func<Point, Outputs, CancellationToken, Task> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return WithModel(outputs, new Model.Opened(run => new AsyncDelegateModel(model, run.Workers), IsCostly: false));
    }

    /// <summary>Sets a model that takes many points in one call. Calls never overlap.</summary>
    public Problem BatchModel(IEnumerable<Output> outputs, Action<PointBatch> model) =>
        WithModel(outputs, new Model.Batched(Required(model)));

    internal Problem WithModel(IEnumerable<Output> outputs, Model? model)
    {
        var parts = Parts with { Outputs = [.. outputs], Model = model };
        return parts.Outputs.Find(output => string.IsNullOrWhiteSpace(output.Name) || output.Size < 1) is { } faulty
            ? throw new InvalidInputException($"Output '{faulty.Name}' needs a name, and a size of at least 1 if it is an array.")
            : new(parts);
    }

    private Problem WithVariables(Variable variable, int[] shape, IReadOnlyList<double>? start = null)
    {
        var shared = VariableRules.Checked(
            Required(variable) with { Values = variable.Values?.ToArray(), Choices = variable.Choices?.ToArray() });
        if (Array.Exists(shape, size => size < 1))
        {
            throw new InvalidInputException($"Variable '{variable.Name}': the size must be at least 1.");
        }

        Variable[] elements = [.. shared.Elements(shape)
            .Select((element, k) => start is null ? element : VariableRules.Checked(element with { Start = start[k] }))];
        VariableRules.CheckArray(elements);
        return new(Parts with { Variables = Parts.Variables.AddRange(elements) });
    }

    private static double CheckedTolerance(double tolerance, string subject) => tolerance >= 0 && double.IsFinite(tolerance)
        ? tolerance
        : throw new InvalidInputException($"{subject} must be a number from 0.");

    private static T Required<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
        where T : class => value ?? throw new ArgumentNullException(name);
}
