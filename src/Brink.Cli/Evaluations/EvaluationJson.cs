using System.Text.Json;
using Brink.Cli.Results;
using Brink.Evaluating;
using Brink.Modeling.Data;
using Brink.Runs.Reports;

namespace Brink.Cli.Evaluations;

/// <summary>What evaluate found, for scripts. Members that solve has too are means over the repeats here.</summary>
internal static class EvaluationJson
{
    public static string Of(SampleSet sampleSet, IReadOnlyList<TableRow>? rows, string? error) => JsonText.Of(json =>
    {
        var points = sampleSet.Points;
        if (rows is null)
        {
            WritePoint(json, sampleSet, points[0]);
        }
        else
        {
            json.WriteBoolean("feasible", Array.TrueForAll(points, point => point.Feasible));
            WriteCounts(json, points);
        }

        json.WriteNumber("seed", sampleSet.Seed);
        if (error is not null)
        {
            json.WriteString("error", error);
        }

        if (rows is not null)
        {
            json.Objects("points", rows.Zip(points), each =>
            {
                json.WriteNumber("line", each.First.At.Line);
                if (each.First.Id is { } id)
                {
                    json.WriteNumber("id", id);
                }

                WritePoint(json, sampleSet, each.Second);
            });
        }
    });

    private static void WritePoint(Utf8JsonWriter json, SampleSet sampleSet, EvaluatedPoint point)
    {
        var problem = sampleSet.Problem;
        json.WriteBoolean("feasible", point.Feasible);
        json.Number("objective", point.Objective);
        ResultJson.WriteObjectives(json, problem, [.. problem.Objectives.Select((_, k) => point.Objectives[k].Mean)]);
        json.Number("violation", point.Repeats == point.Failed ? null
            : point.Constraints.Select(constraint => constraint.Violation).Where(mean => mean > 0).Sum());
        ResultJson.WriteValues(json, problem.Layout.Names, point.Variables);
        json.WriteStartObject("constraints");
        foreach (var constraint in point.Constraints)
        {
            json.Object(constraint.Name, () => Write(json, constraint, sampleSet.IsRepeated ? point.Repeats : null));
        }

        json.WriteEndObject();
        if (sampleSet.IsRepeated)
        {
            json.WriteNumber("repeats", point.Repeats);
            json.WriteNumber("passed", point.Passed);
            json.Number("pass_rate", point.PassRate);
            json.Numbers("pass_rate_interval", [point.PassRateInterval.Low, point.PassRateInterval.High]);
            json.Object("spread", () => WriteSpreads(json, problem, point));
        }

        json.Strings("warnings", point.Warnings);
        WriteCounts(json, [point]);
    }

    private static void WriteCounts(Utf8JsonWriter json, EvaluatedPoint[] points)
    {
        json.WriteNumber("evaluations", points.Sum(point => (long)point.Repeats - point.Rejected));
        json.WriteNumber("failed", points.Sum(point => (long)point.Failed));
        json.WriteNumber("rejected", points.Sum(point => (long)point.Rejected));
        json.WriteString("first_failure", points.Select(point => point.FirstFailure).FirstOrDefault(text => text is not null));
    }

    private static void Write(Utf8JsonWriter json, EvaluatedConstraint constraint, int? repeats)
    {
        json.WriteBoolean("satisfied", constraint.Satisfied);
        json.Number("violation", constraint.Violation);
        json.Number("margin", constraint.Margin.Mean);
        if (constraint.WorstIndex is { } index)
        {
            json.WriteNumber("worst_index", index);
        }

        if (repeats is not null)
        {
            json.WriteNumber("broken", constraint.Broken);
            json.Number("break_rate", (double)constraint.Broken / repeats);
        }
    }

    private static void WriteSpreads(Utf8JsonWriter json, Problem problem, EvaluatedPoint point)
    {
        var names = problem.Layout.Names;
        WriteSpread(json, "objective", point.Objectives[0]);
        if (problem.Objectives.Count > 0)
        {
            WriteSpreads(json, "objectives", problem.Objectives.Select(objective => objective.Name).Zip(point.Objectives));
        }

        json.WriteStartObject("outputs");
        foreach (var slot in names.Outputs)
        {
            slot.Write(json, place => WriteSpread(json, point.Outputs[place - names.VariableCount]));
        }

        json.WriteEndObject();
        WriteSpreads(json, "margins", point.Constraints.Select(constraint => (constraint.Name, constraint.Margin)));
    }

    private static void WriteSpreads(Utf8JsonWriter json, string name, IEnumerable<(string Name, SampleSummary Summary)> members)
    {
        json.WriteStartObject(name);
        foreach (var member in members)
        {
            WriteSpread(json, member.Name, member.Summary);
        }

        json.WriteEndObject();
    }

    private static void WriteSpread(Utf8JsonWriter json, string name, SampleSummary summary)
    {
        json.WritePropertyName(name);
        WriteSpread(json, summary);
    }

    private static void WriteSpread(Utf8JsonWriter json, SampleSummary summary)
    {
        json.WriteStartObject();
        json.Number("deviation", summary.Deviation);
        json.Number("min", summary.Min);
        json.Number("max", summary.Max);
        var interval = summary.MeanInterval;
        json.Numbers("mean_interval", [interval.Low, interval.High]);
        json.WriteEndObject();
    }
}
