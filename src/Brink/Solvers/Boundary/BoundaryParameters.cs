namespace Brink.Solvers.Boundary;

/// <summary>
/// The boundary solver's numbers, by part. n is the number of variables. All were tuned on the suites passfail and failing.
/// </summary>
internal static class BoundaryParameters
{
    public static class Turns
    {
        public const int MostForFullTurns = 64; // Variables. Beyond, the classifiers' turns shrink with the square,
        public const int MostForClassifiers = 300; // since each of their points costs up to n³ operations
        public const int MostForCovariance = 1_000;
        public const int MostBlindPoints = 20_000; // Without a measured one, before it gives up
        public const int SamplingTurnADimension = 2; // Turns while no point is measured:
        public const int BlindTurnADimension = 40;
        public const int Turn = 200; // A turn after that, with these many more:
        public const int TurnADimension = 100;
        public const long TurnAPointInFlight = 20;
        public const int OvertakenTurnDivisor = 4;
        public const int TrainingPointsADimension = 20; // Taken from the archive at first
        public const double TrainingSeparation = 1e-3; // The least between two of them, as a share of a range
        public const double QuickRunADimension = 300; // Evaluations; each such span spent earlier adds 1 to the patience
        public const double MostPatience = 8;
        public const double SameViolation = 1e-3; // Relative differences within which two searches end alike:
        public const double SameCost = 1e-7;
    }

    public static class Classifying
    {
        public const double FirstRadius = 0.1;
        public const double BlindRadius = 3 * FirstRadius; // While no point is measured
        public const double LeastRadius = 1e-12;
        public const double LargestRadius = 1e30;
        public const double Jitter = 0.7; // Of the radius; moves each region's middle, so that the points span all directions
        public const double StartJitterShare = 0.01; // Of that, for the optimiser's start
        public const double ShrinkOnCostMiss = 0.3; // ln of the factor on the radius, over √n
        public const double ShrinkOnFalseVerdict = 0.2; // Over n. It is less, since such a point teaches the classifiers.
        public const double RadiusInSteps = 2; // After a gain the radius tends to this many steps,
        public const double LeastRadiusRatio = 0.3; // by a ratio between these limits,
        public const double MostRadiusRatio = 4;
        public const double RadiusDamping = 0.4; // to this power
        public const double LatenessDiscount = 0.1; // Of an answer's say on the radius, for each point in flight
        public const double GainMemory = 0.7; // The weights of the usual gain and the latest in their moving average:
        public const double GainRate = 0.3;
        public const double Softness = 0.01; // The width of the gain's soft threshold, as a share of the expected gain,
        public const double MostGainInUsual = 10; // which is at most this many usual ones
        public const double LeastGain = 1e-10; // Relative
        public const int Patience = 40; // Points without such a gain, with these many more:
        public const int PatienceADimension = 20;
        public const int PatienceAPointInFlight = 10;
        public const double StalledViolationRatio = 0.9; // From one fit to the next
        public const int Roundings = 2;
        public const int IntegerPatienceADimension = 15; // Times n + 2; so long the radius covers this many whole steps:
        public const double IntegerReach = 3;
    }

    public static class Modelling
    {
        public const int PointsADimension = 30;
        public const int MostForFullQuadratic = 20; // Variables
        public const int ClassifiersADimension = 2; // Shared among the verdicts, of which each may have at least:
        public const int FewestClassifiers = 3;
        public const int MostCovariancesHeld = 4_000_000; // Numbers, in all the classifiers of one verdict
        public const double LeastPenaltyFactor = 3; // A miss costs this many times what a step of its length could save
        public const double MostPenaltyFactor = 1e12;
        public const double PenaltyGrowth = 2;
        public const double PenaltyDecay = 1.1;
        public const double RescalingRate = 0.3;
        public const double RescalingPull = 0.3; // Without evidence the units drift back to the ranges
        public const double EvidencePrior = 0.5; // Added to both sums of MacKay's rule
        public const double LeastIntegerUnit = 5; // So that the first radius reaches the next whole number
    }

    public static class Adapting
    {
        public const double HitRate = 0.14;
        public const double FirstSigma = 1.0 / 3; // In first steps
        public const double LeastSigma = 1e-100;
        public const double MostSigma = 1e100;
        public const double MeanSpanADimension = 0.25; // Hits that the mean averages over: 1 + this × n,
        public const double MeanSpanAPointInFlight = 0.2; // or this many for each point in flight
        public const double ShapeSpan = 4; // Likewise for the covariance: this + the next × n²
        public const double ShapeSpanAnElement = 0.3;
        public const double SizeSpanAPointInFlight = 0.5;
        public const double ThresholdSpanADimension = 0.6; // Likewise for the threshold
        public const double ThresholdSpanAPointInFlight = 0.4;
        public const double MissesToRetreat = 4 / HitRate; // In a row, before the mean moves to the last hit,
        public const double RetreatRate = 0.1; // by this share a miss
        public const int MissesToStop = 200; // With this many more for each variable:
        public const int MissesToStopADimension = 100;
        public const double SpansToSettle = 10; // Before the threshold may count as settled,
        public const double SettledGap = 1e-11; // with hits this close to it, relatively,
        public const double SettledGapRatio = 1e-20; // or this close beside the widest gap so far
        public const double MostNarrowing = 0.3; // Of the variance, in one update
        public const double MissLengthADimension = 1.5; // The squared length that a step counts for at most:
        public const int HitLengthADimension = 4;
    }

    public static class Screening
    {
        public const int MostForPrescreen = 50; // Variables
        public const int MostForFullQuadratic = 12;
        public const int PointsADimension = 15;
        public const int RefitPointsADimension = 2;
        public const int MostFreeMisses = 30; // In a row
        public const double UnscreenedShare = 0.03; // Evaluated whatever the fit says, so that its errors show
    }
}
