using Brink.Surrogates;

namespace Brink.Solvers.Fronts;

/// <summary>
/// The numbers of the search for a front. Costs are scaled by their ranges on the front, a gain is a hypervolume in those units,
/// and n is the number of variables. They were tuned on bench/problems/fronts and on made-up problems like them.
/// </summary>
internal static class FrontParameters
{
    public static class Keeping
    {
        public const int MostPoints = 2_000; // That the search works with
        public const double Margin = 0.2; // From the nadir to the reference point
        public const double SteepestTrade = 1e-3; // A point that gains less than this for what it loses does not set the nadir
        public const int RememberedGains = 64;
        public const int MostOutliers = 30;
        public const double Tail = 0.1; // The share of points at each end that a typical range leaves out
        public const double LeastRange = 1e-6; // Of the range of all feasible points
        public const double Outgrown = 0.01; // A point this far outside the ranges renews them,
        public const double Renewal = 0.05; // and so does this share of new points
    }

    public static class Stopping
    {
        public const double TellingGain = 1e-3; // The front grows while it gains this much each time the run doubles,
        public const double Patience = 150; // and then takes this many evaluations, times n + 2
        public const double ThinnedFactor = 10; // On the gain, once the front is thinned and wins back what that loses
        public const double GivenBudgetFactor = 30; // On both: a user who names a budget is willing to spend it
    }

    public static class Scheduling
    {
        public const double LeastMemory = 10; // A part's record covers so many of its evaluations,
        public const double MemoryShare = 0.03; // or this share of the run
        public const double OperationsAnEvaluation = 100_000; // Of the solver's own arithmetic, where that counts
    }

    public static class Gaps
    {
        public const int Attempts = 100; // The failures that a part remembers
        public const double Likeness = 0.25; // Of a gap's sides; a failure whose corner is nearer was in the same gap
        public const double Depth = 1; // In mean sides: how far below a gap's neighbours a search may get
        public const double Discount = 0.25; // On a gap's size for each failure
    }

    public static class Descending
    {
        public const double Share = 0.15;
        public const double SeekingShare = 1; // While the front is empty
        public static readonly double[] SideWeights = [1e-2, 1e-4, 1e-2, 1e-6]; // Of the other costs, at each visit to an end
        public const double GapSideWeight = 1e-2;
        public const int Draws = 20;
        public const double LeastGain = 1e-3; // A descent ends once it has gained less than this
        public const double Patience = 3; // in so many evaluations, times n + 2
        public const double LongPatience = 20; // While it is infeasible
        public const int Turn = 3; // Evaluations, times n + 2,
        public const int FirstTurn = 10; // on the first way to an end,
        public const int Longest = 100; // and in all
    }

    public static class Exploring
    {
        public const double Share = 0.15;
        public const double Urgency = 80; // It has a share of 1 more if the front is empty after so many, times n + 2
        public const double Deposit = 2.5; // The evaluations that it earns before its first turn, times n + 2
        public const int Turn = 5; // Evaluations, times n + 2
        public const double Patience = 20; // Likewise, and times the search's number
        public const double SideWeight = 0.1;
    }

    public static class Interpolating
    {
        public const double Share = 0.1;
        public const int LeastDraws = 8;
        public const int DrawsAPoint = 3;
        public const int FrontPointsAPoint = 16; // An episode has one more point for each so many on the front
        public const double Jitter = 0.5; // Of the weights
        public const double TellingShare = 0.1; // Of a gap's size; less is a failure
        public const int MostCorrections = 4;
        public const int MostCorrectedDimensions = 60;
        public const int MostAnchors = 50;
        public const double DifferenceStep = 1e-4;
        public const double LeastScale = 1e-6; // Of a window
        public const double Contraction = 0.5; // Of the violation; slopes that do worse are measured anew
        public const double Overshoot = 0.1; // A step aims inside by this share of its length,
        public const double LeastOvershoot = 1e-9; // and at least this far
    }

    public static class Sweeping
    {
        public const double Share = 0.05;
        public const double PromisingShare = 10; // More, if every recent visit to a line has gained
        public const double FirstPromise = 0.1;
        public const double RipplePromise = 0.5; // That of a line with several minima,
        public const double Fading = 10; // which halves after so many sweeps
        public const double Memory = 8; // In visits
        public const int FirstPoints = 6; // On the first visit to a line,
        public const int LaterPoints = 4; // on each later one,
        public const int Encore = 3; // and at least, after a gain
        public const int MostPoints = 200; // A line with more begins anew
        public const double LeastGain = 1e-3; // That a step aims at, of the way from a line's least value to its median
        public const double LeastDepth = 0.1; // Of a minimum, likewise
        public const double TellingGain = 1e-3;
    }

    public static class Varying
    {
        public const double Share = 0.1;
        public const int Points = 4; // In an episode
        public const double ShortestStep = 1e-3;
        public const double FurtherChangeChance = 0.3;
        public const double EvenShare = 0.3;
        public const double EndChance = 0.2; // That the parent is an end of the front
    }

    public static class Estimating
    {
        public const double EndLength = 2; // Of the search for an end, where that for a gap is the root of budget × (n + 2)
        public const double LongestLast = 1.5; // Likewise for the search that uses up the budget
        public const double Foresight = 4; // Without a budget, a run is taken to last so many times as long as it has
        public const int FirstDraws = 2; // Random points that show the sizes of the costs, times n + 2
        public const int SharedDraws = 1_600; // Of earlier searches, with which each begins
        public const int ExploringPeriod = 4; // Every so many searches begin by looking at the whole range
        public const int EndSpacing = 3; // Round r of the ends begins after this times r (r + 1) searches an objective
        public const double SideWeight = 0.03;
        public const double EndSideWeight = 0.01;
    }

    public static class Modelling
    {
        public const double Share = 0.3;
        public const double Lead = 8; // Evaluations that it has to itself, times n + 2
        public const double Fading = 30; // Its share halves after so many, times n + 2
        public const int Draws = 24;

        // A front follows every wave of a limit, which must therefore not be taken for noise.
        public static readonly ProcessTuning LimitTuning =
            new(ProcessParameters.Warps.Priors with { Noise = new(Mean: -18, Deviation: 1.5, Least: -24, Most: 2) });

        public const int Targets = 3; // The gaps that a step considers
        public const double LeastRise = 2; // In ranges, of the other costs past an end
        public const double FullRiseChance = 0.5;
        public const int Changes = 2; // Variables that a start for an ascent redraws, on average
        public const int Samples = 12; // For an expected gain
        public const double TellingShare = 0.2; // Of the expected gain
    }
}
