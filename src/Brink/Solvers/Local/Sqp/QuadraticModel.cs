using System.Runtime.InteropServices;
using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// A quadratic model of the cost and of each row around one point. Slopes are measured now and then; in between, the model
/// moves on its own curvature and is corrected by every point tried.
/// </summary>
internal sealed class QuadraticModel
{
    private const int MostSecants = 60;
    private const int MostSlopesHeld = 1_000_000;
    private const int MostSecantsAFunction = 6;
    private const double Epsilon = 2.2e-16;

    private readonly ScaledProblem _problem;
    private readonly SparsityPattern _structure;
    private readonly Sr1Hessian[] _curvatures;
    private readonly List<Secant> _secants = [];
    private readonly int _mostSecants;
    private readonly double[] _step;
    private readonly double[] _scratch;
    private (double[] X, double[][] Gradients)? _anchor;
    private double[][]? _parabolas;
    private double[]? _learnedStep;

    public QuadraticModel(ScaledProblem problem, SparsityPattern structure, Evaluation centre)
    {
        var (n, count) = (problem.Box.Count, problem.FunctionCount);
        (_problem, _structure, Centre) = (problem, structure, centre);
        (_step, _scratch, LastMove) = (new double[n], new double[n], new double[n]);
        bool HasAmount(int j) => j == 0 || problem.Rows[j - 1].Kind != ConstraintKind.PassFail;
        Functions = [.. Enumerable.Range(0, count).Where(j => double.IsFinite(centre.Values[j]) && HasAmount(j))];
        Gradients = [.. Enumerable.Range(0, count).Select(_ => new double[n])];
        _curvatures = [.. Enumerable.Range(0, count).Select(_ => new Sr1Hessian(n))];
        (Rounding, LastErrors) = (new double[count], new double[count]);
        _mostSecants = Math.Clamp(MostSlopesHeld / (n * count), 2, Math.Min(MostSecants, (3 * n) + 2));
        EstimateRounding();
    }

    public Evaluation Centre { get; private set; }

    /// <summary>The functions that are modelled: at a forbidden point, only the hard rows.</summary>
    public int[] Functions { get; }

    public double[][] Gradients { get; }

    /// <summary>A bound on each function's rounding error.</summary>
    public double[] Rounding { get; }

    /// <summary>By how much each function was mispredicted at the last point tried.</summary>
    public double[] LastErrors { get; }

    /// <summary>How far away that point was.</summary>
    public double LastDistance { get; private set; } = double.PositiveInfinity;

    public double[] LastMove { get; }

    /// <summary>The best of the points that served to measure slopes.</summary>
    public Evaluation? BestProbe { get; set; }

    /// <summary>Whether the slopes were measured at this centre.</summary>
    public bool IsFresh { get; private set; }

    public bool CanUse(Evaluation sample) =>
        sample.IsUsable || (Centre.IsForbidden && Array.TrueForAll(Functions, j => double.IsFinite(sample.Values[j])));

    public double Bend(int function, ReadOnlySpan<double> step) => _curvatures[function].Along(step);

    /// <summary>Takes the slope over a short offset, less the part that is due to known curvature.</summary>
    public void SetSlope(int function, int variable, double slope, double offset) =>
        Gradients[function][variable] =
            slope == 0 ? 0 : slope - ((_parabolas?[function][variable] ?? _curvatures[function].Diagonal(variable)) * offset / 2);

    /// <summary>Takes a second derivative that was measured directly, to correct later slopes.</summary>
    public void SetParabola(int function, int variable, double curvature) =>
        (_parabolas ??= [.. Gradients.Select(gradient => new double[gradient.Length])])[function][variable] = curvature;

    public double[][] CopyGradients() => Array.ConvertAll(Gradients, gradient => (double[])[.. gradient]);

    /// <summary>Follows the measuring of slopes: their change since they were last measured gives the curvature.</summary>
    public Secant? Anchor(double leastStep)
    {
        var secant = SinceAnchor();
        if (secant is not null && Spans.Norm(secant.Step) > leastStep)
        {
            _secants.Add(secant);
            _secants.RemoveRange(0, Math.Max(0, _secants.Count - _mostSecants));
        }

        (_anchor, IsFresh, _learnedStep) = ((Centre.X, CopyGradients()), true, null);
        var recent = CollectionsMarshal.AsSpan(_secants)[Math.Max(0, _secants.Count - MostSecantsAFunction)..];
        foreach (var j in Functions)
        {
            _curvatures[j].Fit(recent, j, _scratch);
        }

        EstimateRounding();
        return secant;
    }

