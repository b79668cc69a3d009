using System.Runtime.Intrinsics;
using System.Text.Json;
using Brink.Evolution;
using Brink.Numerics;
using Brink.Runs.Reports;
using Brink.Tests.Evolution;

namespace Brink.Bench;

/// <summary>
/// The (15,300) BMO on problem 2.40 beside ISRES, the scalar oracle and the drawing of its normal numbers alone.
/// </summary>
internal static class Throughput
{
    private const int NormalsAPoint = 16;
    private const double MostTimesTheNormals = 3.5;
    private const string OfFile = "Problem file";
    private const string WithoutAvx512 = "DOTNET_EnableAVX512=0";
    private const string WithoutAvx = "DOTNET_EnableAVX=0";

    public static Problem FromFile => BuiltInProblems.Load("2.40").Problem;

    public static Problem FromDelegates => PaperProblem.Schwefel240.ToProblem();

    public static SolveOptions Options { get; } = PaperProblem.Schwefel240.Options(Solver.Bmo, seed: 1);

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var (file, delegates, isres) = (FromFile, FromDelegates, Isres.Build(bench.Folder));
        (string Name, double? Target, Func<Work> Run)[] narrower =
        [
            ("Problem file, no AVX-512", 35, () => Work.Parse(Probes.Run(WithoutAvx512, "file"))),
            ("Delegates, no AVX-512", 35, () => Work.Parse(Probes.Run(WithoutAvx512, "delegates"))),
        ];
        (string Name, double? Target, Func<Work> Run)[] contenders =
        [
            ("NLopt's ISRES, from C", null, isres ?? (() => new(1, double.NaN))),
            ("Scalar oracle", null, () => Oracle(PaperProblem.Schwefel240)),
            ("16 normal numbers alone", null, Normals),
            (OfFile, 60, () => Warm(file)),
            ("brink solve, 100,000 generations", 60, () => WithTool(bench)),
            ("Delegates", 40, () => Warm(delegates)),
            .. Vector512.IsHardwareAccelerated ? narrower : [],
            ("Problem file, 128-bit vectors", null, () => Work.Parse(Probes.Run(WithoutAvx, "file"))),
        ];
        double[] times = [.. bench.Best([.. contenders.Select(contender => contender.Run)]).Select(work => work.Nanoseconds)];
        var sample = Optimizer.Solve(file, Options);

        yield return new Heading("The (15,300) BMO on 2.40");
        yield return new Table(["",
            .. Column.Numerics("ns a point", "Times ISRES", "Times the oracle", "Multiple of the normals")],
        [
            .. contenders.Zip(times, (contender, time) => new[]
            {
                contender.Name,
                Figures.Fixed(time, 1),
                contender.Target is { } target && isres is not null ? bench.AtLeast(times[0] / time, target)
                    : Figures.Number(times[0] / time, 3),
                contender.Target == 60 ? bench.AtLeast(times[1] / time, 5) : Figures.Number(times[1] / time, 3),
                contender.Name == OfFile ? bench.AtMost(time / times[2], MostTimesTheNormals)
                    : Figures.Number(time / times[2], 3),
            }),
        ]);
        yield return new Paragraph(
            $"A point is any that is drawn. Of the BMO's, {Figures.Percent((double)sample.Evaluations / Work.Drawn(sample))} "
            + $"lie within the bounds and count as evaluations. {(isres is null ? Isres.HowToInstall : "")}");
    }

    public static Work Oracle(PaperProblem paper) => Work.Of(() =>
    {
        var oracle = new ScalarOracle(paper, gamma: 0.1, seed: 1);
        oracle.Run();
        return oracle.Candidates;
    });

    // One run is over before the clock's grain and the caches that a peer left behind stop mattering.
    private static Work Warm(Problem problem) =>
        Work.Of(() => Enumerable.Range(1, 10).Sum(seed => Work.Drawn(Optimizer.Solve(problem, Options with { Seed = seed }))));

    private static Work Normals() => Work.Of(() =>
    {
        const int Litters = 1_000_000;
        var random = new VectorRandom(1);
        for (var block = 0; block < Litters; block++)
        {
            random.Normals(NormalsAPoint);
        }

        return Litters * OffspringBlock.Size;
    });

    // The whole process counts, with its start-up and its compiler.
    private static Work WithTool(Bench bench)
    {
        var path = Path.Combine(bench.Folder, "2.40.toml");
        File.WriteAllText(path, BuiltInProblems.Load("2.40").Text);
        var run = new Command(
            bench.Tool, "solve", path, "--solver", "bmo", "--offspring", "300", "--generations", "100000", "--seed",
            "1", "--json").Run();
        using var result = JsonDocument.Parse(run.Output);
        return new(
            result.RootElement.GetProperty("evaluations").GetInt64()
                + result.RootElement.GetProperty("rejected").GetInt64(), run.CpuSeconds);
    }
}
