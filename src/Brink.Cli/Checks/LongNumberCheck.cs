using System.Text.Json;
using Brink.Modeling.Simulators;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Cli.Checks;

/// <summary>
/// Tries a simulator with the longest numbers that a run may send it. A round start hides a reader that cuts them short.
/// </summary>
internal sealed class LongNumberCheck
{
    // A smaller change, as a share of the output, may be the rounding of what the simulator prints.
    private const double LeastChange = 1e-4;

    // The control lies 100,000 times further off, so the long point should change an output far less than it does.
    private const double MostOverControl = 10;

    private const int ValuesShown = 6;

    private readonly Problem _problem;
    private readonly CancellationToken _cancellation;
    private string? _verdict;
    private string? _point;
    private long _evaluations;

    private LongNumberCheck(Problem problem, CancellationToken cancellation)
    {
        _problem = problem;
        _cancellation = cancellation;
    }

    /// <summary>How the simulator has misread them; null if it has not.</summary>
    public string? Fault { get; private set; }

    /// <summary>Does nothing unless the problem has a simulator that has answered at the start.</summary>
    public static LongNumberCheck Run(Problem problem, Result start, CancellationToken cancellation)
    {
        var check = new LongNumberCheck(problem, cancellation);
        if (problem.Parts.Model is SimulatorModel && IsAnswered(start))
        {
            var space = problem.Layout.Space;
            _ = check.Try(LongNumbers.Longest(space, start.Variables.Variables), start)
                || check.Try(LongNumbers.NearStart(space, start.Variables.Variables), start);
        }

        return check;
    }

    public IEnumerable<Block> Blocks() => _verdict is null ? []
        : [new Heading("With the longest numbers"), new Facts([("Point", _point ?? ""), ("Outputs", PlainText.Safe(_verdict))])];

    public void Write(Utf8JsonWriter json)
    {
        if (_verdict is not null)
        {
            json.Object("long_numbers", () =>
            {
                json.WriteString("point", _point);
                json.WriteNumber("evaluations", _evaluations);
                json.WriteString("fault", Fault);
            });
        }
    }

    private static bool IsAnswered(Result result) => result is { Evaluations: > 0, Failed: 0 };

    private static double Change(Result from, Result to, int output) => Math.Abs(to.Outputs[output] - from.Outputs[output]);

    /// <summary>False if these points show nothing, because they lie where the problem has no answer.</summary>
    private bool Try(LongNumbers points, Result start)
    {
        if (points.Long.SequenceEqual(points.Short))
        {
            return false;
        }

        var brief = points.Short.SequenceEqual(start.Variables.Variables) ? start : Evaluate(points.Short);
        if (!IsAnswered(brief) || Evaluate(points.Long) is not { Evaluations: > 0 } full)
        {
            return false;
        }

        _point = string.Join(", ", _problem.Variables.Index().Where(v => points.Long[v.Index] != points.Short[v.Index])
            .Take(ValuesShown).Select(v => $"{v.Item.Name} = {TypedNumber.Text(points.Long[v.Index])}"));
        int[] changed = [.. Enumerable.Range(0, brief.Outputs.Count)
            .Where(i => Change(brief, full, i) > LeastChange * Math.Abs(brief.Outputs[i]))];
        if (IsAnswered(full) && changed.Length == 0)
        {
            _verdict = "the same as with short numbers";
            return true;
        }

        // An edge, a steep slope or noise would show at the control too, or on a second try.
        var control = Evaluate(points.Control);
        if (!IsAnswered(control))
        {
            _verdict = "not compared, as the simulator has no answer close by";
            return false;
        }

        var fault = FaultOf(brief, full, control, changed);
        Fault = fault is not null && Evaluate(points.Long).Outputs.SequenceEqual(full.Outputs)
            ? $"The simulator seems to misread long numbers: {fault}. "
                + "Give each placeholder the width that it reads, as in {{x:W12}}, or mend its reader."
            : null;
        _verdict = Fault is null ? "no further from those with short numbers than slope or noise explains" : $"WRONG: {fault}";
        return true;
    }

    private string? FaultOf(Result brief, Result full, Result control, int[] changed)
    {
        if (!IsAnswered(full))
        {
            return $"it answers short numbers on both sides of them, but with them {full.FirstFailure}";
        }

        var names = _problem.Layout.Names.Outputs.SelectMany(slot => Enumerable.Repeat(slot.Name, slot.Length)).ToList();
        return changed.Where(i => Change(brief, full, i) > MostOverControl * Change(brief, control, i))
            .Select(i => $"'{names[i]}' is {TypedNumber.Text(full.Outputs[i])} with them, but "
                + $"{TypedNumber.Text(brief.Outputs[i])} with the same numbers rounded").FirstOrDefault();
    }

    private Result Evaluate(double[] values)
    {
        var problem = new Problem(_problem.Parts with
        {
            Variables = [.. _problem.Variables.Select((variable, i) => variable with { Start = values[i] })],
        });
        var result = ProblemCheck.EvaluateAgain(problem, _cancellation);
        _evaluations += result.Evaluations;
        return result;
    }
}
