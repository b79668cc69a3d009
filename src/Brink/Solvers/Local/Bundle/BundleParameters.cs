namespace Brink.Solvers.Local;

/// <summary>
/// The numbers of the bundle method, by part. Lengths are in the unit box, n is the number of variables, and a ratio is a step's
/// gain over its predicted gain. All were tuned on made-up problems with kinks, such as those of bench/problems/awkward.
/// </summary>
internal static class BundleParameters
{
    public static class Detecting
    {
        public const int SignsNeeded = 2;
        public const double ShortestSecant = 1e-5; // Gradients are compared over steps between these lengths:
        public const double LongestSecant = 0.1;
        public const double LeastJump = 0.1; // Of the gradient
        public const double LeastCosine = 0.05; // Between the jump and the step
        public const double LeastMiss = 0.2; // Of the trapezoid rule, as a share of sᵀy, plus this many rounding errors:
        public const double MissInRoundings = 100;
        public const int TellingRejection = 3; // In a row, of a step between these lengths:
        public const double ShortestRejected = 1e-6;
        public const double LongestRejected = 0.003;
    }

    public static class Cutting
    {
        public const double SamePiece = 0.01; // Gradients that differ by less belong to one smooth piece
        public const int ExtraRounds = 3; // A plane is kept for n + this many rounds after it was last active
        public const double EpigraphCurvature = 0.01; // Of the others', since the solver needs a positive definite Hessian
        public const double LeastMargin = 1e-13; // As a distance
        public const double BandShare = 0.999; // Of an equality's tolerance
        public const double Locality = 0.03; // Kiwiel's γ, in proximal weights
    }

    public static class Stepping
    {
        public const double FirstStep = 0.05;
        public const double LongestStep = 0.25;
        public const int MostSteps = 100; // With this many more for each variable:
        public const int StepsADimension = 30;
        public const int MostNullSteps = 10; // In a row, likewise:
        public const int NullStepsADimension = 2;
        public const double SeriousRatio = 0.02; // Above this a step is accepted
        public const double GrowthRatio = 0.3; // Above this the radius grows to
        public const double GrowthInSteps = 2.5; // this many steps
        public const double FairRatio = 0.5; // Above this the proximal weight
        public const double FairFactor = 0.6; // is scaled by this
        public const double GoodRatio = 0.8; // Above this no plane is added, and the weight
        public const double GoodFactor = 0.25; // is scaled by this
        public const double NullFactor = 1.3; // The factor after a null step,
        public const double BadRatio = -3; // or under this ratio:
        public const double BadFactor = 2.5;
        public const double RestrainedShare = 0.1; // The weight has held a step back if it takes this share of its gain
        public const double FarPlane = 3e-3; // An active plane from farther than this,
        public const double FarPlaneInSteps = 300; // and than this many steps, is dropped
        public const double StepsAfterRepeat = 0.4; // The radius, after a null step is proposed again
        public const int MostCorrections = 3;
        public const double CorrectionOvershoot = 1.2;
        public const double OffsetShare = 0.01; // Gradients are measured this share of the step away, between these limits:
        public const double LeastOffset = 1e-6;
        public const double MostOffset = 1e-4;
    }

    public static class Stopping
    {
        public const double NegligibleGain = 1e-8; // Of the cost
        public const double ShortestStep = 1e-10;
        public const double SettledCost = 1e-7; // Relative, between the best point and the centre
        public const double SteepStep = 1e-6; // A step this short that predicts
        public const double SteepGain = 1e-3; // this share of the cost shows a function too steep for differences
        public const int MostSteepSteps = 3;
        public const int StepsBeforeAbandoning = 2;
        public const double LeastOptimism = 10;
    }
}
