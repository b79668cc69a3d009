using System.CommandLine;
using Brink.Cli.Evaluations;
using Brink.Cli.Shell;
using Brink.Evaluating;
using Brink.Modeling.Assignments;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Cli.Commands;

/// <summary>brink evaluate.</summary>
internal sealed class EvaluateCommand : BrinkCommand
{
    private const int LongestTitle = 120;

    private readonly Argument<string> _problem;
    private readonly Option<string[]> _at;
    private readonly Option<string> _points;
    private readonly Option<string> _best;
    private readonly Option<string> _repeat;
    private readonly Option<string[]> _scatter;
    private readonly Option<string> _csv;
    private readonly Option<bool> _json;

    public EvaluateCommand()
        : base("evaluate", "Evaluate points of your own, or see how one stands up to tolerances",
            "evaluate bracket.toml --at width=20 --at height=110", "evaluate bracket.toml --points designs.csv --csv results.csv",
            "evaluate filter.toml --best filter.brink --scatter c=5% --scatter l=5% --repeat 200")
    {
        _problem = AddArgument("PROBLEM", SolveCommand.ProblemHelp);
        _at = AddRepeatedOption("at", "NAME=VALUE", "A variable's value. Those that nothing gives take their start");
        _points = AddOption("points", "FILE", "A table with a column for each variable and a row for each point");
        _best = AddOption("best", "RUN", "The point that a run file reports");
        _repeat = AddOption("repeat", "N",
            $"Evaluate each point so many times; with --scatter, {EvaluateOptions.UsualScatteredRepeats} by default");
        _scatter = AddRepeatedOption("scatter", "NAME=5%",
            "Draw a variable within this tolerance, or this amount, in each repeat");
        AddSet();
        AddSettings("seed", "workers");
        _csv = AddOption("csv", "FILE.csv", "Also write every evaluation as a row");
        _json = OutputOptions.AddJson(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Value(_problem);
        var file = invocation.LoadProblem(name).Evaluable();
        var options = OptionsFor(invocation, file);
        var given = PointsFor(invocation, file.Problem);
        var sampleSet = new SampleSet(file.Problem, given.Points, options);
        var failure = Evaluate(invocation, file, sampleSet, given, CsvFor(invocation, file));

        var error = failure is null ? null : FaultText.Of(failure);
        var blocks = new EvaluationBlocks(sampleSet);
        new Presenter(invocation.Terminal, invocation.IsOn(_json), report: null).Show(
            () =>
            [
                new Heading(PlainText.Shorten(file.Problem.Name ?? name, LongestTitle)),
                .. given.Rows is { Count: > 1 } rows ? blocks.OfTable(rows) : blocks.OfPoint(sampleSet.Points[0]),
            ],
            () => EvaluationJson.Of(sampleSet, given.Rows, error),
            page: () => "");
        if (error is not null)
        {
            invocation.Terminal.Error(error);
        }

        return invocation.Cancellation.IsCancellationRequested ? ExitCode.Interrupted
            : failure is not null ? ExitCode.CouldNotGoOn
            : Array.TrueForAll(sampleSet.Points, point => point.Feasible) ? ExitCode.Success
            : ExitCode.NoFeasiblePoint;
    }

    private static Scatter ScatterOf(Assignment assignment, Problem problem) => assignment.Locate("--scatter", () =>
    {
        var slot = GivenPoints.VariableFor(assignment, problem, "To scatter it, move it to [variables] with equal min and max.");
        var size = assignment.Value switch
        {
            ['±', .. var rest] => rest,
            ['+', '-', .. var rest] => rest,
            var plain => plain,
        };
        return size is [.. var percent, '%'] ? Scatter.Percent(slot.Name, TypedNumber.Real(percent))
            : Scatter.Amount(slot.Name, TypedNumber.Real(size));
    });

    // Gives what ended the work early, unless nothing is lost by throwing that.
    private static Exception? Evaluate(
        Invocation invocation, ProblemFile file, SampleSet sampleSet, GivenPoints given, OutputFile? csv)
    {
        var total = sampleSet.Total;
        using var bar = new ProgressBar<RunProgress>(invocation.Terminal, (progress, _) =>
        {
            var done = Math.Max(progress?.Evaluations ?? 0, sampleSet.Finished);
            return ((double)done / total, $"{Figures.Count(done)} of {Figures.Count(total, "evaluation")}");
        });
        var samples = sampleSet.Run(invocation.Terminal.Warn, bar.IfShown, invocation.Cancellation);
        try
        {
            if (csv is null)
            {
                _ = samples.LongCount();
            }
            else
            {
                csv.Write(writer => EvaluationCsv.Write(writer, file, sampleSet, given.Rows, samples));
            }
        }
        catch (IOException fault) when (sampleSet.Finished > 0)
        {
            return fault;
        }

        return sampleSet is { Failure: InvalidInputException refusal, Finished: 0 } ? throw refusal : sampleSet.Failure;
    }

    private EvaluateOptions OptionsFor(Invocation invocation, ProblemFile file)
    {
        var settings = invocation.Settings(new SolveCommand().SectionOf(file).Options);
        return new()
        {
            Repeat = invocation.Read<int?>(_repeat, text => (int)TypedNumber.Count(text, 1, EvaluateOptions.MostRepeats), null),
            Scatter = [.. Assignment.ParseAll(invocation.Texts(_scatter)).Select(each => ScatterOf(each, file.Problem))],
            Seed = settings.Seed,
            Workers = settings.Workers,
        };
    }

    private GivenPoints PointsFor(Invocation invocation, Problem problem)
    {
        var given = new GivenPoints(problem);
        switch (invocation.PathOf(_points), invocation.PathOf(_best))
        {
            case (not null, not null):
                throw new InvalidInputException("Give either --points or --best. --at can change a variable in either.");
            case ({ } table, _):
                given.ReadTable(table);
                break;
            case (_, { } run):
                given.ReadBest(run, invocation.Terminal.Warn);
                break;
        }

        given.Complete(invocation.Texts(_at));
        return given;
    }

    private OutputFile? CsvFor(Invocation invocation, ProblemFile file) => invocation.PathOf(_csv) is not { } path ? null
        : OutputFile.At(path, ".csv").ApartFrom([invocation.PathOf(_points), .. file.Files]);
}
