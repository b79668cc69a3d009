using System.Diagnostics;

namespace Brink.Numerics;

/// <summary>Invariants of the numerical kernels. The tests switch them on, so that users' runs pay nothing for them.</summary>
internal static class Assertions
{
    /// <summary>Guards a check that takes time.</summary>
    public static readonly bool AreOn = AppContext.TryGetSwitch("Brink.Assertions", out var isOn) && isOn;

    public static void Require(bool holds, string invariant)
    {
        if (AreOn && !holds)
        {
            throw new UnreachableException($"This should hold, but does not: {invariant}");
        }
    }
}
