namespace Brink.Solvers.Local;

/// <summary>
/// The numbers by which scales are learnt, by part. They were tuned on tests/cases/scale, bench/problems/awkward and the CUTE and
/// MINLPLib collections.
/// </summary>
internal static class ScaleParameters
{
    public static class Doubting
    {
        public const double MostGrowth = 30; // A variable that needs this many times its scale has outgrown it
        public const double TinyShare = 1e-3; // A value under this share of its scale calls that into doubt
        public const double LeastChange = 10; // A smaller factor is not worth another descent
        public const double LeastSlopeShare = 1e-6; // Of a row's steepest; a lesser slope may be only truncation error
        public const double LeapRatio = 0.1; // A leap to a distant row may leave this share of the violation
        public const double LeastIntegerScale = 10;
    }

    public static class Measuring
    {
        public const double ScaleInSizes = 2;
        public const double StepShare = 1e-2; // Of the scale that is being tested
        public const double WidestStepShare = 0.1; // A parabola over more of its own length is not believed,
        public const double NarrowestStepShare = 1e-4; // nor a straight line over less
        public const double MostStepFactor = 1e4; // From one try to the next
        public const double CloserLook = 10; // The factor on a step that may have crossed a narrow feature
        public const double SameLength = 0.25; // A length that falls to this share then is not that of a parabola or a kink
        public const double ParabolaAgreement = 2; // The factor within which a parabola has the same length over two steps
        public const double FineScaleInSteps = 30; // Of the longest such step, but no less than rounding allows, which is
        public const double LeastBendShare = 1e-3; // this share of the parabola's length,
        public const double LeastLineShare = 1e-9; // or this of the line's
        public const int MostTries = 12;
        public const double Rounding = 1e-14; // A change under this share of a function's size is none
        public const double SizeInNoises = 1e3; // A function's size is at least this
        public const double LeastScaleInGaps = 1e3;
        public const double Reach = 1e18; // In windows; how far an open variable is followed
        public const double LeastScale = 1e-40; // Of the window or of 1, whichever is less
    }

    public static class Checking
    {
        public const double RungFactor = 10;
        public const double FirstRung = 0.1; // Of the scale
        public const int WorseRungs = 2; // On an open side, past the window and the variable's size
        public const double SettledShare = 0.02; // Of the change all the way to zero; so near that, nothing is left to find
        public const int MostRungsToZero = 30;
        public const double SizeStep = 1e-6; // Of each variable's size, to measure the functions' sizes
    }
}
