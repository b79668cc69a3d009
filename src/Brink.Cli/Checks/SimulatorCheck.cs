using System.Text.Json;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Protocol;
using Brink.Runs.Reports;

namespace Brink.Cli.Checks;

/// <summary>Listens in on a simulator, to show one whole exchange with it.</summary>
internal sealed class SimulatorCheck
{
    private const int DeckLinesShown = 40;

    private Transcript? _transcript;
    private (string Label, string Text)[] _decks = [];

    /// <summary>
    /// Whether the exchange itself went wrong, as opposed to the simulator saying that it has no answer at the point.
    /// </summary>
    public bool HasGoneWrong => _transcript?.Fault?.Kind > FaultKind.Declined;

    /// <summary>
    /// The problem with its simulator, if it has one, overheard. The point's folder is kept in a temporary place.
    /// </summary>
    public Problem Overhear(Problem problem, Action<string> warn) => problem.Parts.Model is not SimulatorModel model ? problem
        : new(problem.Parts with
        {
            Model = model with
            {
                Open = context => new SimulatorPool(model.Plan, context with
                {
                    Folder = model.Plan.Settings.Mode == SimulatorMode.Files
                        ? Directory.CreateTempSubdirectory("brink-check-").FullName : null,
                    HasWorked = true,
                    AnswersAreFinal = true,
                    Warn = warn,
                })
                { Listener = transcript => Hear(transcript, model.Plan) },
            },
        });

    public IEnumerable<Block> Blocks() => _transcript is null ? []
        : [new Heading("The exchange with the simulator"),
            new Facts([.. _transcript.Parts().Concat(_decks).Select(part => (part.Label, PlainText.Safe(part.Text)))])];

    public void Write(Utf8JsonWriter json)
    {
        if (_transcript is { } exchange)
        {
            json.Object("exchange", () =>
            {
                json.Strings("command", exchange.Command);
                json.WriteString("folder", exchange.Folder);
                json.WriteString("input", exchange.Input);
                json.Number("exit_code", exchange.ExitCode ?? double.NaN);
                json.Strings("output", exchange.Output);
                json.Strings("errors", exchange.Errors);
            });
        }
    }

    private void Hear(Transcript transcript, SimulatorPlan plan)
    {
        _transcript = transcript.Masked(plan.Settings.Env);
        _decks =
        [
            .. from template in plan.Templates
               let path = Path.Combine(transcript.Folder ?? "", template.File.Target)
               where transcript.Folder is not null && File.Exists(path)
               from line in File.ReadLines(path, template.Encoding).Take(DeckLinesShown + 1).Index()
               select (line.Index == 0 ? template.File.Target : "",
                   line.Index < DeckLinesShown ? PlainText.Shorten(line.Item, 200) : "…"),
        ];
    }
}
