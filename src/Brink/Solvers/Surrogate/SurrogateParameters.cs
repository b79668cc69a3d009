namespace Brink.Solvers.Surrogate;

/// <summary>
/// The surrogate search's numbers. Lengths are in its region, whose sides are 1. They were tuned on bench/problems/choices,
/// bench/problems/plants, the suites cec2006 and engineering, and made-up problems like them.
/// </summary>
internal static class SurrogateParameters
{
    public static class Sizes
    {
        public const int MostDimensions = 100; // With more, its few points could not even fit a plane
        public const long DefaultBudget = 300;
    }

    public static class Sampling
    {
        public const double LeastLogRatio = 2; // A positive range whose ends differ by such a factor is also seen in logarithms
        public const double MostLogRatio = 1e20; // Beyond this the lower bound stands for zero
        public const double Edge = 0.02; // A best point this near to an edge that is no bound has outgrown the region
        public const int MostLabelsTried = 20; // Of one choice, before the model picks them
    }

    public static class Stepping
    {
        public const double Growth = 3; // Of an outgrown region,
        public const double MostReach = 1e12; // up to this many windows
        public const double TellingGain = 1e-3; // Of the cost, or of its spread if that is less
        public const double MostLocalLoss = 7; // A local step that promises less gives way to a global one
        public const int LastLocalSteps = 5; // Of the budget
    }

    public static class Trusting
    {
        public const double FirstRadius = 0.2;
        public const double MostRadius = 0.4;
        public const double LeastRadius = 0.005; // Under this it starts again
        public const double Growth = 1.5;
        public const double Shrinking = 0.7;
        public const int Rest = 3; // Global steps, after the trust region has promised nothing
        public const int LocalTries = 2; // Misses in a row, before a global step
    }

    public static class Training
    {
        public const int MostPoints = 150;
        public const double Twin = 1e-7; // Closer points are the same to a process
        public const double Probe = 1e-4; // Other searches' points that are closer are mostly finite differences
        public const int MostRead = 2_000; // From the archive at a time
        public const int MostPending = 32;
        public const int KeptRecent = 20; // So that a bad point is not forgotten, and tried again at once
        public const double Neighbourhood = 0.05; // Within this of the best point, the kept points are evenly dense
        public const double Reach = 1.5; // From the middle; points farther out are left out
        public const int PointsATuning = 40; // Parameters are tuned after one new point for this many old ones,
        public const int LongestUntuned = 12; // or after this many
        public const int MostProcesses = 24; // For the rows
        public const double Rounding = 1e-12; // Relative; values that differ by less are the same
        public const double Vast = 1e100; // A larger value stands for none
    }

    public static class Acquiring
    {
        public static readonly double[] Floors = [0.01, 1e-4, 1e-6]; // The least deviation, at each stage
        public const int Draws = 20; // Of each kind, of which the best become starts:
        public const int NearStarts = 1;
        public const int RandomStarts = 2;
        public const int ChangedStarts = 8;
        public const int KeptMaxima = 4;
        public const int Finalists = 2;
        public const double Separation = 0.02; // Between maxima that count as different
        public const double ShortestMove = 0.01; // The deviation of a draw beside the best point
        public const double LongestMove = 0.3;
        public const double FurtherChangeChance = 0.3;
        public const double ExactMargin = 3; // In floors, inside a limit that is known exactly
        public const double DifferenceStep = 1e-6; // For the slopes of formulas
    }

    public static class Climbing
    {
        public const int Steps = 8;
        public const double FirstDamping = 20;
        public const double DampingFactor = 4;
        public const double GoodRatio = 0.5; // Of the promised gain
        public const double LeastGain = 0.05; // In the loss
    }
}
