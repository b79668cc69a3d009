namespace Brink.Results;

/// <summary>The numbers by which a result is explained, tuned on tests/cases, the examples and made-up problems.</summary>
internal static class ExplainingParameters
{
    public static class Nearness
    {
        public const double ActiveShare = 1e-4; // Of a constraint's size; a smaller margin is used up
        public const double SurelyActiveShare = 1e-9; // Of its limit; a smaller margin needs no look at the surroundings
        public const double BoundShare = 1e-7; // Of a variable's size; a value this near a bound is on it
        public const double ZeroInSpreads = 10; // A value cannot be told from 0 within this many spreads of the like points,
        public const double ZeroSpread = 1e-3; // unless those are spread by more than this, and so tell nothing
        public const double SameCost = 1e-13; // Relative
        public const int LikePoints = 24; // And two more for each variable
        public const double IdleMove = 1e-9; // Of a variable's size; a move off a bound that changes nothing shows it idle
        public const double FailureDistance = 1e-3; // Of the variables' sizes; a failure this near touches the point
    }

    public static class Influences
    {
        public const int MostVariables = 60;
        public const int MostPoints = 160; // The fit takes their cube in time
        public const int FewestPoints = 8; // And this many more for each variable:
        public const int PointsAVariable = 2;
        public const double LeastSeparation = 0.03; // Of the ranges; a nearer twin would flatter the cross-validation
        public const int Folds = 8;
        public const double LeastFit = 0.75; // R², on points left out
        public const double ExactFit = 0.9999; // Of a formula with its outputs at 0; it then hardly needs them
        public const double GoodFit = 0.98; // Below this, other models are tried too
        public const double RippleTheta = 4; // The logarithm at which θ starts in a kernel that expects ripples
        public const double DecadesRatio = 100; // Of the values' range to that of their lowest quarter
        public const int Rounds = 10; // Of the kernel's fit
        public const double MostDoubt = 0.3; // The model's mean variance over the ranges, as a share of what it explains
        public const int Draws = 1024; // For the indices, which then have an error of about 0.02
        public const double OutlierShare = 0.05; // Of the points at each end, where they give a variable its range
    }

    public static class Conflicts
    {
        public const int PointsAVariable = 15; // Fewer points say nothing of a conflict
        public const int MostTrials = 20_000; // Of sets, in the exact search for a smallest one
    }

    public static class Outlooks
    {
        public const double RecentShare = 1.0 / 3; // Of the evaluations
        public const double TellingGain = 1e-3; // Of the objective's size
        public const double NegligibleGain = 1e-6; // Of the whole run's gain, for an objective that tends to 0
        public const double TellingFrontGain = 0.005; // Of the objectives' ranges on the front
        public const double TellingViolationGain = 0.01;
        public const int FewestPointsAVariable = 5; // Before that, a lack of gain means nothing
        public const int FewestStarts = 3; // That agree, for a run that was cut short to count as settled
        public const int MostFrontPoints = 200; // At which the front's advance is measured
    }

    public static class Failures
    {
        public const double TellingShare = 0.05; // Of the points; more failures deserve a warning
        public const double LeastEvidence = 16; // The G statistic of a split, beyond 2 ln of the number of splits tried
        public const double LeastExplained = 0.25; // The share of the failures' entropy that a split must explain
    }
}
