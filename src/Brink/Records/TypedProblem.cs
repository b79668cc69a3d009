using Brink.Records;

namespace Brink;

/// <summary>
/// A problem on the user's own records, as <see cref="Problem.OfModel{TDesign, TAnalysis}(Func{TDesign, TAnalysis})"/> starts
/// it. It is immutable, and converts to a <see cref="Problem"/> wherever one is needed.
/// </summary>
/// <typeparam name="TDesign">Its members are the variables.</typeparam>
/// <typeparam name="TAnalysis">Its members are the outputs. Lambdas get one that is made anew from their numbers.</typeparam>
public sealed class Problem<TDesign, TAnalysis>
{
    private readonly RecordParts _parts;
    private readonly Lazy<(Problem Problem, Binding Binding)> _built;

    internal Problem(Binding binding, Func<Problem, Binding, Problem> addModel)
        : this(new(binding, [addModel]))
    {
    }

    private Problem(RecordParts parts)
    {
        _parts = parts;
        _built = new(parts.Build);
    }

    /// <inheritdoc cref="ToProblem"/>
    public static implicit operator Problem(Problem<TDesign, TAnalysis> problem) =>
        (problem ?? throw new ArgumentNullException(nameof(problem))).ToProblem();

    /// <summary>Adds an objective that is to be small. With several, the result has a front.</summary>
    /// <param name="name">The name under which a front reports it.</param>
    /// <param name="quantity">NaN or an infinity fails the point.</param>
    /// <param name="worst">For one of several objectives, the worst value that is of interest.</param>
    public Problem<TDesign, TAnalysis> Minimize(string name, Func<TDesign, TAnalysis, double> quantity, double? worst = null) =>
        WithObjective(quantity, atPoint => Objective.Minimize(name, atPoint, worst));

    /// <summary>Adds an objective that is to be great. With several, the result has a front.</summary>
    /// <inheritdoc cref="Minimize"/>
    public Problem<TDesign, TAnalysis> Maximize(string name, Func<TDesign, TAnalysis, double> quantity, double? worst = null) =>
        WithObjective(quantity, atPoint => Objective.Maximize(name, atPoint, worst));

    /// <summary>Requires quantity ≤ limit.</summary>
    public Problem<TDesign, TAnalysis> AtMost(string name, Func<TDesign, TAnalysis, double> quantity, double limit) =>
        WithConstraint(quantity, (problem, atPoint) => problem.AtMost(name, atPoint, limit));

    /// <summary>Requires quantity ≥ limit.</summary>
    public Problem<TDesign, TAnalysis> AtLeast(string name, Func<TDesign, TAnalysis, double> quantity, double limit) =>
        WithConstraint(quantity, (problem, atPoint) => problem.AtLeast(name, atPoint, limit));

    /// <summary>Requires min ≤ quantity ≤ max.</summary>
    public Problem<TDesign, TAnalysis> Between(string name, Func<TDesign, TAnalysis, double> quantity, double min, double max) =>
        WithConstraint(quantity, (problem, atPoint) => problem.Between(name, atPoint, min, max));

    /// <inheritdoc cref="Problem.EqualTo"/>
    public Problem<TDesign, TAnalysis> EqualTo(
        string name, Func<TDesign, TAnalysis, double> quantity, double value, double? tolerance = null) =>
        WithConstraint(quantity, (problem, atPoint) => problem.EqualTo(name, atPoint, value, tolerance));

    /// <summary>Requires a test to pass, for where no amount can be given. Numbers may be NaN where it fails.</summary>
    public Problem<TDesign, TAnalysis> Require(string name, Func<TDesign, TAnalysis, bool> passes) =>
        WithConstraint(passes, (problem, atPoint) => problem.Require(name, atPoint));

    /// <summary>Requires quantity ≤ limit of the design alone. The model is not called where that fails.</summary>
    public Problem<TDesign, TAnalysis> HardAtMost(string name, Func<TDesign, double> quantity, double limit) =>
        WithHardConstraint(quantity, (problem, atPoint) => problem.AtMost(name, atPoint, limit, hard: true));

    /// <summary>Requires quantity ≥ limit of the design alone. The model is not called where that fails.</summary>
    public Problem<TDesign, TAnalysis> HardAtLeast(string name, Func<TDesign, double> quantity, double limit) =>
        WithHardConstraint(quantity, (problem, atPoint) => problem.AtLeast(name, atPoint, limit, hard: true));

