namespace Brink.Surrogates;

/// <summary>
/// The Gaussian process's numbers. Features run from −½ to ½, and warped values have a deviation of 1. They were tuned on
/// bench/problems/choices, bench/problems/plants and made-up problems like them.
/// </summary>
internal static class ProcessParameters
{
    public static class Fitting
    {
        public const double FirstLogNoise = -7;
        public const int FirstRounds = 6; // Each fits the warping and then takes some steps:
        public const int StepsARound = 3;
        public const double FirstStep = 0.5; // In the logarithms
        public const double LeastStep = 0.05;
        public const double MostStep = 1;
        public const double Growth = 1.2; // Riedmiller and Braun (1993)
        public const double Shrinking = 0.5;
    }

    public static class Verdicts
    {
        public static readonly KernelPriors Priors = new(
            Theta: new(1, 2, -14, 9), Weight: new(0, 2, -14, 8), Amplitude: new(2, 2, -14, 8), Noise: new(-5, 2, -9, 8));

        public const int Sweeps = 2;
        public const double Damping = 0.7; // The share of a site's change that a sweep makes
        public const double FirstPrecision = 0.3;
        public const double SureScore = 3.9; // In deviations; a verdict that the others foretell so surely has almost no effect
        public const double MostNarrowing = 0.98; // Of a variance, by one verdict
    }

    public static class Warps
    {
        public static readonly KernelPriors Priors = new(
            Theta: new(0, 2.5, -14, 9), Weight: new(0, 3, -14, 8), Amplitude: new(1, 3, -14, 10), Noise: new(-14, 6, -24, 2));

        public const double StraightWidth = 10; // In ranges of the values; a warping this wide is nearly the identity
        public const double LogWidth = 0.05; // Of the distance to the nearest value; one this narrow is nearly a logarithm
        public const double DistortionCost = 1; // Keeps a few values from choosing an extreme warping
        public const double WidthFactor = 2;
        public const double LeastGain = 0.01; // In the log likelihood
        public const int MostNoiseDoublings = 40;

        // From the nearest value to a logarithm's origin, in distances from that value to the median.
        public static readonly double[] OriginDistances = [0.02, 0.2, 2];

        // Of the centre, in its distance from the values plus the width.
        public static readonly double[] CompassSteps = [0.5, 0.15, 0.04, 0.01];
    }
}
