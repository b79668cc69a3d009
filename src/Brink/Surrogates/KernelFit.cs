using static Brink.Surrogates.ProcessParameters.Fitting;

namespace Brink.Surrogates;

/// <summary>
/// Moves a kernel's parameters towards their most probable values under log-normal priors, by resilient propagation (Blum and
/// Riedmiller, 2013, "Optimization of Gaussian process hyperparameters using Rprop"). It keeps its step sizes, so a few steps
/// after each new point follow the optimum.
/// </summary>
internal sealed class KernelFit
{
    private readonly TrendKernel _kernel;
    private readonly Prior[] _priors;
    private readonly double[] _logs;
    private readonly double[] _steps;
    private readonly double[] _lastSlopes;

    public KernelFit(TrendKernel kernel, int features, KernelPriors priors)
    {
        _kernel = kernel;
        var theta = priors.Theta with { Mean = priors.Theta.Mean - Math.Log(features) };
        var weights = Enumerable.Repeat(priors.Weight, features);
        _priors = [.. Enumerable.Repeat(theta, features), .. weights, priors.Amplitude, priors.Noise];
        _logs = Array.ConvertAll(_priors, prior => prior.Mean);
        _logs[^1] = Math.Max(FirstLogNoise, priors.Noise.Mean);
        _steps = [.. Enumerable.Repeat(FirstStep, _logs.Length)];
        _lastSlopes = new double[_logs.Length];
        Publish();
    }

    /// <summary>Takes one step on the log likelihood's gradient in the parameters.</summary>
    public void Step(double[] gradient)
    {
        for (var p = 0; p < _logs.Length; p++)
        {
            var prior = _priors[p];
            var slope = (gradient[p] * _kernel.Parameters[p]) - ((_logs[p] - prior.Mean) / (prior.Deviation * prior.Deviation));
            var agreement = slope * _lastSlopes[p];
            _steps[p] = Math.Clamp(_steps[p] * (agreement > 0 ? Growth : agreement < 0 ? Shrinking : 1), LeastStep, MostStep);
            _lastSlopes[p] = agreement < 0 || double.IsNaN(slope) ? 0 : slope;
            _logs[p] = Math.Clamp(_logs[p] + (Math.Sign(_lastSlopes[p]) * _steps[p]), prior.Least, prior.Most);
        }

        Publish();
    }

    private void Publish()
    {
        for (var p = 0; p < _logs.Length; p++)
        {
            _kernel.Parameters[p] = Math.Exp(_logs[p]);
        }
    }
}

/// <summary>A normal prior on a parameter's logarithm, cut off at both ends.</summary>
internal readonly record struct Prior(double Mean, double Deviation, double Least, double Most);

/// <summary>For the parameters of a <see cref="TrendKernel"/>. With n features, the mean for each θ is less by ln n.</summary>
internal sealed record KernelPriors(Prior Theta, Prior Weight, Prior Amplitude, Prior Noise);

/// <summary>How a process finds its parameters.</summary>
/// <param name="Priors">What they are taken to be before any point.</param>
/// <param name="Rounds">Of the first fit. A search improves on that with each new point, but a single fit needs more.</param>
/// <param name="Warps">Whether it learns a warping too, or takes the values as they are.</param>
internal sealed record ProcessTuning(KernelPriors Priors, int Rounds = FirstRounds, bool Warps = true);
