using System.CommandLine;
using Brink.Cli.Paper;
using Brink.Cli.Shell;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Cli.Commands;

/// <summary>brink reproduce.</summary>
internal sealed class ReproduceCommand : BrinkCommand
{
    private readonly RepeatOptions _repeats;
    private readonly Option<string> _figure;
    private readonly OutputOptions _output;

    public ReproduceCommand()
        : base("reproduce", "Repeat the experiment of Kramer, Ting and Kleine Büning (2005) on biased mutation",
            "reproduce", "reproduce --seeds 20 --report paper.html")
    {
        _repeats = new(this, PaperCase.Runs);
        _figure = AddOption("figure", "FILE.svg", "Also write Figure 5, the convergence on g04, as an image");
        _output = new(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var (seed, seeds, workers) = _repeats.Read(invocation);
        var presenter = _output.For(invocation);
        var figure = invocation.PathOf(_figure) is { } path ? OutputFile.At(path, ".svg") : null;
        var result = Watched.Runs(invocation.Terminal, progress =>
            Reproduction.Run(seed, seeds, workers, progress, invocation.Cancellation));
        presenter.Show(
            () => [new Heading(ReproductionBlocks.Title), .. ReproductionBlocks.Of(result)],
            () => ReproductionJson.Of(result),
            () => ReproductionPage.Of(result));
        figure?.Write(ChartSvg.Standalone(ReproductionPage.Convergence(result)));
        return result.Complete ? ExitCode.Success : ExitCode.Interrupted;
    }
}
