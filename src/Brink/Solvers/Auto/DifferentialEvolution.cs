using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Auto;

/// <summary>
/// One population of differential evolution with success-history adaptation (Tanabe and Fukunaga's SHADE), ranked by
/// ε-level comparison (Takahama and Sakai) on violations scaled by their first sizes.
/// </summary>
internal sealed class DifferentialEvolution
{
    private const int MemorySize = 6;

    private readonly ScaledProblem _problem;
    private readonly RandomSource _random;
    private readonly List<(Evaluation Evaluation, double Violation)> _members;
    private readonly List<double[]> _archive = [];
    private readonly (double Scale, double Crossover)[] _memory = [.. Enumerable.Repeat((0.5, 0.5), MemorySize)];
    private readonly double[] _rowScales;
    private readonly double _firstLevel;
    private readonly int _relaxedGenerations;
    private int _generation;
    private int _lastProgress;
    private double _level;

    public DifferentialEvolution(ScaledProblem problem, Evaluation[] first)
    {
        (_problem, _random, _relaxedGenerations) = (problem, problem.Random, (10 * problem.Box.Count) + 20);
        _rowScales = [.. problem.Rows.Select((row, j) => Median(first.Select(sample => row.Violation(sample.Values[j + 1]))))];
        _members = [.. first.Select(sample => (sample, ViolationOf(sample)))];
        var level = _members.Select(member => member.Violation).Order().ElementAt(first.Length / 5);
        _firstLevel = double.IsFinite(level) ? level : 0;
        Best = first.Aggregate((best, sample) => sample.IsBetterThan(best) ? sample : best);
        Rank();
    }

    public Evaluation Best { get; private set; }

    /// <summary>The best member under today's relaxed constraints.</summary>
    public Evaluation Leader => _members[0].Evaluation;

    public int Generation => _generation;

    /// <summary>The largest distance of the better half from the leader.</summary>
    public double Spread => _members.Take(_members.Count / 2).Max(member => Leader.DistanceTo(member.Evaluation.X));

    public bool IsSpent =>
        Spread < 1e-3 || _generation > Math.Max(_lastProgress, _relaxedGenerations) + 30 + (5 * _problem.Box.Count);

    public async Work<bool> Step()
    {
        var settings = _members.ConvertAll(_ => DrawSettings());
        var trials = await _problem.Evaluate([.. settings.Select((setting, k) => Breed(k, setting.Scale, setting.Crossover))]);
        var (scales, scaleSquares, crossovers, successes) = (0.0, 0.0, 0.0, 0);
        for (var k = 0; k < trials.Length; k++)
        {
            var trial = (trials[k], ViolationOf(trials[k]));
            var order = Compare(trial, _members[k]);
            if (order < 0)
            {
                Archive(_members[k].Evaluation.X);
                var (scale, crossover) = settings[k];
                (scales, scaleSquares, crossovers, successes) =
                    (scales + scale, scaleSquares + (scale * scale), crossovers + crossover, successes + 1);
            }

            _members[k] = order <= 0 ? trial : _members[k];
            if (trials[k].IsBetterThan(Best))
            {
                var gain = Best.IsFeasible
                    ? (Best.Cost - trials[k].Cost) / Math.Abs(Best.Cost)
                    : 1 - (trials[k].Violation / Best.Violation);
                (Best, _lastProgress) = (trials[k], gain > 1e-5 ? _generation : _lastProgress);
            }
        }

        if (successes > 0)
        {
            _memory[_generation % MemorySize] = (scaleSquares / scales, crossovers / successes);
        }

        _generation++;
        Rank();
        return successes > 0;
    }

    private static double Median(IEnumerable<double> violations) =>
        violations.Where(violation => violation > 0 && double.IsFinite(violation)).Order().ToArray() is [_, ..] sorted
            ? sorted[sorted.Length / 2]
            : double.NaN;

    private double ViolationOf(Evaluation sample)
    {
        if (sample.IsFeasible || double.IsInfinity(sample.Violation))
        {
            return sample.Violation;
        }

        // A point without a cost must never pass for nearly feasible.
        var sum = sample.IsUsable ? 0 : 1e9;
        for (var j = 0; j < _rowScales.Length; j++)
        {
            if (_problem.Rows[j].Violation(sample.Values[j + 1]) is > 0 and var violation)
            {
                _rowScales[j] = double.IsNaN(_rowScales[j]) ? violation : _rowScales[j];
                sum += violation / _rowScales[j] * (sample.IsUsable ? 1 : 1e9);
            }
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }

    private int Compare((Evaluation Evaluation, double Violation) first, (Evaluation Evaluation, double Violation) second) =>
        (first.Violation <= _level && second.Violation <= _level) || first.Violation == second.Violation
            ? first.Evaluation.Cost.CompareTo(second.Evaluation.Cost)
            : first.Violation.CompareTo(second.Violation);

    private void Rank()
    {
        _level = Math.Min(_firstLevel, 1e8) * Math.Pow(Math.Max(0, 1 - ((double)_generation / _relaxedGenerations)), 5);
        _members.Sort(Compare);
    }

    private void Archive(double[] x)
    {
        if (_archive.Count < _members.Count)
        {
            _archive.Add(x);
        }
        else
        {
            _archive[_random.Below(_archive.Count)] = x;
        }
    }

    private (double Scale, double Crossover) DrawSettings()
    {
        var (meanScale, meanCrossover) = _memory[_random.Below(MemorySize)];
        var scale = 0.0;
        while (!(scale > 0))
        {
            // The ratio of two normals is Cauchy.
            scale = meanScale + (0.1 * _random.Normal() / _random.Normal());
        }

        return (Math.Min(scale, 1), Math.Clamp(meanCrossover + (0.1 * _random.Normal()), 0, 1));
    }

    // Current-to-pbest/1 with binomial crossover. A coordinate that leaves the box goes half way to the bound.
    private double[] Breed(int index, double scale, double crossover)
    {
        var (box, count) = (_problem.Box, _members.Count);
        var parent = _members[index].Evaluation.X;
        var leader = _members[_random.Below(Math.Max(2, count / 5))].Evaluation.X;
        var plus = _members[(index + 1 + _random.Below(count - 1)) % count].Evaluation.X;
        var minus = _random.Below(count + _archive.Count) is var k && k < count ? _members[k].Evaluation.X : _archive[k - count];
        var (child, forced) = ((double[])[.. parent], _random.Below(parent.Length));
        for (var i = 0; i < child.Length; i++)
        {
            if (i == forced || _random.Uniform() < crossover)
            {
                var x = parent[i] + (scale * (leader[i] - parent[i] + plus[i] - minus[i]));

                // Rounding at random keeps small differences from vanishing on a grid.
                x = box.IsDiscrete(i) ? x + ((_random.Uniform() - 0.5) * box.Grid[i]) : x;
                child[i] = box.IsDiscrete(i) || (x >= box.Lower[i] && x <= box.Upper[i]) ? x : (parent[i] + box.Snap(i, x)) / 2;
            }
        }

        return child;
    }
}
