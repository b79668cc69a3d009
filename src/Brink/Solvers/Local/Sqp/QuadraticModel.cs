using System.Runtime.InteropServices;
using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Modelling;

namespace Brink.Solvers.Local;

/// <summary>
/// A quadratic model of the cost and of each row around one point. Gradients are measured now and then; in between, the model
/// moves on its own curvature and is corrected by every point tried.
/// </summary>
internal sealed class QuadraticModel
{
    private readonly ScaledProblem _problem;
    private readonly SparsityPattern _sparsity;
    private readonly Sr1Hessian[] _hessians;
    private readonly List<Secant> _secants = [];
    private readonly int _mostSecants;
    private readonly double[] _step;
    private readonly double[] _scratch;
    private (double[] X, double[][] Gradients)? _measured;
    private double[][]? _secondDerivatives;
    private double[]? _triedStep;

    public QuadraticModel(ScaledProblem problem, SparsityPattern sparsity, Evaluation centre, bool isPrecise = false)
    {
        var n = problem.Box.Count;
        var count = problem.FunctionCount;
        _problem = problem;
        _sparsity = sparsity;
        _step = new double[n];
        _scratch = new double[n];
        Centre = centre;
        LastMove = new double[n];
        bool HasAmount(int j) => j == 0 || problem.RowOf(j).Kind != ConstraintKind.PassFail;
        Functions = Arrays.Indices(count, j => double.IsFinite(centre.Values[j]) && HasAmount(j));
        Measured = Array.FindAll(Functions, j => !problem.Scoring.IsComposed[j]);
        Limits = Array.FindAll(Functions, j => j > 0 && j < problem.Scoring.FirstMember);
        Pieces = new(problem.Scoring, centre);
        Gradients = Arrays.Of(count, _ => new double[n]);
        _hessians = Arrays.Of(count, _ => new Sr1Hessian(n));
        RoundingErrors = new double[count];
        LastErrors = new double[count];
        _mostSecants = Math.Clamp(MostDerivativesHeld / (n * count), 2,
            isPrecise ? MostPreciseSecants : Math.Min(MostSecants, (SecantsADimension * n) + 2));
        EstimateRounding();
    }

    public Evaluation Centre { get; private set; }

    /// <summary>The functions that are modelled: at a forbidden point, only the hard rows.</summary>
    public int[] Functions { get; }

    /// <summary>Those among them that have a model of their own. The others follow their members.</summary>
    public int[] Measured { get; }

    /// <summary>Those among them that are rows of constraints.</summary>
    public int[] Limits { get; }

    /// <summary>The composed functions, along their branches at the centre.</summary>
    public PiecewiseModel Pieces { get; private set; }

    public bool HasSquares => Pieces.Squares.Count > 0;

    /// <summary>Whether any function has been seen to bend.</summary>
    public bool HasCurvature => Array.Exists(_hessians, hessian => !hessian.IsZero);

    public double[][] Gradients { get; }

    /// <summary>A bound on each function's rounding error.</summary>
    public double[] RoundingErrors { get; }

    /// <summary>By how much each function was mispredicted at the last point tried.</summary>
    public double[] LastErrors { get; }

    /// <summary>How far away that point was.</summary>
    public double LastDistance { get; private set; } = double.PositiveInfinity;

    public double[] LastMove { get; }

    /// <summary>The best of the points that served to measure gradients.</summary>
    public Evaluation? BestProbe { get; set; }

    /// <summary>Whether the gradients were measured at this centre.</summary>
    public bool IsFresh { get; private set; }

    public bool CanUse(Evaluation point) =>
        point.IsUsable || (Centre.IsForbidden && Array.TrueForAll(Functions, j => double.IsFinite(point.Values[j])));

    /// <summary>½ dᵀHd.</summary>
    public double QuadraticTerm(int function, double[] step) => _problem.Scoring.IsComposed[function]
        ? ComposedQuadraticTerm(function, step)
        : _hessians[function].QuadraticTerm(step);

    public double SecondDerivative(int function, int variable) =>
        _secondDerivatives?[function][variable] ?? _hessians[function].Diagonal(variable);

    /// <summary>Takes a difference quotient over a step h, less its known truncation error f″h/2.</summary>
    public void SetDerivative(int function, int variable, double quotient, double h)
    {
        var second = SecondDerivative(function, variable);
        Gradients[function][variable] = quotient == 0 ? 0 : quotient - (second * h / 2);
    }

    /// <summary>Takes a second derivative that was measured directly, to correct later gradients.</summary>
    public void SetSecondDerivative(int function, int variable, double curvature) =>
        (_secondDerivatives ??= Gradients.Map(each => new double[each.Length]))[function][variable] = curvature;

    public double[][] CopyGradients() => Array.ConvertAll(Gradients, gradient => (double[])[.. gradient]);

    /// <summary>Follows the measuring of gradients: their change since they were last measured gives the curvature.</summary>
    public Secant? UpdateCurvature(double leastStep)
    {
        var secant = _measured is var (x, gradients) ? AddSecant(x, gradients, leastStep) : null;
        _measured = (Centre.X, CopyGradients());
        _triedStep = null;
        IsFresh = true;
        var recent = CollectionsMarshal.AsSpan(_secants)[Math.Max(0, _secants.Count - MostSecantsAFunction)..];
        foreach (var j in Measured)
        {
            _hessians[j].Fit(recent, j, _scratch);
        }

        EstimateRounding();
        Compose();
        return secant;
    }

