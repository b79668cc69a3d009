using Brink.Numerics;
using Brink.Problems;
using Brink.Running;
using static System.FormattableString;

namespace Brink.Evaluating;

/// <summary>The repeats of some given points: draws them, has them evaluated and sums them up.</summary>
internal sealed class SampleSet
{
    private readonly EvaluateOptions _options;
    private readonly double[][] _given;
    private readonly Tolerances _tolerances;

    /// <summary>Throws <see cref="InvalidInputException"/> for anything that can be refused before the model is opened.</summary>
    public SampleSet(Problem problem, IEnumerable<IReadOnlyList<double>> points, EvaluateOptions options)
    {
        if (problem.Parts.Model is null && problem.Outputs.Count > 0)
        {
            throw new InvalidInputException("The problem has outputs but no model, so it cannot be evaluated.");
        }

        OptionRules.Check(problem, new() { Workers = options.Workers, Seed = options.Seed });
        Problem = problem;
        _options = options;
        Repeats = options.Repeat ?? (options.Scatter.Count > 0 ? EvaluateOptions.UsualScatteredRepeats : 1);
        if (Repeats is < 1 or > EvaluateOptions.MostRepeats)
        {
            throw new InvalidInputException(
                Invariant($"The number of repeats must be from 1 to {EvaluateOptions.MostRepeats:N0}."));
        }

        Seed = options.Seed ?? SolveOptions.DrawSeed();
        _tolerances = new(problem.Layout, options.Scatter);
        _given = [.. points.Select(Checked)];
        Points = Array.ConvertAll(_given, point => new EvaluatedPoint(problem.Layout, point, Seed, _tolerances));
    }

    public Problem Problem { get; }

    /// <summary>Of each point.</summary>
    public int Repeats { get; }

    public long Seed { get; }

    public IReadOnlyList<Scatter> Scatter => _options.Scatter;

    /// <summary>Whether results are rates and means, rather than plain values.</summary>
    public bool IsRepeated => Repeats > 1 || Scatter.Count > 0;

    /// <summary>They fill as <see cref="Run"/> is enumerated.</summary>
    public EvaluatedPoint[] Points { get; }

    /// <summary>The repeats of all points together.</summary>
    public long Total => (long)Repeats * Points.Length;

    /// <summary>How many repeats have been summed up.</summary>
    public long Finished { get; private set; }

    /// <summary>Why the work could not go on. What was answered until then counts.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Evaluates as it is enumerated, which may be done once. It gives each repeat, in order.</summary>
    /// <exception cref="AnswersWithdrawnException">What it has given was paired with the wrong points.</exception>
    public IEnumerable<Sample> Run(Action<string>? warn, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var context = new ModelContext { Workers = _options.Workers, IsNoisy = Repeats > 1, Warn = warn };
        using var runner = new SampleRunner(Problem, Seed, context, progress, cancellation);
        foreach (var sample in runner.Answer(Draws()))
        {
            Points[sample.Point].Add(sample);
            Finished++;
            yield return sample;
        }

        Failure = runner.Failure is AnswersWithdrawnException withdrawal ? throw withdrawal : runner.Failure;
    }

    // Every point gets the same draws, so that their pass rates differ by the points and not by luck.
    private IEnumerable<Sample> Draws() =>
        from point in _given.Index()
        let random = new RandomSource(RandomSource.Derive((ulong)Seed, 0))
        from repeat in Enumerable.Range(1, Repeats)
        select new Sample(point.Index, repeat, _tolerances.Draw(point.Item, random));

    private double[] Checked(IReadOnlyList<double> point)
    {
        ArgumentNullException.ThrowIfNull(point);
        if (point.Count != Problem.Variables.Count)
        {
            throw new InvalidInputException(
                Invariant($"A point has {point.Count} values, but the problem has {Problem.Variables.Count} variables."));
        }

        foreach (var (variable, value) in Problem.Variables.Zip(point))
        {
            if (variable.Choices is { Count: var count } ? !double.IsInteger(value) || value < 1 || value > count
                : !double.IsFinite(value))
            {
                throw new InvalidInputException(Invariant($"'{variable.Name}' is {value}, which is not ")
                    + (variable.Choices is null ? "a finite number." : "the place of one of its labels, from 1."));
            }
        }

        return [.. point];
    }
}