    /// <summary>The measured secants of a weighted sum of the functions, oldest first.</summary>
    public IEnumerable<(double[] Step, double[] Change)> SecantsOf(double[] weights)
    {
        foreach (var (step, changes) in _secants)
        {
            var change = new double[step.Length];
            foreach (var j in Functions)
            {
                if (weights[j] != 0)
                {
                    Spans.AddScaled(change, weights[j], changes[j]);
                }
            }

            yield return (step, change);
        }
    }

    /// <summary>The last step tried from measured slopes, and dᵀHd of a weighted sum of the functions along it.</summary>
    public (double[] Step, double Curvature)? TriedOf(double[] weights) =>
        _learnedStep is { } step ? (step, 2 * Functions.Sum(j => weights[j] == 0 ? 0 : weights[j] * Bend(j, step))) : null;

    /// <summary>
    /// Makes the model pass through a point that was tried. Fresh slopes are trusted, so then the curvature takes the blame.
    /// </summary>
    public void Learn(Evaluation trial, NoiseEstimator ripple)
    {
        StepTo(trial);
        LastDistance = Centre.DistanceTo(trial.X);
        if (IsFresh && trial.IsUsable && LastDistance > 1e-6)
        {
            _learnedStep = [.. _step];
        }

        foreach (var j in Functions)
        {
            var change = trial.Values[j] - Centre.Values[j];
            var error = change - Spans.Dot(Gradients[j], _step) - Bend(j, _step);
            if (!double.IsFinite(error))
            {
                continue;
            }

            // A forbidden point was aimed at the allowed side, so its whole violation is an error, even if it was foreseen.
            LastErrors[j] =
                trial.IsForbidden && Centre.IsUsable ? Math.Max(Math.Abs(error), 2 * trial.Values[j]) : Math.Abs(error);
            _structure.ConcludeLinear(j, _step, change, Rounding[j]);
            for (var i = 0; i < _step.Length; i++)
            {
                _scratch[i] = _structure.IsConstant(j, i) ? 0 : _step[i];
            }

            var reach = Spans.Dot(_scratch, _step);
            if (Math.Abs(error) <= Rounding[j] + (5 * ripple.NoiseOf(j)) || reach <= 1e-6 * LastDistance * LastDistance)
            {
                continue;
            }

            if (IsFresh)
            {
                _curvatures[j].Add(2 * error / (reach * reach), _scratch);
            }
            else
            {
                Spans.AddScaled(Gradients[j], error / reach, _scratch);
            }
        }
    }

    public void MoveTo(Evaluation centre)
    {
        StepTo(centre);
        _step.CopyTo(LastMove, 0);
        foreach (var j in Functions)
        {
            _curvatures[j].AddProduct(Gradients[j], 1, _step);
        }

        (Centre, IsFresh) = (centre, false);
    }

    /// <summary>A model with these slopes and secants around another point.</summary>
    public QuadraticModel CopyAt(Evaluation centre)
    {
        var copy = new QuadraticModel(_problem, _structure, centre);
        copy._secants.AddRange(_secants);
        Array.ForEach(Functions, j => Gradients[j].CopyTo(copy.Gradients[j], 0));
        return copy;
    }

    private void StepTo(Evaluation sample)
    {
        for (var i = 0; i < _step.Length; i++)
        {
            _step[i] = sample.X[i] - Centre.X[i];
        }
    }

    private Secant? SinceAnchor()
    {
        if (_anchor is not var (x, gradients))
        {
            return null;
        }

        double[] step = [.. Centre.X];
        Spans.AddScaled(step, -1, x);
        foreach (var j in Functions)
        {
            for (var i = 0; i < step.Length; i++)
            {
                gradients[j][i] = _structure.IsConstant(j, i) ? 0 : Gradients[j][i] - gradients[j][i];
            }
        }

        return new(step, gradients);
    }

    // The terms of a sum can be far larger than its value, and the slopes times the coordinates show how large.
    private void EstimateRounding()
    {
        for (var i = 0; i < _scratch.Length; i++)
        {
            _scratch[i] = _problem.Box.Magnitude(i, Centre.X[i]) + Math.Abs(Centre.X[i]);
        }

        foreach (var j in Functions)
        {
            var size = Math.Abs(Centre.Values[j]);
            for (var i = 0; i < _scratch.Length; i++)
            {
                size += Math.Abs(Gradients[j][i]) * _scratch[i];
            }

            Rounding[j] = 4 * Epsilon * size;
        }
    }
}
