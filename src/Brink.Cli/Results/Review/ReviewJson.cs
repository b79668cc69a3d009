using System.Text.Json;
using Brink.Cli.Checks;
using Brink.Modeling.ProblemFiles;
using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>The members of a result's JSON that explain it. Names may be added here, but never changed.</summary>
internal static class ReviewJson
{
    // A longer array is a table of data, which would drown the result.
    private const int MostElements = 1000;

    // With more labels, as in a tour, a design for each would do the same.
    private const int MostDesigns = 200;

    public static void Write(Utf8JsonWriter json, RunOutcome outcome)
    {
        var result = outcome.Result;
        json.Object("outlook", () =>
        {
            json.WriteString("verdict", result.Outlook.Verdict.ToString().ToLowerInvariant());
            json.WriteString("statement", result.Outlook.Statement);
            json.WriteString("command", outcome.Extension);
            json.Number("starts", result.Ends?.Starts);
            json.Number("starts_at_best", result.Ends?.StartsAtBest);
            json.Number("starts_given_up", result.Ends?.GivenUp);
        });
        WriteInfluence(json, result, outcome.InfluenceOn(0));
        json.Strings("conflict", result.Conflict);
        json.Strings("never_met", result.Diagnosis?.NeverMet.Select(c => result.Constraints[c].Name) ?? []);
        WriteAlternatives(json, result);
        json.Objects("failures", FailureBlocks.CausesOf(result.Evidence), cause =>
        {
            json.WriteString("cause", cause.First.Failure);
            json.WriteNumber("points", cause.Count);
            WriteVariables(json, result, cause.First.Variables);
        });
        if (outcome.Formulas is { } file)
        {
            ProblemSummary.WriteObjectives(json, file);
            json.Object("let", () =>
                WriteMembers(json, outcome.ReadDefinitions().Where(value => value.Singles.Count() <= MostElements)));
        }
    }

    /// <summary>What a run's result adds to each constraint.</summary>
    public static void WriteConstraint(Utf8JsonWriter json, RunOutcome outcome, int index, ComparedSides? sides)
    {
        if (outcome.Formulas is { } file)
        {
            json.WriteString("rule", file.ConstraintTexts[index]);
        }

        if (sides is var (value, relation, limit))
        {
            json.Number("value", value);
            json.WriteString("relation", relation);
            json.Number("limit", limit);
        }

        if (PriceNotes.ReasonOf(outcome.Result, index) is { } reason)
        {
            json.WriteString("no_shadow_price", reason);
        }

        if (outcome.Result.Diagnosis is { } conflict)
        {
            json.Number("relaxation", conflict.RelaxationOf(index));
            json.Number("relaxation_in_conflict", conflict.MoveWithinOf(index));
            WriteVariables(json, outcome.Result, conflict.RelaxedPointOf(index), "relaxation_variables");
        }
    }

    private static void WriteInfluence(Utf8JsonWriter json, Result result, Influence influence)
    {
        if (influence.Shares is { } shares)
        {
            json.Object("influence", () =>
            {
                foreach (var slot in result.Problem.Layout.Names.Variables)
                {
                    slot.Write(json, place => json.Number(shares[place]));
                }
            });
        }
        else
        {
            json.WriteNull("influence");
        }

        json.Number("influence_fit", influence.Fit is { } fit ? Math.Round(fit, 4, MidpointRounding.ToZero) : null);
        json.WriteString("influence_note", influence.Note);
    }

    private static void WriteAlternatives(Utf8JsonWriter json, Result result)
    {
        var sign = result.Problem.Layout.Sign;
        json.Objects("other_optima", result.Ends?.Others ?? [], end =>
        {
            json.Number("objective", sign * end.Cost);
            json.WriteBoolean("converged", end.IsOptimum);
            json.WriteNumber("starts", end.Starts);
            WriteVariables(json, result, end.Variables);
        });
        json.Objects("choices", result.Evidence.Labels, label =>
        {
            json.WriteString("variable", ValueText.NameOf(result, label.Variable));
            json.WriteString("label", label.Label);
            json.WriteNumber("points", label.Tried);
            var best = AlternativeBlocks.BestOf(result, label);
            json.Number("objective", sign * best?.Cost);
            WriteVariables(json, result, result.Evidence.Labels.Length <= MostDesigns ? best?.Variables : null);
        });
    }

    private static void WriteVariables(Utf8JsonWriter json, Result result, double[]? variables, string name = "variables")
    {
        if (variables is null)
        {
            json.WriteNull(name);
            return;
        }

        var names = result.Problem.Layout.Names;
        json.Object(name, () => ResultJson.WriteValues(json, names.Variables, Point.Of(names, variables)));
    }

    private static void WriteMembers(Utf8JsonWriter json, IEnumerable<NamedValue> values)
    {
        foreach (var value in values)
        {
            json.WritePropertyName(value.Name!);
            Write(json, value);
        }
    }

    private static void Write(Utf8JsonWriter json, NamedValue value)
    {
        switch (value)
        {
            case { Items: [{ Name: not null }, ..] members }:
                json.WriteStartObject();
                WriteMembers(json, members);
                json.WriteEndObject();
                break;
            case { Items: { } items }:
                json.WriteStartArray();
                Array.ForEach(items, item => Write(json, item));
                json.WriteEndArray();
                break;
            case { Label: { } label }:
                json.WriteStringValue(label);
                break;
            default:
                json.Number(value.Number);
                break;
        }
    }
}
