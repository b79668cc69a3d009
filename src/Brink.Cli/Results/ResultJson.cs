using System.Text.Json;
using Brink.Cli.Results.Fronts;
using Brink.Cli.Results.Review;
using Brink.Problems;
using Brink.Runs.Reports;

namespace Brink.Cli.Results;

/// <summary>A run's result for scripts. Names may be added here, but never changed.</summary>
internal static class ResultJson
{
    public static string Of(RunOutcome outcome) => JsonText.Of(json =>
    {
        var result = outcome.Result;
        json.WriteString("status", StatusName.Of(result.Status));
        var sides = outcome.ReadSides();
        WritePoint(json, result, outcome.Picking, c => ReviewJson.WriteConstraint(json, outcome, c, sides[c]));
        WriteFit(json, result);
        WriteNoise(json, result);
        json.Strings("warnings", result.Warnings);
        json.WriteNumber("evaluations", result.Evaluations);
        json.WriteNumber("failed", result.Failed);
        json.WriteNumber("rejected", result.Rejected);
        json.WriteNumber("reused", result.Reused);
        json.WriteString("solver", result.Solver);
        json.WriteNumber("seed", result.Seed);
        json.WriteString("run", outcome.RunFile);
        json.WriteString("first_failure", result.FirstFailure);
        if (outcome.Assignments.Count > 0)
        {
            json.Strings("set", outcome.Assignments);
        }

        if (outcome.Error is not null)
        {
            json.WriteString("error", outcome.Error);
        }

        ReviewJson.Write(json, outcome);
        if (result.Objectives.Count > 0)
        {
            WriteFront(json, outcome);
        }
    });

    /// <summary>The members that describe the point: its objective, variables, outputs and constraints.</summary>
    public static void WritePoint(
        Utf8JsonWriter json, Result result, Picking? picking = null, Action<int>? addToConstraint = null)
    {
        // A rule counts as one more constraint, so that no script takes its nearest miss for an answer.
        json.WriteBoolean("feasible", result.Feasible && picking is not { IsMet: false });
        json.Number("objective", result.Objective);
        WriteObjectives(json, result.Problem, result.Objectives);
        json.Number("violation", picking is not null && result.Feasible ? picking.Miss : result.Violation);
        WriteValues(json, result.Problem.Layout.Names, result.Variables);
        json.Object("constraints", () =>
        {
            foreach (var (index, constraint) in result.Constraints.Index())
            {
                json.Object(constraint.Name, () =>
                {
                    Write(json, constraint);
                    addToConstraint?.Invoke(index);
                });
            }
        });
    }

    private static void WriteFront(Utf8JsonWriter json, RunOutcome outcome)
    {
        var problem = outcome.Result.Problem;
        if (outcome.Picking is { } picking)
        {
            json.WriteString("pick", picking.Rule);
        }

        json.Objects("front", outcome.Result.Front, point =>
        {
            WriteObjectives(json, problem, point.Objectives);
            WriteValues(json, problem.Layout.Names, point.Variables);
        });
    }

    /// <summary>Nothing with one objective.</summary>
    public static void WriteObjectives(Utf8JsonWriter json, Problem problem, IReadOnlyList<double> values)
    {
        if (values.Count > 0)
        {
            json.WriteStartObject("objectives");
            foreach (var (objective, value) in problem.Objectives.Zip(values))
            {
                json.Number(objective.Name, value);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteFit(Utf8JsonWriter json, Result result)
    {
        if (result.StandardErrors is { } errors)
        {
            json.Object("standard_errors", () => WriteValues(json, result.Problem.Layout.Names.Variables, errors));
        }

        if (result.ResidualDeviation is { } deviation)
        {
            json.Number("residual_deviation", deviation);
        }
    }

    private static void WriteNoise(Utf8JsonWriter json, Result result)
    {
        if (result.Noise is { } noise)
        {
            json.Object("noise", () =>
            {
                json.WriteNumber("replicates", noise.Replicates);
                json.WriteNumber("failed_replicates", noise.FailedReplicates);
                Write(json, "objective_interval", noise.ObjectiveInterval);
            });
        }

        if (result.Repeatable is { } repeatable)
        {
            json.WriteBoolean("repeatable", repeatable);
        }
    }

    private static void Write(Utf8JsonWriter json, string name, Interval interval) =>
        json.Numbers(name, [interval.Low, interval.High]);

    public static void WriteValues(Utf8JsonWriter json, NameTable names, Point point)
    {
        json.Object("variables", () => WriteValues(json, names.Variables, point));
        json.Object("outputs", () => WriteValues(json, names.Outputs, point));
    }

    public static void WriteValues(Utf8JsonWriter json, IReadOnlyList<Slot> slots, Point point)
    {
        foreach (var slot in slots)
        {
            slot.Write(json, place => WriteValue(json, point, place));
        }
    }

    private static void WriteValue(Utf8JsonWriter json, Point point, int place)
    {
        if (point.LabelAt(place) is { } label)
        {
            json.WriteStringValue(label);
        }
        else
        {
            json.Number(point.At(place));
        }
    }

    private static void Write(Utf8JsonWriter json, ConstraintResult constraint)
    {
        json.WriteBoolean("satisfied", constraint.Satisfied);
        json.Number("violation", constraint.Violation);
        json.Number("margin", constraint.Margin);
        json.WriteBoolean("active", constraint.Active);
        if (constraint.MarginInterval is { } interval)
        {
            Write(json, "margin_interval", interval);
        }

        if (constraint.PassRate is { } rate)
        {
            json.Number("pass_rate", rate);
        }

        if (constraint.WorstIndex is { } index)
        {
            json.WriteNumber("worst_index", index);
        }

        if (constraint.ShadowPrice is { } price)
        {
            json.Number("shadow_price", price);
        }
    }
}
