using Brink.Numerics;
using Brink.Problems;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>Hides a problem's formulas in a model that gives only the objective and each inequality's value.</summary>
internal static class BlackBox
{
    /// <summary>The seed shuffles what each label of a choice stands for.</summary>
    public static Problem Of(Problem truth, int seed)
    {
        var random = new RandomSource((ulong)seed);
        int[][] meanings = [.. truth.Variables.Select(variable => Enumerable.Range(1, variable.Choices?.Count ?? 0).ToArray())];
        Array.ForEach(meanings, labels => random.Shuffle(labels.AsSpan()));
        var formulas = truth.Parts.Formulas!();
        var batch = new Batch(truth.Layout, 1) { Count = 1 };
        void Compute(Point point, Outputs outputs)
        {
            batch.Write(batch.Values, 0, [.. point.Select((x, i) => meanings[i] is [] ? x : meanings[i][(int)x - 1])]);
            formulas.Score(batch);
            outputs["objective"] = batch.Objective[0];
            batch.Read(batch.Rows, 0, outputs.Array("rows"));
        }

        var hidden = truth.IsMaximized ? Problem.Maximize("objective") : Problem.Minimize("objective");
        return new Problem(hidden.Parts with { Variables = truth.Parts.Variables })
            .Model(["objective", new("rows", batch.RowCount)], Compute).OutputAtMost("rows", 0);
    }
}
