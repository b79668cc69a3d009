namespace Brink.Solvers.Auto;

/// <summary>
/// The default solver's numbers, by part. Lengths are in the unit box, and n is the number of variables. Values without a
/// citation were tuned on the suites cec2006, engineering, rough, passfail and failing, and on bench/problems/awkward.
/// </summary>
internal static class AutoParameters
{
    public static class Stopping
    {
        public const long BudgetADimension = 2_000; // The default budget, between these limits:
        public const long LeastBudget = 100_000;
        public const long MostBudget = 500_000;
        public const double Patience = 50; // Evaluations a dimension after the last progress, with every optimum known
        public const double PatienceForNovelty = 2_000; // More, times the squared chance of a new optimum
        public const double GivenBudgetFactor = 100; // A user who names a budget is willing to spend it
        public const int EvaluationsBeforeRepeat = 3; // Of a point, to see whether the model is random
    }

    public static class Scheduling
    {
        public const long OperationsAnEvaluation = 100_000; // Of the solver's own arithmetic, where that counts
        public const double RewardFactor = 2; // On a part's weight, after progress
        public const double MostWeight = 8;
        public const double FadingShare = 0.25; // Spending this share of the run so far halves a part's extra weight
        public const double FirstEpisodeLength = 100; // Assumed for a part that has not yet finished one
        public const double LeastCostGain = 1e-6; // Progress is a relative gain of this much,
        public const double LeastMove = 1e-4; // at a point this far away
        public const int NestedPointsADimension = 20; // An episode of a nested solver, times n + 2
    }

    public static class Starts
    {
        public const double LeastShare = 0.5;
        public const double FirstExtraShare = 2; // It halves after this many starts:
        public const double StartsToHalve = 10;
        public const int MostDraws = 20; // For one start at which the model works
        public const double MiddleWidth = 0.2; // The exact middle of a symmetric problem is often a saddle
        public const double LearntChance = 0.5; // Of a draw from the learnt surroundings, where they are not the windows
        public const double WidthFactor = 1e3; // Between the first starts within a vast range
        public const int MostReusedStarts = 3;
        public const double ReusedSeparation = 0.2; // From every earlier start and optimum
    }

    public static class Surrogates
    {
        public const int MostDimensions = 40;
        public const double ShortBudgetADimension = 40; // Times n + 1
        public const double LeadingShare = 8;
        public const double HelpingShare = 1;
        public const double MissesToHalve = 50; // In a row; they halve its share,
        public const int MostMisses = 300; // and so many end its claim
        public const long OperationsAnEvaluation = 30_000_000; // Of the run, as the most that it may spend
        public const double LeastPatience = 10; // Plus n misses in a row end an episode,
        public const double MostExtraPatience = 60; // and these more with choices or on rough ground
        public const double PolishRadius = 0.1;
    }

    public static class Hops
    {
        public const double Share = 1.5;
        public const double LearntChance = 0.8; // Of a hop by the learnt scales, where they are not the windows
        public const double WalkerChance = 0.5;
        public const int WalkerFailuresADimension = 2; // Times n + 2, before the walker moves to another optimum
        public const double BestChance = 0.6; // Of hopping from the best point, when not walking
        public const double RankBias = 3; // An optimum's rank is the count times U to this power
        public const double ShortestHop = 0.01;
        public const double RadiusShare = 0.5; // The first trust radius, as a share of the hop
        public const double LargestRadius = 0.5;
        public const double IntegerChance = 0.5; // That the descent may move integers too
        public const double FurtherRedrawChance = 0.5;
        public const double LargestDeviation = 0.3; // A Gaussian move's deviation is log-uniform from this
        public const double DeviationRatio = 0.1; // down to this share of it,
        public const double LeastGridDeviation = 0.5; // but at least this share of a grid's spacing
    }

    public static class Moves
    {
        public const double PriorSuccesses = 1; // What each kind of move is credited with at first,
        public const double PriorTries = 10; // out of this many
        public const double SingleChance = 0.5; // That an insertion takes one element, and not any number up to:
        public const int LongestInserted = 3;
        public const double WholeTradeChance = 0.5;
    }

