using Brink.Cli.Results;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Cli.Checks;

/// <summary>An experiment as it is understood. There is nothing that Brink could evaluate.</summary>
/// <param name="Summary">The problem.</param>
/// <param name="Source">Its file, as the user named it.</param>
internal sealed record ExperimentCheck(ProblemSummary Summary, string Source)
{
    private const int LongestTitle = 120;
    private const int LongestList = 2000;

    private Problem Problem => Summary.File.Problem;

    private IEnumerable<string> OutputColumns =>
        Problem.Layout.Names.Outputs.SelectMany(slot => slot.Elements).Select(element => element.Name);

    public IEnumerable<Block> Blocks() =>
    [
        new Heading(PlainText.Shorten(Problem.Name ?? Source, LongestTitle)),
        .. Summary.Blocks(),
        new Table(["Variable", "Range"],
            [.. Problem.Layout.Space.Axes.Select(axis => new[] { axis.Variable.Name, VariableText.RangeOf(axis) })]),
        new Heading("The experiment"),
        new Facts(
        [
            ("Measured", PlainText.Shorten(string.Join(", ", OutputColumns), LongestList)),
            ("Noise", Problem.Parts.IsRandom ? "expected: a repeated trial may give other results" : "none"),
        ]),
        new Paragraph("Brink evaluates nothing itself here. Get trials with "
            + $"'brink ask {ShellWord.Of(Source)}', and store their results with 'brink tell'."),
    ];

    public string Json() => JsonText.Of(json =>
    {
        Summary.Write(json);
        json.Object("experiment", () =>
        {
            json.Strings("outputs", OutputColumns);
            json.WriteBoolean("noisy", Problem.Parts.IsRandom);
        });
        json.WriteNumber("evaluations", 0);
        json.Strings("warnings", Summary.File.Warnings);
    });
}
