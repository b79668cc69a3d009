namespace Brink.Solvers.Surrogate;

/// <summary>
/// The surrogate search's numbers. Lengths are in its region, whose sides are 1. They were tuned on the suites choices and
/// engineering, on the made-up plants and on the example jib.
/// </summary>
internal static class SurrogateParameters
{
    public static class Sampling
    {
        public const double LeastLogRatio = 2; // A positive range whose ends differ by such a factor is also seen in logarithms
        public const double MostLogRatio = 1e20; // Beyond this the lower bound stands for zero
        public const double Edge = 0.02; // A best point this near to an edge that is no bound
        public const double Growth = 3; // makes the region this much wider
    }

    public static class Training
    {
        public static readonly int MostPoints = (int)K.V("mp", 150);
        public const int MostPending = 32;
        public const int KeptRecent = 20; // So that a bad point is not forgotten, and tried again at once
        public const double Neighbourhood = 0.05; // Within this of the best point, the kept points are evenly dense
        public const double Twin = 1e-4; // Closer points tell a process nothing new
        public const double Reach = 1.5; // From the middle; points farther out are left out
        public static readonly int PointsATuning = (int)K.V("pt", 40); // Parameters are tuned after one new point for this many old ones
        public const int MostProcesses = 24; // For the rows
        public const double Rounding = 1e-12; // Relative; values that differ by less are the same
        public const double Vast = 1e100; // A larger value stands for none
    }

    public static class Acquiring
    {
        public static readonly double[] Floors = [K.V("f0", 0.01), 1e-3, 1e-4]; // The least deviation, at each stage
        public static readonly int Draws = (int)K.V("dr", 20); // Of each kind, of which the best become starts:
        public static readonly int NearStarts = (int)K.V("near", 1);
        public static readonly int RandomStarts = (int)K.V("rs", 2);
        public static readonly int ChangedStarts = (int)K.V("cs", 4);
        public static readonly int KeptMaxima = (int)K.V("km", 4);
        public static readonly int Finalists = (int)K.V("fin", 3);
        public const double Separation = 0.02; // Between maxima that count as different
        public const double ShortestMove = 0.01; // The deviation of a draw beside the best point
        public const double LongestMove = 0.3;
        public const double FurtherChangeChance = 0.3;
        public static readonly int Steps = (int)K.V("st", 8); // Of an ascent
        public static readonly double FirstDamping = K.V("fd", 20);
        public const double DampingFactor = 4;
        public const double GoodRatio = 0.5; // Of the promised gain
        public const double LeastGain = 0.05; // In the loss
        public const double ExactMargin = 3; // In floors
        public const double DifferenceStep = 1e-6;
    }
}