    /// <summary>
    /// Takes the secant from another point, whose gradients it overwrites, to the newly measured centre. One that is shorter than
    /// the least step is only returned.
    /// </summary>
    public Secant AddSecant(double[] x, double[][] gradients, double leastStep)
    {
        double[] step = [.. Centre.X];
        Spans.AddScaled(step, -1, x);
        foreach (var j in Measured)
        {
            for (var i = 0; i < step.Length; i++)
            {
                gradients[j][i] = _sparsity.IsConstant(j, i) ? 0 : Gradients[j][i] - gradients[j][i];
            }
        }

        var secant = new Secant(step, gradients);
        if (Spans.Norm(step) > leastStep)
        {
            _secants.Add(secant);
            _secants.RemoveRange(0, Math.Max(0, _secants.Count - _mostSecants));
        }

        return secant;
    }

    /// <summary>The measured secants of a weighted sum of the functions, oldest first.</summary>
    public List<(double[] Step, double[] Change)> SecantsOf(double[] weights)
    {
        List<(double[] Step, double[] Change)> sums = new(_secants.Count);
        foreach (var (step, changes) in _secants)
        {
            var change = new double[step.Length];
            foreach (var j in Measured)
            {
                if (weights[j] != 0)
                {
                    Spans.AddScaled(change, weights[j], changes[j]);
                }
            }

            sums.Add((step, change));
        }

        return sums;
    }

    /// <summary>The last step tried from measured gradients, and dᵀHd of a weighted sum of the functions along it.</summary>
    public (double[] Step, double Curvature)? TriedCurvature(double[] weights) =>
        _triedStep is { } step
            ? (step, 2 * Arrays.Sum(Measured, j => weights[j] == 0 ? 0 : weights[j] * QuadraticTerm(j, step)))
            : null;

    /// <summary>
    /// Makes the model pass through a point that was tried. The error goes into the curvature if the gradients are fresh, and
    /// else into the gradients, by Broyden's update.
    /// </summary>
    public void Interpolate(Evaluation trial, NoiseEstimator noise)
    {
        Assertions.Require(trial.X.Length == _step.Length && !trial.HasFailed, "Only an answer can be interpolated.");
        StepTo(trial);
        LastDistance = Centre.DistanceTo(trial.X);
        if (IsFresh && trial.IsUsable && LastDistance > ShortestCurvatureStep)
        {
            _triedStep = [.. _step];
        }

        foreach (var j in Measured)
        {
            var change = trial.Values[j] - Centre.Values[j];
            var error = change - Spans.Dot(Gradients[j], _step) - QuadraticTerm(j, _step);
            if (!double.IsFinite(error))
            {
                continue;
            }

            // A forbidden point was aimed at the allowed side, so its whole violation is an error, even if it was foreseen.
            LastErrors[j] = trial.IsForbidden && Centre.IsUsable && j < _problem.Scoring.FirstMember
                ? Math.Max(Math.Abs(error), ForbiddenErrorFactor * trial.Values[j])
                : Math.Abs(error);
            _sparsity.ConcludeLinear(j, _step, change, RoundingErrors[j]);
            for (var i = 0; i < _step.Length; i++)
            {
                _scratch[i] = _sparsity.IsConstant(j, i) ? 0 : _step[i];
            }

            var square = Spans.Dot(_scratch, _step);
            if (Math.Abs(error) <= RoundingErrors[j] + (ErrorInNoises * noise.Of(j))
                || square <= LeastNonlinearShare * LastDistance * LastDistance)
            {
                continue;
            }

            if (IsFresh)
            {
                _hessians[j].Add(2 * error / (square * square), _scratch);
            }
            else
            {
                Spans.AddScaled(Gradients[j], error / square, _scratch);
            }
        }

        Compose();
    }

    public void MoveTo(Evaluation centre)
    {
        StepTo(centre);
        _step.CopyTo(LastMove, 0);
        foreach (var j in Measured)
        {
            _hessians[j].AddProduct(Gradients[j], 1, _step);
        }

        Centre = centre;
        IsFresh = false;
        Pieces = Pieces.Forms.Count == 0 ? Pieces : new(_problem.Scoring, centre);
        Compose();
    }

    /// <summary>A model with these gradients and secants around another point.</summary>
    public QuadraticModel CopyAt(Evaluation centre)
    {
        var copy = new QuadraticModel(_problem, _sparsity, centre);
        copy._secants.AddRange(_secants);
        Array.ForEach(Functions, j => Gradients[j].CopyTo(copy.Gradients[j], 0));
        copy.Compose();
        return copy;
    }

    private double ComposedQuadraticTerm(int function, double[] step) =>
        Pieces.Forms[function].Sum(member => _hessians[member].QuadraticTerm(step));

    private void Compose()
    {
        foreach (var (j, form) in Pieces.Forms)
        {
            form.WriteGradient(Gradients, Gradients[j]);
            RoundingErrors[j] = (RoundingError * Math.Abs(Centre.Values[j])) + form.Bound(RoundingErrors);
            LastErrors[j] = form.Bound(LastErrors);
        }
    }

    private void StepTo(Evaluation point)
    {
        for (var i = 0; i < _step.Length; i++)
        {
            _step[i] = point.X[i] - Centre.X[i];
        }
    }

    // The terms of a sum can be far larger than its value, and the gradients times the coordinates show how large.
    private void EstimateRounding()
    {
        for (var i = 0; i < _scratch.Length; i++)
        {
            _scratch[i] = _problem.Box.Magnitude(i, Centre.X[i]) + Math.Abs(Centre.X[i]);
        }

        foreach (var j in Measured)
        {
            var size = Math.Abs(Centre.Values[j]);
            for (var i = 0; i < _scratch.Length; i++)
            {
                size += Math.Abs(Gradients[j][i]) * _scratch[i];
            }

            RoundingErrors[j] = RoundingError * size;
        }
    }
}
