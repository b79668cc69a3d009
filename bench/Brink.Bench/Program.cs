using System.CommandLine;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Brink;
using Brink.Bench;
using Brink.Runs.Reports;

if (args is [Probes.Switch, .. var probe])
{
    Console.WriteLine(Probes.Answer(probe));
    return 0;
}

var sections = new OrderedDictionary<string, Func<Bench, IEnumerable<Block>>>
{
    ["throughput"] = Throughput.Measure,
    ["formulas"] = PaperRuns.Measure,
    ["late"] = LateRun.Measure,
    ["scaling"] = Scaling.Measure,
    ["memory"] = Footprint.Measure,
    ["mutations"] = MutationCosts.Measure,
    ["cma"] = CmaBesidePycma.Measure,
    ["cma-cost"] = CmaCost.Measure,
    ["auto-cost"] = DefaultSolver.MeasureCost,
    ["auto-baseline"] = OlderRelease.Measure,
    ["auto-units"] = OtherUnits.Measure,
    ["auto-size"] = LargeProblems.Measure,
    ["auto-smooth"] = BesidePeers.MeasureSmooth,
    ["auto-rough"] = BesidePeers.MeasureDisguised,
    ["auto-public"] = PublicProblems.Measure,
    ["auto-fits"] = PublicProblems.MeasureFits,
    ["auto-stops"] = WithoutTarget.Measure,
    ["auto-costly"] = CostlyProblems.Measure,
    ["surrogate"] = SurrogateBesideOptuna.Measure,
    ["noise"] = NoisyProblems.Measure,
    ["fronts"] = FrontsBesidePeers.Measure,
    ["front-cost"] = FrontCost.Measure,
    ["lab"] = Laboratory.Measure,
    ["ask-cost"] = AskCost.Measure,
    ["solvers"] = OwnSolvers.Measure,
    ["auto-parts"] = Ablation.Measure,
    ["cores"] = ToolRuns.MeasureCores,
    ["startup"] = ToolRuns.MeasureStartup,
};

var chosen = new Argument<string[]>("section") { Description = "What to measure; everything by default" }
    .AcceptOnlyFromAmong([.. sections.Keys]);
var rounds = new Option<int>("--rounds") { Description = "How often to measure each thing", DefaultValueFactory = _ => 5 };
var tool =
    new Option<string>("--tool") { Description = "An installed brink command; by default this checkout is packed and installed" };
var baseline = new Option<string>("--baseline") { Description = "The brink command of an older release, to compare times with" };
var python =
    new Option<string>("--python") { Description = "A Python with the peers", DefaultValueFactory = _ => "python3" };
var data = new Option<string>("--data") { Description = "A folder of public problems, in cute/, minlplib/ and fits/" };
var rerun = new Option<string[]>("--rerun")
{
    Description = "Make a solver's stored runs again; \"brink\" stands for all of Brink's",
}.AcceptOnlyFromAmong(Reruns.Known);
var resume = new Option<bool>("--resume") { Description = "With --rerun, keep the stored runs and make only the missing ones" };
var update = new Option<bool>("--update-docs") { Description = "Also write the tables into docs/, and remake bench/peers.csv" };
var root = new RootCommand("Measures Brink beside its peers. Exits with 1 if a target is missed.")
{
    chosen, rounds, tool, baseline, python, data, rerun, resume, update,
};
root.SetAction(line =>
{
    var folder = Directory.CreateTempSubdirectory("brink-bench-");
    try
    {
        var bench = new Bench(line.GetValue(rounds), line.GetValue(tool), line.GetValue(python)!, line.GetValue(data),
            folder.FullName)
        {
            Baseline = line.GetValue(baseline),
            Reruns = new(line.GetValue(rerun) ?? [], line.GetValue(resume)),
        };
        var width = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Console.WriteLine(
            $"{RuntimeInformation.FrameworkDescription} on {Environment.ProcessorCount} {RuntimeInformation.ProcessArchitecture} "
            + $"cores with {width}-bit vectors. Times are CPU time, the best of {bench.Rounds} rounds.");
        foreach (var name in line.GetValue(chosen) is [_, ..] some ? some : [.. sections.Keys])
        {
            var output = TextRenderer.Render(sections[name](bench), Bench.Width);
            Console.Write($"\n{output}");
            if (line.GetValue(update))
            {
                Checkout.UpdateDocs(name, output);
            }
        }

        if (line.GetValue(update))
        {
            File.WriteAllText(Checkout.PathOf("bench", "peers.csv"), BesidePeers.Baseline());
        }

        return bench.Misses == 0 ? 0 : 1;
    }
    catch (Exception exception) when (exception is InvalidOperationException or Win32Exception or InvalidInputException)
    {
        Console.Error.WriteLine(exception.Message);
        return 2;
    }
    finally
    {
        folder.Delete(recursive: true);
    }
});
return root.Parse(args).Invoke();
