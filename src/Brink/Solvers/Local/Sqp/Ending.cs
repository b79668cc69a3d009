namespace Brink.Solvers.Local;

/// <summary>Why a descent ended.</summary>
internal enum Ending
{
    Converged,
    Stalled,
    Blocked,
    CannotWin,
    KnownOptimum,
    Ahead,
    TooManyRejections,
    GaveWay,
    Outgrown,
    Overshot,
}

/// <summary>What the endings mean.</summary>
internal static class Endings
{
    /// <summary>Whether it was cut short, and so says nothing about the place where it ended.</summary>
    public static bool IsAbandoned(this Ending ending) =>
        ending is Ending.CannotWin or Ending.KnownOptimum or Ending.Ahead or Ending.TooManyRejections or Ending.GaveWay
        || ending.NeedsRescaling();

    public static bool NeedsRescaling(this Ending ending) => ending is Ending.Outgrown or Ending.Overshot;

    public static string InWords(this Ending ending) => ending switch
    {
        Ending.Converged => "the model predicts no further gain",
        Ending.Stalled => "steps stopped gaining before the model was satisfied",
        Ending.Blocked => "steps kept landing where the model fails or a verdict is false",
        Ending.CannotWin => "it cannot beat a better point",
        Ending.KnownOptimum => "it is heading for a known optimum",
        Ending.Ahead => "its last digits can wait for its neighbours",
        Ending.GaveWay => "a surrogate does better on ground this rough",
        Ending.Outgrown => "a variable needs a larger scale",
        Ending.Overshot => "its first step overshot onto a plateau",
        _ => "too many long steps were rejected",
    };
}
