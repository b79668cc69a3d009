namespace Brink.Solvers.Local;

/// <summary>
/// The numbers of the SQP search, by part. Lengths are in the unit box, n is the number of variables, and a ratio is a step's
/// gain over its predicted gain. Values without a citation were tuned on the suites cec2006 and engineering, and on
/// bench/problems/awkward, and those for squares on NIST's regressions.
/// </summary>
internal static class SqpParameters
{
    public static class Stepping
    {
        public const int MostSteps = 200; // With this many more for each variable:
        public const int StepsADimension = 40;
        public const double NegligibleDistance = 1e-6;
        public const double LandingDistance = 1e-9; // A shorter step that is to end feasible also tries the bounds this near
        public const double StationaryResidual = 1e-4; // Under this, a descent that has stalled counts as converged
        public const double SurprisingRatioError = 0.9; // A ratio this far from 1 prompts the check for noise
        public const double PlateauRatio = 0.01; // A first step with a ratio this near 0 has overshot onto a plateau
        public const double GrowthOnRemeasuring = 2; // Of the radius
    }

    public static class Stopping
    {
        public const double ShortestStep = 1e-11;
        public const double InteriorShare = 0.9; // A step under this share of the radius is the model's own minimum
        public const double NegligibleGain = 1e-11; // Of the cost,
        public const double NegligibleFirstGain = 1e-16; // of the first step's gain,
        public const double NegligibleNoise = 0.5; // and of the noise
        public const double PreciseGain = 1e-15; // Of the cost, in place of both the negligible and the slow gain
        public const double VanishingShare = 0.01; // But squares go on while a step promises this share of the cost,
        public const double RoundingShare = 0.01; // and this of its bound on rounding
        public const double SettledGains = 10; // The best point may lag the model's minimum by this many negligible gains
        public const double LeastRestoration = 1e-3; // Of the infeasibility
        public const int MostRejections = 8; // In a row
        public const int MostSlowRounds = 5;
        public const int MostSlowRestoringRounds = 3;
        public const double SlowRestorationRatio = 0.8; // A round is slow if it leaves this share of the infeasibility,
        public const double SlowGapShare = 0.05; // or closes under this share of the gap to the rival, over the optimism,
        public const double SlowGain = 1e-10; // or gains under this share of the cost
        public const double LeastOptimism = 3;
        public const double TrustedFirstStep = 0.02; // In the first round only so short a step's prediction is believed
        public const double RivalTolerance = 1e-9; // Relative
        public const double TieShare = 1e-6; // Likewise, for a sum of squares far from its rival
        public const double AheadShare = 0.03; // Of its lead; a step that promises less can wait for the next neighbours
        public const double HeadingStep = 0.1; // Only a shorter step shows where the descent is heading
        public const int MostFailures = 4; // Failed steps, of which each accepted one cancels:
        public const double FailureRefund = 0.25;
        public const double LongStep = 0.003;
    }

    public static class Extrapolating
    {
        public const int MostUnmeasuredSteps = 8; // In one round, with n/2 more
        public const double LeastRatio = 0.3; // Of the step before
        public const double LeastGainShare = 0.05; // Of the round's gain so far
        public const double CorrectionContraction = 0.5; // A correction must be this much shorter than the step before
        public const double CorrectionShare = 0.3; // A step is a correction if this share of its gain is in the penalty
        public const double FlatRatio = 1.6; // On a plane the ratio is 2. Above this, the model's curvature
        public const double FlatteningFactor = 0.3; // is scaled by this,
        public const double RestoringRatio = 0.5; // and under this it is restored
    }

    // Checked by counting rounds with batches of 8 and 32, also on rough and on samples of CUTE and MINLPLib.
    public static class Speculating
    {
        public const double LeastDifference = 0.1; // Between two steps of one round, as a share of the shorter

        // The other steps of a round, as multiples of the recommended one, in the order in which they get room.
        public static ReadOnlySpan<double> Lengths => [0.4, 2.5, 0.15, 0.7];
    }

    public static class Radii
    {
        public const double GoodRatio = 0.6; // Above this the radius grows to
        public const double GrowthInSteps = 2.5; // this many steps,
        public const double ProvenSteps = 1.5; // and this many are taken to be safe
        public const double PoorRatio = 0.1; // Under this it shrinks to
        public const double PoorSteps = 0.7; // this many steps,
        public const double MostShrinking = 0.1; // but to at least this share
        public const double BadRatio = -1; // On extrapolated gradients, only a ratio under this shrinks it,
        public const double BadSteps = 0.3; // to this many steps,
        public const double LeastTellingShare = 0.01; // and only after a step of this share of it
        public const double StepsAfterFailure = 0.3;
        public const double StepsAfterHopeless = 0.7;
        public const int FreeCorrections = 3; // Forbidden steps in a row that leave the radius at the step's length,
        public const double StepsAfterForbidden = 0.4; // before it shrinks to this many
        public const double ReopenedRadius = 0.25;
        public const double FractionToBoundary = 0.9; // Once the model has failed on a bound
        public const double BoundRounding = 1e-15;

        // The radius, in steps, after the first, the second and any later rejection on measured gradients.
        public static ReadOnlySpan<double> StepsAfterRejection => [0.6, 0.4, 0.25];
    }

