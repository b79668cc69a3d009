using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Brink.Problems;

namespace Brink.Bench;

/// <summary>
/// What bench/peers/referee.py calls. Python loads this assembly into its own process, so a peer evaluates Brink's own problems,
/// at about a microsecond a call.
/// </summary>
internal static unsafe class PeerBridge
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static IEnumerator<object>? _runs;
    private static Referee? _referee;
    private static nint _reply;

    /// <summary>The arguments of run.py after the peer's name: where .NET's host and this assembly are.</summary>
    public static string[] Whereabouts()
    {
        var name = OperatingSystem.IsWindows() ? "hostfxr.dll" : $"libhostfxr.{(OperatingSystem.IsMacOS() ? "dylib" : "so")}";
        var hosts = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "host", "fxr"));
        var newest = Directory.GetDirectories(hosts).MaxBy(folder => Version.Parse(Path.GetFileName(folder).Split('-')[0]))!;
        return [Path.Combine(newest, name), typeof(PeerBridge).Assembly.Location];
    }

    /// <summary>
    /// Stores the run that has ended, and describes the next one that is missing. The request and the reply are JSON, and the
    /// reply is null after the last run.
    /// </summary>
    [UnmanagedCallersOnly]
    public static nint Next(nint request)
    {
        object? reply;
        try
        {
            _runs ??= RunsFor(JsonSerializer.Deserialize<Request>(Marshal.PtrToStringUTF8(request)!, Json)!).GetEnumerator();
            reply = _runs.MoveNext() ? _runs.Current : null;
        }
        catch (Exception fault) when (fault is InvalidOperationException or InvalidInputException or IOException)
        {
            reply = new { Error = fault.Message };
        }

        Marshal.FreeCoTaskMem(_reply);
        return _reply = Marshal.StringToCoTaskMemUTF8(JsonSerializer.Serialize(reply, Json));
    }

    /// <summary>Fills the values at a point of the unit cube, and gives 1 if the run is then over.</summary>
    [UnmanagedCallersOnly]
    public static int Evaluate(double* unit, double* values)
    {
        var referee = _referee!;
        referee.Evaluate(new(unit, referee.Layout.Space.Count), new(values, referee.Costs + referee.Limits + referee.Residuals));
        return referee.IsOver ? 1 : 0;
    }

    private static IEnumerable<object> RunsFor(Request request)
    {
        var contest = Contests.All.Single(each => each.Name == request.Contest);
        var entrant = contest.Entrants.Single(each => each.Name == request.Peer);
        foreach (var job in contest.MissingRuns(entrant, request.Data))
        {
            var referee = _referee = contest.RefereeOf(job);
            var space = referee.Layout.Space;
            yield return new
            {
                job.Seed,
                HasStart = space.HasStart || contest.StartsInMiddle,
                referee.Costs,
                referee.Limits,
                referee.Residuals,
                referee.Earlier,
                referee.BatchSize,
                IsPassFail = referee.Layout.VerdictRows.Length > 0,
                Dimensions = space.Dimensions.Select(Described),
            };
            contest.StoreOf(entrant).Add(new(job.Problem.Name, job.Seed, job.Budget, request.Version, referee.Outcome));
        }
    }

    private static object Described(Dimension dimension)
    {
        var edge = dimension.IsDiscrete ? 0.5 : 0;
        return new
        {
            Lower = Referee.UnitOf(dimension, dimension.Lower - edge),
            Upper = Referee.UnitOf(dimension, dimension.Upper + edge),
            Start = Referee.UnitOf(dimension, dimension.Start),
            Origin = dimension.WindowLower,
            Length = Referee.LengthOf(dimension),
            dimension.IsDiscrete,
            IsChoice = dimension.IsUnordered,
        };
    }

    private sealed record Request(string Contest, string Peer, string Version, string? Data);
}
