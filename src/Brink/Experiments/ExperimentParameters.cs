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

        public static ProcessTuning Noisy = Exact with { Priors = Exact.Priors with { Noise = new(-6, 2, -14, 2) } };

        public const double Separation = 0.005; // Of a suggestion from those that are pending, in some variable's range
    }

    public static class Confirming
    {
        public const int SparePoints = 4; // A model vouches for nothing with fewer results beyond the number of variables
        public const double LikelihoodDrop = 2; // About the 95% limit of one parameter
        public const int MostOutputsModelled = 24;
    }
}