    /// <summary>Requires a test of the design alone to pass. The model is not called where it fails.</summary>
    public Problem<TDesign, TAnalysis> HardRequire(string name, Func<TDesign, bool> passes) =>
        WithHardConstraint(passes, (problem, atPoint) => problem.Require(name, atPoint, hard: true));

    /// <summary>Gives the design's member of the variable's name these settings, in place of its attribute's.</summary>
    public Problem<TDesign, TAnalysis> WithVariable(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        variable = variable with { Values = variable.Values?.ToArray(), Choices = variable.Choices?.ToArray() };
        return WithMember(variable.Name, mayBeOutput: false, member => member with { Settings = variable, Start = null });
    }

    /// <summary>Sets the length of an array in the design or the analysis, in place of its attribute's.</summary>
    public Problem<TDesign, TAnalysis> WithSize(string member, int size) =>
        WithMember(member, mayBeOutput: true, array => array with { Size = size });

    /// <summary>Adds what only a <see cref="Problem"/> can state, such as a limit on each element of an array output.</summary>
    public Problem<TDesign, TAnalysis> With(Func<Problem, Problem> addition)
    {
        ArgumentNullException.ThrowIfNull(addition);
        return WithStep((problem, _) => addition(problem));
    }

    /// <summary>The same problem without its types, for run files, clusters and comparisons.</summary>
    /// <exception cref="InvalidInputException">It lacks an objective, a range or a size, or a setting cannot be used.</exception>
    public Problem ToProblem() => _built.Value.Problem;

    /// <inheritdoc cref="Optimizer.Solve"/>
    public Result<TDesign, TAnalysis> Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Read(Optimizer.Solve(this, options, cancellationToken));

    /// <inheritdoc cref="Optimizer.SolveAsync"/>
    public async Task<Result<TDesign, TAnalysis>> SolveAsync(
        SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Read(await Optimizer.SolveAsync(this, options, cancellationToken).ConfigureAwait(false));

    /// <summary>Gives the records of a result that came from elsewhere, such as a run file or a failed run.</summary>
    /// <exception cref="InvalidInputException">It has other variables, choices or outputs than this problem.</exception>
    public Result<TDesign, TAnalysis> Read(Result result)
    {
        ArgumentNullException.ThrowIfNull(result);
        static IEnumerable<string> NamesIn(Problem problem) =>
            problem.Variables.SelectMany(variable => (variable.Choices ?? []).Prepend(variable.Name));
        return NamesIn(result.Problem).SequenceEqual(NamesIn(this)) && result.Problem.Outputs.SequenceEqual(ToProblem().Outputs)
            ? new(result, _built.Value.Binding)
            : throw new InvalidInputException("The result has other variables, choices or outputs than this problem.");
    }

    private static Func<Point, T> AtPoint<T>(Func<TDesign, TAnalysis, T> quantity, Binding binding) =>
        point => quantity((TDesign)binding.DesignAt(point), (TAnalysis)binding.AnalysisAt(point));

    private Problem<TDesign, TAnalysis> WithObjective(
        Func<TDesign, TAnalysis, double> quantity, Func<Func<Point, double>, Objective> make)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return new(_parts with { Objectives = _parts.Objectives.Add(binding => make(AtPoint(quantity, binding))) });
    }

    private Problem<TDesign, TAnalysis> WithConstraint<T>(
        Func<TDesign, TAnalysis, T> quantity, Func<Problem, Func<Point, T>, Problem> add)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return WithStep((problem, binding) => add(problem, AtPoint(quantity, binding)));
    }

    private Problem<TDesign, TAnalysis> WithHardConstraint<T>(
        Func<TDesign, T> quantity, Func<Problem, Func<Point, T>, Problem> add)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return WithStep((problem, binding) => add(problem, point => quantity((TDesign)binding.DesignAt(point))));
    }

    private Problem<TDesign, TAnalysis> WithStep(Func<Problem, Binding, Problem> step) =>
        new(_parts with { Steps = _parts.Steps.Add(step) });

    private Problem<TDesign, TAnalysis> WithMember(string name, bool mayBeOutput, Func<Member, Member> change) =>
        new(_parts with { Binding = _parts.Binding.With(name, mayBeOutput, change) });
}
