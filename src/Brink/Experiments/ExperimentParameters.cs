using Brink.Surrogates;

namespace Brink.Experiments;

/// <summary>The numbers for experiments. They were tuned on bench/lab and on made-up problems like those.</summary>
internal static class ExperimentParameters
{
    public static class Setting
    {
        public const double LeastSteps = 200; // A range is cut into 200 to 2,000 steps of a power of ten
        public const int LogDigits = 3; // Significant, on a logarithmic scale
        public const int MostExtraDigits = 6; // For hard constraints that leave no room for so few
        public const int RepairSteps = 300; // At each number of digits
        public const double RepairGrowth = 1.5; // Of the step after a gain; it shrinks by the fourth root after a miss
    }

    public static class Designing
    {
        public const int SparePoints = 2; // Models take over at this many results more than there are variables
        public const int PointsDrawn = 400; // In all the hypercubes of which the most widely spread one is taken
        public const int Redraws = 50; // Of a point that is not allowed or not new, before it is repaired
        public const int Repairs = 10;
        public const int MostEnumerated = 100_000;
    }

    public static class Modelling
    {
        public static ProcessTuning Exact = new(ProcessParameters.Warps.Priors, Rounds: 12);

        public static ProcessTuning Noisy = new(new(Theta: new(K("tm", 2), K("td", 1.5), -14, 9), Weight: new(K("wm", 0), K("wd", 3), -14, 8), Amplitude: new(K("am", 1), K("ad", 3), -14, 10), Noise: new(K("nm", -6), K("nd", 2), -14, 2)), (int)K("rounds", 12));

        public const int Finalists = 3; // Whose neighbouring settings are tried too
        public const int MostAwaited = 50; // Of the pending trials, the latest
        public const int MostPlanned = 100; // By the models in one call; further trials are spread over the space
        public const double StrayShare = 0.1; // Of a variable's values, at each end
        public static double Separation = K("sep", 0.01); // Of a suggestion from those that are pending, in some variable's range
    }

    public static double K(string n, double d) => (Environment.GetEnvironmentVariable("K") ?? "").Split(',').Where(x => x.StartsWith(n + "=")).Select(x => double.Parse(x[(n.Length + 1)..])).DefaultIfEmpty(d).First();

    public static class Acquiring
    {
        public static readonly int Draws = (int)K("draws", 64);
        public static readonly bool Raw = K("raw", 0) > 0;
        public static readonly double LeastDeviation = K("ld", 1e-3);
        public static readonly int MostLeaders = 24;
        public static readonly int LeadersTried = 4;
        public static readonly int NearDraws = (int)K("near", 60);
        public static readonly int RandomDraws = (int)K("rand", 60);
        public static readonly int Population = 16;
        public static readonly int Elite = 4;
        public static readonly int Generations = (int)K("gen", 20);
        public static readonly double LeastScale = 0.4;
        public static readonly double ShortestMove = 0.005;
        public static readonly double LongestMove = 0.2;
    }

    public static class Confirming
    {
        public const int SparePoints = 4; // A model vouches for nothing with fewer results beyond the number of variables
        public const double LikelihoodDrop = 2; // About the 95% limit of one parameter
        public const int MostOutputsModelled = 24;
        public const int MostFunctionsModelled = 100;
    }
}
