using Brink.Numerics;
using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>
/// Moves each point a little before it is evaluated, as re-meshing does. The same point always moves the same way.
/// </summary>
internal sealed class Ripple(SearchSpace space, long seed)
{
    private const double RangeShare = 1e-5;

    public static ProblemParts AddTo(Problem problem, long seed)
    {
        var (layout, ripple) = (problem.Layout, new Ripple(problem.Layout.Space, seed));
        return problem.Parts with
        {
            Formulas = () => new RoughFormulas(layout, ripple),
            Structure = null,
            Model = problem.Parts.Model is Model.Opened model
                ? model with { Open = workers => new RoughModel(model.Open(workers), layout.Names, ripple) }
                : null,
        };
    }

    public void Move(Span<double> values)
    {
        var hash = (ulong)seed;
        foreach (var value in values)
        {
            hash = RandomSource.Derive(hash, BitConverter.DoubleToUInt64Bits(value + 0.0));
        }

        for (var i = 0; i < space.Count; i++)
        {
            var (place, dimension) = (space.VariableOf[i], space.Dimensions[i]);
            var axis = space.Axes[place];
            var range = axis.ValueAt(dimension.WindowUpper) - axis.ValueAt(dimension.WindowLower);
            var signedUniform = (long)RandomSource.Derive(hash, (ulong)i) / -(double)long.MinValue;
            var moved = values[place] + (RangeShare * range * signedUniform);
            values[place] = Math.Clamp(moved, axis.Variable.Min, axis.Variable.Max);
        }
    }

    private sealed class RoughFormulas(ProblemLayout truth, Ripple ripple)
        : WrappedFormulas(truth, [.. HardRowsOf(truth).Select(j => (j, j))])
    {
        private readonly double[] _values = new double[truth.Names.VariableCount];

        protected override void Prepare(Batch own)
        {
            for (var lane = 0; lane < own.Count; lane++)
            {
                own.Read(own.Values, lane, _values);
                ripple.Move(_values);
                own.Write(own.Values, lane, _values);
            }
        }

        protected override void Show(Batch own, Batch shown)
        {
            own.Objective.AsSpan(0, own.Count).CopyTo(shown.Objective);
            for (var j = 0; j < Rows.Length; j++)
            {
                if (!Rows[j].Hard)
                {
                    own.Column(own.Rows, j).CopyTo(shown.Column(shown.Rows, j));
                }
            }
        }
    }

    private sealed class RoughModel(IPointModel model, NameTable names, Ripple ripple) : IPointModel
    {
        public int Concurrency => model.Concurrency;

        public ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
        {
            var moved = new Point(names) { Seed = point.Seed };
            point.AsSpan().CopyTo(moved.Variables);
            ripple.Move(moved.Variables);
            return model.ComputeAsync(number, moved, outputs, cancellation);
        }

        public void Judged(long through, long best) => model.Judged(through, best);

        public ValueTask DisposeAsync() => model.DisposeAsync();
    }
}
