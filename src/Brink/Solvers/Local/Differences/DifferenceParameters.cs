namespace Brink.Solvers.Local;

/// <summary>
/// The numbers of the finite differences, by part. Lengths are in the unit box. Values without a citation were tuned on the
/// suites cec2006, engineering and rough.
/// </summary>
internal static class DifferenceParameters
{
    public static class Probing
    {
        public const double DerivativeError = 1e-7; // Relative, beside rounding
        public const double ContradictionInErrors = 10; // A change beyond this refutes derivatives that seemed constant
        public const double CurvatureInNoises = 5; // A smaller second difference is taken for noise
        public const double ClearanceInSteps = 2; // How far inside the hard rows to measure from,
        public const double FarthestShiftInSteps = 1000; // if that is at most this far away
    }

    public static class Keeping
    {
        public const double CentralError = 3e-7; // Of a gradient, relatively, with a margin
        public const double ForwardError = 1e-6;
        public const double ErrorInRootLengths = 0.3; // Likewise under noise
    }

    public static class Sparsity
    {
        public const double LeastMove = 1e-3; // From the first point, for a variable to count as moved
        public const double LeastLinearMove = 1e-2; // In one step, for an exact prediction to show linearity
    }

    public static class Printing
    {
        public const int FewestDigits = 3; // A shorter output is more likely a count or a constant
        public const int MostDigits = 10; // With more, the smooth step is wide enough
        public const double SpacingInResolutions = 30; // Of the line that measures the rounding, between these limits:
        public const double LeastSpacing = 1e-4;
        public const double WidestSpacing = 0.01;
        public const double LeastRoundingShare = 1e-7; // Of a function's range along that line
    }

    public static class Noise
    {
        public const double WidestStep = 0.05;
        public const double StepInRootLengths = 1.4; // The error is least near h = √(ε / f″) (Moré and Wild, 2012)
        public const double LeastStepInLengths = 10;
        public const double SecantInSteps = 3;
        public const double WantedCurvature = 20; // In noises over a step, which is adapted by a factor between these limits:
        public const double LeastAdaptation = 0.2;
        public const double MostAdaptation = 3;
        public const double CheckSpacing = 5; // In smooth steps. There smooth gradients predict to within
        public const double SmoothError = 0.003; // this share,
        public const double NoiseInRoundings = 100; // plus this many rounding errors
        public const double LineGrowth = 20;
        public const double WidestFlatSpacing = 1e-4; // Up to this the line grows until the cost itself changes
        public const double LeastNoiseShare = 1e-4; // Of a function's range along the line
        public const double SwampingShare = 0.02; // Likewise
        public const double FirstStepInSpacings = 30; // The first step under noise, but at least:
        public const double LeastFirstStep = 3e-3;
    }
}
