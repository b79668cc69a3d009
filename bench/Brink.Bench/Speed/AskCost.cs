using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The time of the whole command <c>brink ask</c>, on the made-up laboratories.</summary>
internal static class AskCost
{
    private const int Stored = 100;
    private const double MostSeconds = 2;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        double[] seconds = [.. Contests.Lab.Load(null).Concat(Contests.OtherLabs.Load(null))
            .Select(lab => new LabThroughTool(bench, new(lab.Problem, lab.Objective!.Value, seed: 1, Stored), seed: 1).Ask())];
        yield return new Heading($"Seconds to ask for {LabStudy.TrialsARound} trials after {Stored} experiments");
        yield return new Facts(
        [
            ($"Mean of {seconds.Length} problems", Figures.Number(seconds.Average(), 2)),
            ("The slowest", bench.AtMost(seconds.Max(), MostSeconds)),
        ]);
    }
}
