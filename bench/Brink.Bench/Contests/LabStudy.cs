using System.Text;
using Brink.Numerics;
using Brink.Running;
using static System.FormattableString;

namespace Brink.Bench;

/// <summary>
/// A problem of formulas played as a laboratory: 20 random experiments, of which at least one is feasible, and then six rounds of
/// four. The objective and each limit are measured with a normal error of 2% of their deviation over the box.
/// </summary>
internal sealed class LabStudy
{
    public const int Rounds = 6;
    public const int TrialsARound = 4;

    private const int DeviationSamples = 2_000;
    private const double ErrorShare = 0.02;

    private readonly double _optimum;
    private readonly KnownPointScorer _scorer;
    private readonly RandomSource _random;
    private readonly double[] _errors;
    private readonly double _firstCost;
    private double _bestCost = double.PositiveInfinity;

    public LabStudy(Problem truth, double optimum, int seed, int earlier = 20)
    {
        Truth = truth;
        _optimum = optimum;
        _scorer = new(truth.Layout);
        _random = new((ulong)seed);
        double[][] samples = [.. Enumerable.Range(0, DeviationSamples).Select(_ => TrueOutputs(Draw()))];
        _errors = [.. samples[0].Select((_, k) => ErrorShare * DeviationOf(samples.Select(outputs => outputs[k])))];
        do
        {
            Earlier = [.. Enumerable.Range(0, earlier).Select(_ => Measure(Draw()))];
        }
        while (double.IsInfinity(_bestCost));

        _firstCost = _bestCost;
    }

    public Problem Truth { get; }

    public KnownPoint[] Earlier { get; }

    public string[] VariableNames => [.. Truth.Variables.Select((_, i) => Invariant($"v{i + 1}"))];

    public string[] OutputNames => [.. _errors.Select((_, k) => Invariant($"y{k}"))];

    /// <summary>The problem file of someone who knows the limits but not the formulas.</summary>
    public string ProblemText
    {
        get
        {
            var text = new StringBuilder($"{(Truth.IsMaximized ? "maximize" : "minimize")} = \"y0\"\n[variables]\n");
            foreach (var (name, variable) in VariableNames.Zip(Truth.Variables))
            {
                var grid = variable.Increment is { } increment ? Invariant($", increment = {increment}") : "";
                text.Append(variable.Choices is { } labels ? $"{name} = {{ choices = [\"{string.Join("\", \"", labels)}\"] }}\n"
                    : Invariant($"{name} = {{ min = {variable.Min}, max = {variable.Max}{grid} }}\n"));
            }

            text.Append("[experiment]\noutputs = [\"").AppendJoin("\", \"", OutputNames).Append("\"]\n[constraints]\n");
            return text.AppendJoin("", OutputNames.Skip(1).Select(name => $"{name}_limit = \"{name} <= 0\"\n")).ToString();
        }
    }

    /// <summary>How much of the way from the best earlier experiment to the optimum the best one tried has truly gone.</summary>
    public double GapClosed => ShareOfGap(_bestCost);

    /// <summary>The same for one point; 0 unless it is truly feasible and better.</summary>
    public double GapClosedAt(double[] values) => IsFeasible(values) ? Math.Max(0, ShareOfGap(CostAt(values))) : 0;

    public KnownPoint Measure(double[] values)
    {
        var outputs = TrueOutputs(values);
        _bestCost = IsFeasible(values) ? Math.Min(_bestCost, CostAt(values)) : _bestCost;
        return new(values, [.. outputs.Zip(_errors, (output, error) => output + (error * _random.Normal()))]);
    }

    public bool IsFeasible(double[] values) => TrueOutputs(values).Skip(1).All(row => row <= 0);

    /// <summary>The objective, and then each row.</summary>
    public double[] TrueOutputs(double[] values) =>
        _scorer.Score(new(values, [])) is var point ? [Truth.Layout.Sign * point.Cost, .. point.Values.Skip(1)] : [];

    private static double DeviationOf(IEnumerable<double> values)
    {
        var moments = default(Moments);
        foreach (var value in values)
        {
            moments.Add(value);
        }

        return moments.Deviation;
    }

    private double CostAt(double[] values) => Truth.Layout.Sign * TrueOutputs(values)[0];

    private double ShareOfGap(double cost) =>
        (_firstCost - cost) / (_firstCost - (Truth.Layout.Sign * _optimum));

    private double[] Draw()
    {
        var space = Truth.Layout.Space;
        var values = new double[space.Axes.Length];
        space.ValuesAt([.. space.Dimensions.Select(dimension => dimension.Sample(_random.Uniform()))], values);
        return values;
    }
}
