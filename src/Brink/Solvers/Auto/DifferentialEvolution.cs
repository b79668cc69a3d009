using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Auto.AutoParameters.Evolving;

namespace Brink.Solvers.Auto;

/// <summary>
/// One population of SHADE (Tanabe and Fukunaga, 2013, "Success-history based parameter adaptation for differential evolution"),
/// ranked by ε-level comparison on violations that are scaled by their first sizes.
/// </summary>
internal sealed class DifferentialEvolution
{
    private readonly ScaledProblem _problem;
    private readonly RandomSource _random;
    private readonly List<Member> _members;
    private readonly List<double[]> _replaced = [];
    private readonly Setting[] _memory = [.. Enumerable.Repeat(new Setting(FirstMean, FirstMean), MemorySize)];
    private readonly double[] _rowScales;
    private readonly EpsilonSchedule _epsilon;
    private readonly int _relaxedGenerations;
    private int _lastGain;

    public DifferentialEvolution(ScaledProblem problem, Evaluation[] first)
    {
        _problem = problem;
        _random = problem.Random;
        _relaxedGenerations = RelaxedGenerations + (RelaxedGenerationsADimension * problem.Box.Count);
        _rowScales = [.. problem.Rows.Select((row, j) => Median(first.Select(point => row.Violation(point.Values[j + 1]))))];
        _members = [.. first.Select(MemberOf)];
        _epsilon = new EpsilonSchedule(_members.Select(member => member.Scaled));
        Best = first.Aggregate(Evaluation.Better);
        _members.Sort(Compare);
    }

    public Evaluation Best { get; private set; }

    /// <summary>The best member under the present ε.</summary>
    public Evaluation Leader => _members[0].Point;

    public int Generation { get; private set; }

    /// <summary>The largest distance of the better half from the leader.</summary>
    public double Spread => _members.Take(_members.Count / 2).Max(member => Leader.DistanceTo(member.Point.X));

    public bool HasConverged => Spread < LeastSpread || Generation - Math.Max(_lastGain, _relaxedGenerations)
        > IdleGenerations + (IdleGenerationsADimension * _problem.Box.Count);

    public async Work Step()
    {
        var settings = _members.ConvertAll(_ => DrawSetting());
        var trials = await _problem.Evaluate([.. settings.Select((setting, k) => Breed(k, setting))], purpose: null);
        List<Setting> successes = [];
        for (var k = 0; k < trials.Length; k++)
        {
            var trial = MemberOf(trials[k]);
            var order = Compare(trial, _members[k]);
            if (order < 0)
            {
                KeepReplaced(_members[k].Point.X);
                successes.Add(settings[k]);
            }

            _members[k] = order <= 0 ? trial : _members[k];
            KeepIfBest(trials[k]);
        }

        if (successes.Count > 0)
        {
            // F takes the Lehmer mean, which leans to the larger values.
            var scale = successes.Sum(each => each.Scale * each.Scale) / successes.Sum(each => each.Scale);
            _memory[Generation % MemorySize] = new(scale, successes.Average(each => each.Crossover));
        }

        _epsilon.MoveTo((double)++Generation / _relaxedGenerations);
        _members.Sort(Compare);
    }

    private static double Median(IEnumerable<double> violations) =>
        violations.Where(violation => violation > 0 && double.IsFinite(violation)).Order().ToArray() is [_, ..] sorted
            ? sorted[sorted.Length / 2]
            : double.NaN;

    private Member MemberOf(Evaluation point)
    {
        var sum = 0.0;
        for (var j = 0; j < _rowScales.Length; j++)
        {
            if (_problem.Rows[j].Violation(point.Values[j + 1]) is > 0 and var violation)
            {
                _rowScales[j] = double.IsNaN(_rowScales[j]) ? violation : _rowScales[j];
                sum += violation / _rowScales[j];
            }
        }

        return new(point, point.HasFailed ? point.Fitness : point.Fitness with { Violation = sum });
    }

    private int Compare(Member first, Member second) => _epsilon.Relax(first.Scaled).CompareTo(_epsilon.Relax(second.Scaled));

    private void KeepIfBest(Evaluation trial)
    {
        if (trial.IsBetterThan(Best))
        {
            var gain = Best.IsFeasible ? (Best.Cost - trial.Cost) / Math.Abs(Best.Cost) : 1 - (trial.Violation / Best.Violation);
            _lastGain = gain > LeastGain ? Generation : _lastGain;
            Best = trial;
        }
    }

    private void KeepReplaced(double[] x)
    {
        if (_replaced.Count < _members.Count)
        {
            _replaced.Add(x);
        }
        else
        {
            _replaced[_random.Below(_replaced.Count)] = x;
        }
    }

    private Setting DrawSetting()
    {
        var mean = _memory[_random.Below(MemorySize)];
        var scale = 0.0;
        while (!(scale > 0))
        {
            // The ratio of two normals is Cauchy.
            scale = mean.Scale + (SettingDeviation * _random.Normal() / _random.Normal());
        }

        return new(Math.Min(scale, 1), Math.Clamp(mean.Crossover + (SettingDeviation * _random.Normal()), 0, 1));
    }

    // Current-to-pbest/1 with binomial crossover: x + F (elite − x + plus − minus).
    private double[] Breed(int index, Setting setting)
    {
        var box = _problem.Box;
        var count = _members.Count;
        var parent = _members[index].Point.X;
        var elite = _members[_random.Below(Math.Max(2, count / EliteDivisor))].Point.X;
        var plus = _members[(index + 1 + _random.Below(count - 1)) % count].Point.X;
        var minus = _random.Below(count + _replaced.Count) is var k && k < count ? _members[k].Point.X : _replaced[k - count];
        var forced = _random.Below(parent.Length);
        double[] child = [.. parent];
        for (var i = 0; i < child.Length; i++)
        {
            if (i == forced || _random.Uniform() < setting.Crossover)
            {
                // Rounding at random keeps small differences from vanishing on a grid. A real goes half way to a bound it
                // crosses.
                var x = parent[i] + (setting.Scale * (elite[i] - parent[i] + plus[i] - minus[i]));
                child[i] = box.IsDiscrete(i) ? x + ((_random.Uniform() - 0.5) * box.Grid[i])
                    : x >= box.Lower[i] && x <= box.Upper[i] ? x
                    : (parent[i] + box.Snap(i, x)) / 2;
            }
        }

        return child;
    }

    /// <summary>F and CR.</summary>
    private readonly record struct Setting(double Scale, double Crossover);

    private readonly record struct Member(Evaluation Point, Fitness Scaled);
}