    // Tuned on tests/cases/discrete, and on made-up tours, schedules, assignments and stock lengths.
    public static class Anneals
    {
        public const double Share = 1;
        public const int DelayADimension = 50; // Times n + 2; evaluations that descents on whole numbers have to themselves
        public const double LeadingShare = 10; // While no other part has beaten its best point
        public const double PolishGain = 0.01; // by this share
        public const double OrderShare = 30; // Where a distinct array is too long for neighbourhoods
        public const int MovesADimension = 10; // An episode, times n + 2
        public const int SweepADimension = 20; // A sweep is (n + 2)(n + this) moves, and a cold one without a gain ends a run
        public const double LeastGain = 1e-6; // Relative
        public const double LengthGrowth = 2; // A run cools for this many times more sweeps than the last,
        public const int RunLengths = 6; // and for one again after this many runs
        public const double FirstTemperature = 0.2; // Of the median rise in cost, among the latest:
        public const int RisesHeld = 200;
        public const double Cooling = 0.15; // The last temperature over the first
        public const double EvenShare = 0.2; // Of the moves, drawn without regard to their records
        public const double SettlingChance = 0.2; // Of a line search after a move on a fine grid, times the share that paid
        public const double ShortestRealStep = 1e-3;
        public const double PolishRadius = 0.1;
    }

    public static class Relaxing
    {
        public const double Share = 2;
        public const int DelayADimension = 20; // Evaluations without a feasible point before it begins
        public const int PointsADimension = 40; // For one constraint, but on smooth ground only
        public const int PatienceADimension = 6; // this many after the last gain of
        public const double LeastGain = 1e-3; // this share of its size
        public const int MostConstraints = 8;
        public const int MostKnown = 500; // Of the latest points, which give each constraint its size
        public const double NearShare = 0.05; // Of that size; a constraint with more room is not suspect
    }

    public static class Cma
    {
        public const double RefiningShare = 2;
        public const double GlobalShare = 0.5;
        public const double ViolationShare = 1;
        public const int DelayADimension = 100; // Evaluations that the local searches have to themselves
        public const int MostCovariedDimensions = 300;
        public const int LargestPopulation = 512;
        public const int UnevenFactor = 3; // On a refining population, where descents end in many small hollows
        public const double GlobalStep = 0.25; // First step sizes:
        public const double RefiningStep = 0.01;
        public const double RefiningStepUnderNoise = 0.003;
        public const double ViolationStep = 0.03;
        public const double LeastGridStep = 0.2; // Of a grid's spacing, so that integers change now and then
        public const double RefinedDistance = 0.01; // A best point farther than this from the last refined one is refined anew
        public const double GlobalHandOver = 3e-3; // Spreads at which a run ends:
        public const double LeadingHandOver = 1e-9;
        public const double LaggingHandOver = 1e-6;
        public const double HandOverInNoiseLengths = 3;
        public const double ViolationSpread = 1e-5;
        public const double ViolationRestartRatio = 0.99; // Of the violation at which the last run ended
        public const double PolishRadius = 0.01;
    }

    public static class Checks
    {
        public const double Share = 4;
        public const double DelayADimension = 50; // Times n + 2, after as long again as the last progress took
        public const double LeastGain = 1e-14; // Relative; a smaller one is rounding
        public const double NewGain = 1e-8; // Relative; a point that gains this much on the checked one is checked too
        public const double SettledMove = 1e-6; // A polish that gains less than that, and moves less than this, is the last
        public const int MostPolishes = 10; // In one episode
        public const double AlternativeRadius = 0.25; // Of a descent under another label or after a trade
        public const int MostLabelDraws = 10; // For a start at which the model works under another label
        public const int TradesADimension = 8; // Whole trades that are evaluated,
        public const int MostRefusedTrades = 2; // unless those that break a limit outnumber the rest by more than this,
        public const double TradeRounding = 1e-12; // by more than this share of the largest coordinate
        public const int TradeDescentsADimension = 2; // The best trades get a descent, but no more than:
        public const int MostTradeDescents = 30;
        public const int Returns = 2; // Descents from beside the best point,
        public const double ReturnDistance = 0.2; // at this deviation in measured scales
        public const double SameEnd = 1e-4; // Of what that move has cost
    }

    public static class Boundaries
    {
        public const double Share = 30; // Divided by one more than the number of fruitless runs
        public const int MostBlindEpisodes = 5; // Under other labels than the best point's, without a measured point
    }

    public static class Enumerating
    {
        public const double LeastSeen = 0.05; // The share of all points from which it has a claim
        public const double FullShare = 400; // Times the square of the share seen
        public const int PointsAnEpisode = 32;
        public const double GoldenRatio = 0.618; // As a stride, it spreads points most evenly
    }
}
