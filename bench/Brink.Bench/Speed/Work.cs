using System.Globalization;

namespace Brink.Bench;

/// <summary>How many points something took how much CPU time for.</summary>
internal readonly record struct Work(long Points, double Seconds)
{
    public double Nanoseconds => 1e9 * Seconds / Points;

    /// <summary>Times an action that returns its number of points.</summary>
    public static Work Of(Func<long> action)
    {
        var start = Environment.CpuUsage.TotalTime;
        var points = action();
        return new(points, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    /// <summary>Times a run. Every point drawn counts, whether it was evaluated or rejected.</summary>
    public static Work Of(Problem problem, SolveOptions options) => Of(() => Drawn(Optimizer.Solve(problem, options)));

    public static long Drawn(Result result) => result.Evaluations + result.Rejected;

    /// <summary>Reads what <see cref="ToString"/> writes, and a peer prints.</summary>
    public static Work Parse(string line) => line.Split(' ') is [var points, var seconds]
        ? new(long.Parse(points, CultureInfo.InvariantCulture), double.Parse(seconds, CultureInfo.InvariantCulture))
        : throw new FormatException($"Expected points and seconds, but got '{line}'.");

    public override string ToString() => FormattableString.Invariant($"{Points} {Seconds}");
}
