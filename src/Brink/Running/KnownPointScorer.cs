using Brink.Judging;
using Brink.Problems;
using Brink.Running.Evaluators;
using Brink.Searching;

namespace Brink.Running;

/// <summary>Scores and judges one known point at a time, where it really is, whether or not the problem allows that.</summary>
internal sealed class KnownPointScorer(ProblemLayout layout)
{
    private readonly Screen _screen = new(layout);
    private readonly PointScorer _scorer = new(layout);
    private readonly bool _hasBaselines = layout.Parts.Formulas is not null && layout.Names.OutputCount > 0
        && layout.Objective is null && layout.ObjectiveQuantities is [] && layout.Terms is [];

    public Judge Judge { get; } = new(layout);

    /// <summary>Its one lane holds the point that was scored last.</summary>
    public Batch Batch { get; } = new(layout, 1) { Count = 1 };

    /// <summary>Whether the bounds, the grids, the distinct arrays and the hard equalities allow these values.</summary>
    public static bool Allows(SearchSpace space, IReadOnlyList<double> variables) =>
        space.Axes.Index().All(axis => axis.Item.Allows(variables[axis.Index]))
        && Array.TrueForAll(space.DistinctGroups, group => group.IsMetAt(space, variables))
        && space.Equalities?.AreMetAt([.. variables]) != false;

    /// <summary>
    /// Whether the values have a place in the search: not with a label that is gone, a logarithm of 0, or another value of a
    /// variable that is fixed, which no model of the search could tell from the right one.
    /// </summary>
    public static bool HasPlace(SearchSpace space, IReadOnlyList<double> variables) =>
        space.Axes.Index().All(axis => axis.Item.IsUnordered || axis.Item.IsFixed ? axis.Item.Allows(variables[axis.Index])
            : double.IsFinite(variables[axis.Index]) && double.IsFinite(CoordinateOf(axis.Item, variables[axis.Index])));

    /// <summary>Answers the lane of a batch that awaits a known point's outputs.</summary>
    public static void Answer(KnownPoint point, PointScorer scorer, Batch batch, int lane)
    {
        if (point.Scores is { } scores)
        {
            batch.Restore(lane, [.. point.Outputs], scores, point.Failure);
            return;
        }

        var outputs = scorer.Load(batch, lane).Outputs;
        if (point.Failure is { } failure)
        {
            outputs.Fail(failure);
        }
        else
        {
            point.Outputs.ToArray().CopyTo(outputs.Values, 0);
        }

        scorer.Answer(batch, lane);
    }

    /// <summary>How the point stands by the constraints alone.</summary>
    public Evaluation Score(KnownPoint point)
    {
        var space = layout.Space;
        Batch.Admit(0, 0);
        Batch.Write(Batch.X, 0, [.. space.VariableOf.Select(i => CoordinateOf(space.Axes[i], point.Variables[i]))]);
        Batch.Write(Batch.Values, 0, [.. point.Variables]);
        Batch.Fates[0] = Fate.Pending;
        _screen.ApplyHardConstraints(Batch);
        Answer(point, _scorer, Batch, 0);
        Judge.Assess(Batch);
        return Evaluation.Of(Batch, 0);
    }

    /// <summary>Null where a user's delegate throws, as one that was written for the allowed values may at others.</summary>
    public Evaluation? TryScore(KnownPoint point)
    {
        try
        {
            return Score(point);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>Of the point that was scored last, even if it has failed. The objective has the user's sign.</summary>
    public double[] ObjectiveAndRows() => [Batch.Objective[0], .. Batch.Lane(Batch.Rows, 0)];

    /// <summary>The same, with the objective as a cost.</summary>
    public double[] CostAndRows() => [layout.Sign * Batch.Objective[0], .. Batch.Lane(Batch.Rows, 0)];

    /// <summary>A scored point as one that the problem does not allow. This overwrites the batch.</summary>
    public OutsidePoint AsOutside(Evaluation scored, KnownPoint point)
    {
        // Every point that a search proposes meets the hard equalities, so their rows are not to be modelled.
        double[] values = [.. scored.Values.Select((value, function) =>
            function > 0 && layout.Rows[function - 1] is { Hard: true, Kind: ConstraintKind.Equality } ? double.NaN : value)];
        var fitness = scored.HasFailed ? scored.Fitness : Fitness.Of(Tier.Forbidden, 1 + scored.Violation, scored.Cost);
        return new(new(scored.X, values, fitness), _hasBaselines ? BaselineAt(point.Variables) : null);
    }

    // Between the values of a grid and beyond its ends, it goes on in a straight line.
    private static double CoordinateOf(Axis axis, double value)
    {
        if (!axis.IsDiscrete || axis.IsFixed)
        {
            return axis.Variable.Scale == Scale.Log ? Math.Log(value) : value;
        }

        var nearest = axis.Nearest(value);
        var offset = value - axis.ValueAt(nearest);
        var side = nearest == axis.Lower || (offset > 0 && nearest < axis.Upper) ? 1 : -1;
        return axis.Allows(value) ? nearest : nearest + (side * offset / (axis.ValueAt(nearest + side) - axis.ValueAt(nearest)));
    }

    private double[] BaselineAt(IReadOnlyList<double> variables)
    {
        Score(new(variables, new double[layout.Names.OutputCount]));
        return CostAndRows();
    }
}