    public static class Modelling
    {
        public const int MostSecants = 60; // And at most this many for each variable, plus 2:
        public const int SecantsADimension = 3;
        public const int MostPreciseSecants = 200;
        public const int MostDerivativesHeld = 1_000_000;
        public const int MostSecantsAFunction = 6;
        public const double RoundingError = 4 * 2.2e-16; // Of the size of a function's terms
        public const double ShortestCurvatureStep = 1e-6;
        public const double ErrorInNoises = 5; // A smaller error of prediction is not learnt from,
        public const double LeastNonlinearShare = 1e-6; // nor a step with less of its square in nonlinear variables
        public const double ForbiddenErrorFactor = 2;
        public const double LeastSecantError = 1e-5; // SR1 skips a secant that it predicts this well, relatively,
        public const double LeastCosine = 0.05; // or whose error is this nearly orthogonal to the step
        public const double DiagonalAgreement = 2; // The factor within which two secants must agree on a diagonal element
    }

    public static class Hessians
    {
        public const double Damping = 0.2; // Powell (1978). Where the secant's curvature is positive it is only this,
        public const double PositiveDamping = 0.02;
        public const double PreciseDamping = 1e-6; // or this from central differences
        public const double MostSoftening = 1e-12; // The least factor on the first diagonal
        public const double MostSoftened = 20; // Variables; past this many the softening fades,
        public const double MostPreciselySoftened = 40; // or past this many with central differences
        public const double Fading = 0.7; // Of a secant's weight in the first diagonal, for each later one
        public const double LeastMoveShare = 0.01; // Over n; what a variable counts as having moved at least
        public const double LeastGuessShare = 0.1;
        public const double MostAsymmetry = 0.7; // Relative, between an old secant and the latest
        public const double RankOneCosine = 0.1; // Above this, missing curvature is added by SR1
    }

    public static class Subproblems
    {
        public const double FirstCurvature = 0.1; // In gradients over the radius, while no secant is known
        public const double LeastCurvature = 1e-6; // Likewise
        public const double MultiplierChange = 0.5; // A greater relative change calls for a second pass
        public const int MostCorrections = 3;
        public const double SettledCorrection = 1e-3; // In squared steps
        public const double CorrectionInNoiseLengths = 10; // A correction may be as long as the step, plus these two:
        public const double LeastCorrectionRoom = 1e-9;
        public const double LargestMargin = 0.1; // Of the step
        public const double MarginBudget = 0.3; // The share of the predicted gain that margins may cost
        public const double MarginInNoises = 0.7;
        public const double LeastMargin = 1e-16; // As a distance, with this share of the step more:
        public const double LeastMarginShare = 1e-8;
    }

    public static class Composing
    {
        public const int ExtraKinks = 100; // Beyond n, or fewer
        public const int ExtraLaggingKinks = 10; // where the best point is better
        public const double LaggingShare = 1e-3; // by this share
        public const double Ridge = 1e-14; // Of the Gauss–Newton matrix's diagonal, so that rounding leaves it definite
        public const int MostDamped = 40; // Variables and kinks; each try at a damping costs a factorisation
        public const long OperationsAMember = 500; // For one step, beside this many for each derivative:
        public const long OperationsADerivative = 30;
        public const int DampingBisections = 7; // In the logarithm, between these multiples of the slope over the radius:
        public const double LeastDamping = 1e-7;
        public const double MostDamping = 1;
        public const double SlowFall = 0.05; // Of the cost in a round; under this, B takes in the residuals' own curvature
        public const double FloorShare = 1e-3; // Of the least curvature, where the Gauss–Newton matrix gives the rest
        public const double TouchingShare = 1 - 1e-9; // Of the radius
    }

    public static class Restoring
    {
        public const int ExtraElasticRows = 50; // Beyond n
        public const double DampingFactor = 1e-4; // Times the infeasibility over the squared radius, between these limits:
        public const double LeastDamping = 1e-14;
        public const double MostDamping = 1e-2;
        public const int Corrections = 2;
        public const double Overshoot = 1e-3; // Of a row's violation
        public const double HardCurvatureFactor = 1.5;
        public const double HardMarginShare = 1e-6; // Of the step
    }

    // Tuned on made-up limits that are clipped or saturate.
    public static class Returning
    {
        public const double FlatFactor = 10; // A violation is flat if its slope puts the limit this many times too far away
        public const double LevelShare = 0.01; // Values that differ by less are on one plateau
        public const int MostHalvings = 8;
        public const int MostReturns = 8; // In one descent
    }

    public static class Weighing
    {
        public const double WeightInMultipliers = 2; // The ℓ₁ penalty is exact for any factor above 1
        public const double LeastWeight = 0.01; // In gradients of the cost over the row's,
        public const double LeastHeldWeight = 0.15; // or this while the trust region holds the step
        public const double FunnelWidth = 1; // How far the violation may rise over its first value, in units of the row
        public const double FunnelRatio = -2; // The ratio of a step that breaks that
        public const double MostExcessWeight = 100; // Times what is needed
        public const double ActiveDistance = 1e-7; // A point this close to a row or a bound lies on it
        public const double SoundResidual = 1e-3;
        public const double Independence = 1e-6; // What an active normal must keep outside the others' span
    }
}
