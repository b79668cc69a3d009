namespace Brink.Solvers.Noisy;

/// <summary>
/// The numbers of a search under noise, where n is the number of variables. They were tuned on the suite noisy, on
/// examples/inventory and on the made-up problems of the tests.
/// </summary>
internal static class NoiseParameters
{
    public static class Planning
    {
        public const long FirstOpenStage = 30; // Times n + 2, where only time or a target ends the run,
        public const long OpenGrowth = 2; // and the factor by which each later stage extends it
        public const long FirstStage = 150; // The same within a budget,
        public const long Growth = 8;
        public const long LastStageFactor = 4; // whose end is aimed at once it is within this factor
        public const double ConfirmingShare = 0.25; // Of the run up to a stage's end,
        public const double UnconstrainedShare = 0.08; // or this much where there is only the objective to measure
        public const long MostReplicates = 100_000;
        public const double SelectingShare = 0.27; // Of the search, after a solver that does not average
        public const int LargestBatch = 1_000;
    }

    public static class Exploring
    {
        public const double Share = 0.15; // Of the search, but at least
        public const double PointsADimension = 8; // times n + 2
        public const double MostShare = 0.5;
        public const double ChoiceFactor = 2;
        public const int MostPoints = 200;
        public const int MostSurrogateDimensions = 40;
        public const int MostRegressedDimensions = 300;
        public const int MostRegressedRows = 2_000;
        public const double PointsAStart = 100; // Times the ordered variables + 1, for each start beyond the first;
        public const double PointsALabelling = 20; // likewise where starts differ in a choice
        public const int MostStarts = 16;
        public const double Separation = 0.3; // Of two starts with the same labels, in the unit box
    }

    public static class Selecting
    {
        public const int MostCandidates = 16;
        public const int ReplicatesACandidate = 12;
        public const int PilotReplicates = 5;
        public const int MostDraws = 4_000; // The latest, from which candidates are taken,
        public const int MostSmoothed = 1_000; // and how many of them are also judged by
        public const int Neighbours = 12; // the mean of so many
        public static readonly double[] Depths = [1, 0.3, 2, 0.6, 4, 0]; // Inside the limits, in deviations of one draw
        public const double RankOffset = 0.25; // The worst cost is worth this much, and the best 1 more
        public const double LastCaution = 3; // The power of the chance to be confirmed, in the last choice
        public const double MovingShare = 0.5; // Of the search, for all rounds before one descent is left
    }

    public static class Regressing
    {
        public const int MostDimensionsWithProducts = 14;
        public const int MostFittedRows = 60;
        public const double FarthestLimit = 1; // Of a row that is fitted, in ranges of its values nearby
        public const int MostSites = 800;
        public const int MostKeptSites = 1_600;
        public const double FarthestSite = 9; // Its squared distance
        public const double FirstRadius = 0.2; // In the unit box
        public const double LeastRadius = 1e-12;
        public const double MostRadius = 1e9;
        public const double RoundGrowth = 0.06; // A round has at least this share of the points before it
        public const double LongestLastRound = 1.5; // In rounds
        public const double ClearErrors = 3; // A change of so many standard errors is no chance
        public const double LostRate = 0.5; // Of false verdicts or failures, which no step may cross
        public const double FittingNoises = 3; // With a greater misfit, the search goes on as if it were early
        public const int LeastPairs = 3;
        public const int MostPairs = 20; // More points than these and n are replicates
        public const double CentreShare = 0.2; // Of a round,
        public const double LateCentreShare = 0.8; // and in the search's last part
        public const double LateShare = 0.3; // Of the search
        public const double LateReach = 0.5; // Of a step then, in radii
        public const double MisfitInNoises = 0.5; // The region keeps its misfit at this much,
        public const double MisfitInGains = 0.3; // plus this share of what a step changes
        public const double PriceMemory = 0.5; // The share of its price that a function keeps for the next round
        public const double LeastResizing = 0.6;
        public const double MostResizing = 1.4;
        public const double FlatCurvature = 0.1; // A variable counts as having this share of the mean curvature more
        public const double ShapingRate = 0.15; // The power by which radii follow the curvatures
        public const double Vast = 1e100; // A value whose square could overflow counts as missing
        public const int MostRestorations = 8;
    }

    public static class Stepping
    {
        public const double Risk = 0.015; // That the confirmation fails, if the surfaces are right
        public const double SkewWidening = 3; // Of its error, times the skewness over the root of its length
        public const double EarlyError = 0.8; // The model's expected error, in the confirmation's standard errors
        public const double CostCaution = 0.5; // Standard errors that are added to the cost late in a search
        public const double RoundingMargin = 1e-8; // Of a row's variation
        public const double FailureRate = 0.2; // That a search accepts of the model,
        public const double FalseRate = 0.1; // and at first of a verdict
        public const double Penalty = 100; // Of a violation, with each function in units of its variation
        public const int Iterations = 25;
        public const double FirstDamping = 0.1;
        public const double DampingFactor = 4;
        public const double LeastGain = 1e-9;
        public const int MostRoundedInTurn = 10; // The other whole numbers go to the nearer value
        public const double RoundingGain = 1e-4; // By which the farther value must be better
    }

    public static class Confirming
    {
        public const int Looks = 6; // At a confirmation under way,
        public const double LeastShareLeft = 0.45; // which may be given up once, while this much of it is left,
        public const double HopelessChance = 0.3; // if it has a smaller chance
    }
}
