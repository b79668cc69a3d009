using Brink.Surrogates;

namespace Brink.Experiments;

/// <summary>The numbers for experiments. They were tuned on bench/problems/lab.</summary>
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
        // With a simulator's longer scales, a few noisy points pass a wavy function off as a plane with much noise.
        public static readonly ProcessTuning Exact =
            new(ProcessParameters.Warps.Priors with { Theta = new(2.5, 1.5, -14, 9) }, Rounds: 12);

        public static readonly ProcessTuning Noisy = Exact with { Priors = Exact.Priors with { Noise = new(-6, 2, -14, 2) } };

        public const double StrayShare = 0.1; // Of a variable's values, at each end
    }

    public static class Planning
    {
        public const double Separation = 0.01; // Of a suggestion from those that are pending, in some variable's range
        public const int Finalists = 3; // Whose neighbouring settings are tried too
        public const int MostAwaited = 50; // Of the pending trials, the latest
        public const int MostPlanned = 100; // By the models in one call; further trials are spread over the space
    }

    public static class Acquiring
    {
        public const int Draws = 64;
        public const double LeastDeviation = 1e-3; // In a process's units
        public const int MostLeaders = 24; // Experiments that may be a draw's best,
        public const int LeadersTried = 4; // and those beside which the search starts
        public const int NearDraws = 60;
        public const int RandomDraws = 60;
        public const double ShortestMove = 0.005; // The deviation of a near draw
        public const double LongestMove = 0.2;
        public const int Population = 16;
        public const int Elite = 4;
        public const int Generations = 20;
        public const double LeastScale = 0.4; // Of a difference
    }

    public static class Confirming
    {
        public const int SparePoints = 4; // A model vouches for nothing with fewer results beyond the number of variables
        public const double LikelihoodDrop = 2; // About the 95% limit of one parameter
        public const int MostOutputsModelled = 24;
        public const int MostFunctionsModelled = 100;
    }
}
