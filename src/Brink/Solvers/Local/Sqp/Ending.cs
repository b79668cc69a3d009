namespace Brink.Solvers.Local;

/// <summary>Why a descent ended.</summary>
internal enum Ending
{
    Converged,
    Stalled,
    Blocked,
    CannotWin,
    KnownOptimum,
    TooManyRejections,
}

/// <summary>What the endings mean.</summary>
internal static class Endings
{
    /// <summary>Whether it was cut short, and so says nothing about the place where it ended.</summary>
    public static bool IsAbandoned(this Ending ending) =>
        ending is Ending.CannotWin or Ending.KnownOptimum or Ending.TooManyRejections;

    public static string InWords(this Ending ending) => ending switch
    {
        Ending.Converged => "the model predicts no further gain",
        Ending.Stalled => "steps stopped gaining before the model was satisfied",
        Ending.Blocked => "steps kept landing where the model fails or a verdict is false",
        Ending.CannotWin => "it cannot beat a better point",
        Ending.KnownOptimum => "it is heading for a known optimum",
        _ => "too many long steps were rejected",
    };
}
