using Brink.Modeling.Simulators.Processes;
using static System.FormattableString;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>The ways in which an attempt can give no answer, from the most innocent to the most telling.</summary>
internal enum FaultKind
{
    /// <summary>The simulator asks to be tried again later.</summary>
    Busy,

    /// <summary>It keeps to the protocol, but has no answer at this point.</summary>
    Declined,

    /// <summary>It crashed, hung or wrote nothing, as many do in some region.</summary>
    Crashed,

    /// <summary>What it wrote cannot be read.</summary>
    Malformed,

    /// <summary>
    /// It does not fit the problem: a misspelt name, an array of another length, or a command that a shell could not find.
    /// </summary>
    Miswired,
}

/// <summary>Why an attempt gave no answer.</summary>
internal sealed record Fault(FaultKind Kind, string Reason)
{
    private const int NotExecutable = 126, NotFound = 127, LastSignal = 64;

    public static Fault NoReply { get; } = new(FaultKind.Crashed, "the simulator printed no reply");

    public static Fault TimedOut(Simulator simulator) =>
        new(FaultKind.Crashed, Invariant($"the simulator timed out after {simulator.Timeout?.TotalSeconds:0.###} s"));

    /// <summary>Null for exit code 0.</summary>
    public static Fault? OfExit(int code, Simulator simulator) => code switch
    {
        0 => null,
        _ when simulator.RetryOn.Contains(code) => new(FaultKind.Busy, Invariant($"exit code {code}")),
        > ChildProcess.SignalBase and <= ChildProcess.SignalBase + LastSignal when !OperatingSystem.IsWindows() =>
            new(FaultKind.Crashed,
                Invariant($"the simulator ended with exit code {code} (signal {code - ChildProcess.SignalBase})")),
        ChildProcess.NotFoundOnWindows =>
            new(FaultKind.Miswired, Invariant($"the simulator ended with exit code {code} (a command was not found)")),
        _ => new(code is NotExecutable or NotFound ? FaultKind.Miswired : FaultKind.Crashed,
            Invariant($"the simulator ended with exit code {code}")),
    };
}
