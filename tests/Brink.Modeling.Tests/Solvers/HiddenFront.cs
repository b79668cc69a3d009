using Brink.Numerics;
using Brink.Problems;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>Hides the formulas of a problem with several objectives in a model that stands for a simulator.</summary>
internal static class HiddenFront
{
    /// <param name="truth">With formulas only.</param>
    /// <param name="deviations">Of the normal noise in each objective and then in each row.</param>
    /// <param name="see">Takes each evaluated point's true rows.</param>
    public static Problem Of(Problem truth, double[]? deviations = null, Action<double[]>? see = null)
    {
        var parts = truth.Parts;
        return new(parts with
        {
            Outputs = [new("rows", truth.Layout.Rows.Length)],
            Model = new Program(truth, deviations ?? [], see),
            Formulas = () => new Copying(parts.Maximize ? -1 : 1),
            Structure = null,
        });
    }

    /// <summary>The true costs and rows at a point.</summary>
    public static double[] RowsAt(Problem truth, double[] variables)
    {
        var batch = new Batch(truth.Layout, 1) { Count = 1 };
        batch.Write(batch.Values, 0, variables);
        truth.Parts.Formulas!().Score(batch);
        return batch.Lane(batch.Rows, 0);
    }

    public static bool IsFeasible(Problem truth, double[] rows) =>
        truth.Layout.Rows.Index().All(row => row.Index < truth.Objectives.Count ? double.IsFinite(rows[row.Index])
            : !double.IsNaN(rows[row.Index]) && row.Item.Violation(rows[row.Index]) == 0);

    private sealed record Program(Problem Truth, double[] Deviations, Action<double[]>? See)
        : Model.Opened(_ => new Running(Truth, Deviations, See), IsCostly: true)
    {
        public override bool IsProgram => true;
    }

    private sealed class Running(Problem truth, double[] deviations, Action<double[]>? see) : IPointModel
    {
        public int Concurrency => 1;

        public ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
        {
            var rows = RowsAt(truth, [.. point.Variables]);
            see?.Invoke(rows);
            rows.CopyTo(outputs.Values);
            var random = new RandomSource((ulong)number);
            for (var j = 0; j < deviations.Length; j++)
            {
                outputs.Values[j] += deviations[j] * random.Normal();
            }

            return ValueTask.CompletedTask;
        }

        public void Judged(long through, long best)
        {
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    private sealed class Copying(double sign) : IFormulas
    {
        public void Screen(Batch batch)
        {
        }

        public void Score(Batch batch)
        {
            batch.Outputs.CopyTo(batch.Rows, 0);
            for (var lane = 0; lane < batch.Count; lane++)
            {
                batch.Objective[lane] = sign * batch.Outputs[lane];
            }
        }
    }
}
