namespace Brink.Solvers.Local;

/// <summary>
/// The numbers of the local search around its descents, by part. Lengths are in the unit box. Values without a citation were
/// tuned on the suites cec2006 and engineering, and on bench/problems/awkward.
/// </summary>
internal static class LocalParameters
{
    public static class Descending
    {
        public const int MostDenseVariables = 400; // Above these, a model's matrices cost more than they are worth:
        public const long MostDenseDerivatives = 1_000_000;
        public const long MostMemberDerivatives = 4_000_000; // Likewise for pieces, where a member's model takes the room of
        public const int MemberOverhead = 30; // this many more variables
        public const int MostDenseIntegers = 50; // More are moved by the sparse search first
        public const int EvaluationsToBeBlocked = 20; // Without a usable point
        public const double LogarithmChance = 0.5;
        public const double FaintNoiseLength = 5e-7; // Under less, as of seven digits, gradients still find the optimum
        public const int MostLongRejections = 4; // Of a plain descent, before logarithms are tried
        public const double LargestLogarithmicRadius = 0.3;
        public const double RescaledRadius = 0.25;
        public const double TellingGain = 1e-6; // Relative; the box of a descent that gains this much is learnt
        public const double RescaledGain = 1e-8; // Relative; a rescaled descent that gains less ends the search,
        public const int MostFruitlessRescalings = 1; // or, if it was cut short, counts towards this
    }

    public static class Clustering
    {
        public const int MostOptima = 100;
        public const int MostReported = 10;
        public const double SamePlace = 0.02;
        public const double SameCost = 1e-7; // Relative

        // A search that did not converge is reported as near another optimum only if:
        public const double ShortStep = 0.005; // its last step was shorter than this,
        public const double RoughlySameCost = 1e-3; // its cost differs by more than this share from each better one's,
        public const double RoughlySamePlace = 0.1; // and its place by more than this distance
    }

    public static class Jumping
    {
        public const double Precision = 1e-11; // Of a jump's place
        public const double JumpedShare = 0.5; // Of the loss; a point that loses this much is past the jump
        public const double SlopeShare = 0.25; // Of the loss; if the last point before it loses more, there was only a slope
        public const double ShorterStep = 0.6; // A jump is suspected when a step this much shorter
        public const double LeastLossRatio = 0.8; // loses about as much,
        public const double MostLossRatio = 1.25;
        public const double LossInSlopes = 5; // and far more than the gradient
        public const double LossInRoundings = 1e6; // or rounding explains
        public const double SameLoss = 0.2; // Relative
    }

    public static class Branching
    {
        public const int BeamWidth = 3;
        public const long OperationsAVariable = 1_000_000; // In a thorough search, and in any other:
        public const long HastyOperationsAVariable = 20_000;
        public const int MostCandidates = 8; // Likewise
        public const int MostHastyCandidates = 3;
        public const int GoodRanks = 10; // Among the optima; these get a thorough search, within
        public const long OperationsAnEvaluation = 100_000; // this work for each evaluation so far
        public const long Headstart = 1_000; // and for this many more
        public const double BindingDistance = 1e-4;
        public const double LeastGain = 1e-7; // Relative
        public const double FarRadius = 100; // For a branch that lies outside the box
    }

    public static class Sparing
    {
        public const int MostDraws = 200;
        public const double HopelessShare = 0.25; // Of the rival's cost; a descent may overshoot by less on its way to a limit
    }

    public static class Neighbouring
    {
        public const int MostDescents = 3; // From the neighbours of one point
        public const double Radius = 0.25;
        public const double ViolationRatio = 0.9; // An infeasible neighbour must end at this share of the violation
        public const double FirstPlateauMove = 0.01; // Moves along a flat variable:
        public const double PlateauGrowth = 2.5;
        public const double LongestPlateauMove = 0.5;
        public const int MostPaired = 8; // Moves, beside real variables, that are appraised in pairs
        public const int MostNodes = 20; // Of a branch and bound, with this many more for each integer:
        public const int NodesAnInteger = 3;
        public const long OperationsAVariable = 200_000; // For a branch and bound that has a rounding, or for appraisals
        public const long RoundingOperationsAVariable = 500_000; // For one that has none yet
        public const double Integrality = 1e-6;
    }

    public static class Exchanging
    {
        public const int MostExchanged = 5; // Variables in one exchange
        public const long MostOperations = 50_000; // In the search for exchanges, where each node costs its functions and:
        public const int OperationsANode = 4;
        public const double Rounding = 1e-12; // Relative
        public const long ThoroughOperations = 2_000_000; // In the one thorough search from a best point,
        public const int ThoroughCandidates = 3; // which may spend this many evaluations
        public const int LongestMove = 40; // In steps, as far as this many changes of functions allow:
        public const long MostChangesHeld = 200_000;
        public const int MostDualSteps = 100;
        public const double DualShrinking = 0.8; // Of the subgradient step, when the bound has not risen
        public const double FineGrid = 0.01; // Single steps along such a variable are followed by longer ones,
        public const double LongestStride = 1e15; // up to this many
    }
}
