using Brink.Problems;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>Hides the formulas of a problem with several objectives in a model that stands for a simulator.</summary>
internal static class HiddenFront
{
    public static Problem Of(Problem truth)
    {
        var parts = truth.Parts;
        return new(parts with
        {
            Outputs = [new("rows", truth.Layout.Rows.Length)],
            Model = new Program(truth),
            Formulas = () => new Copying(parts.Maximize ? -1 : 1),
            Structure = null,
        });
    }

    private sealed record Program(Problem Truth) : Model.Opened(_ => new Running(Truth), IsCostly: true)
    {
        public override bool IsProgram => true;
    }

    private sealed class Running(Problem truth) : IPointModel
    {
        private readonly IFormulas _formulas = truth.Parts.Formulas!();
        private readonly Batch _batch = new(truth.Layout, 1) { Count = 1 };

        public int Concurrency => 1;

        public ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
        {
            _batch.Write(_batch.Values, 0, point.Variables);
            _formulas.Score(_batch);
            _batch.Read(_batch.Rows, 0, outputs.Values);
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
