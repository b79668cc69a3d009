namespace Brink.Solvers.Local;

/// <summary>
/// The numbers of the sparse search, by part. Lengths are in the unit box. They were tuned on the problems of the benchmark's
/// section auto-size.
/// </summary>
internal static class SparseParameters
{
    public static class Modelling
    {
        public const int MostSlopes = 4_000_000; // Of the rows. Past that, each variable keeps those of the tightest rows.
        public const int VariablesAtOnce = 16;
        public const int MostSecants = 30;
        public const double FirstCurvature = 1; // In steepest slopes over the radius, while no secant is known
        public const double LeastCurvature = 1e-6; // Likewise
        public const double LeastMoveShare = 1e-4; // Of the mean square; what a variable counts as having moved at least
    }

    public static class Solving
    {
        public const double FirstPenalty = 30; // In the curvature that a row's normal meets
        public const double MostPenalty = 1e9;
        public const double PenaltyGrowth = 10; // Unless the violation falls to this share (Powell, 1969):
        public const double ViolationRatio = 0.1;
        public const double Feasible = 1e-7; // A miss of this share of the step is none
        public const double Stationary = 1e-9; // Of the first gradient
        public const int MostRounds = 14;
        public const int MostIterations = 1_500; // In a round
        public const int MostHalvings = 20;
        public const long MostOperations = 1_000_000_000; // For one step
        public const int RoundingSweeps = 6;
    }

    public static class Stepping
    {
        public const int MostRounds = 2_000;
        public const int MostTries = 12; // On one measuring of gradients
        public const int MostCorrections = 8;
        public const double MarginShare = 0.02; // Of a row's latest error
        public const double LeastMargin = 1e-13; // As a distance, with this share of the step more:
        public const double LeastMarginShare = 1e-6;
        public const double CorrectedRatio = 0.7; // A correction must cut the violation to this share
        public const double SlowGain = 1e-9; // Relative
        public const double SlowGapShare = 0.01; // Of the gap to the rival
        public const int MostSlowRounds = 3;
    }
}
