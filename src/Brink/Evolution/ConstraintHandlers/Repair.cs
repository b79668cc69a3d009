using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>After Belur: an infeasible child is moved towards the feasible region, and keeps the place that it reaches.</summary>
internal sealed class Repair(SolverContext context) : ProbingHandler(Admission.Scored)
{
    public override ProbeSequence NewSequence() => new GradientRepair(context);
}

/// <summary>
/// Measures the rows' slopes by finite differences, and takes up to six steps x − J⁺Δ with Broyden's update in between. Whole
/// numbers stay as they are, and verdicts have no slope. Slopes and steps are in units of each coordinate's first step.
/// </summary>
internal sealed class GradientRepair(SolverContext context) : ProbeSequence(context.Dimensions.Length)
{
    private const int MostSteps = 6;
    private const int MostSweeps = 100;

    // A row that is within this share of its value from its aim needs no further sweep.
    private const double SweepTolerance = 1e-3;

    // Newton's steps near a convex region from outside and never arrive, so they aim past the edge.
    private const double Overshoot = 0.1;

    private readonly int[] _real =
        [.. Enumerable.Range(0, context.Dimensions.Length).Where(i => !context.Dimensions[i].IsDiscrete)];
    private readonly double[] _values = new double[context.Rows.Length];
    private readonly double[] _slopes = new double[context.Rows.Length * context.Dimensions.Length];
    private readonly double[] _step = new double[context.Dimensions.Length];
    private int _heard;

    public override void Begin()
    {
        _heard = 0;
        Child.CopyTo(Probe, 0);
    }

    public override Outcome Hear(Batch batch, int lane)
    {
        var steps = _heard - _real.Length;
        if (_heard > 0 && steps <= 0)
        {
            MeasureSlopes(batch, lane, _real[_heard - 1]);
        }
        else if (!double.IsFinite(batch.Cost[lane]))
        {
            return Outcome.GivenUp;
        }
        else
        {
            Arrive(batch, lane);
            if (batch.Violation[lane] == 0 || steps == MostSteps || _real.Length == 0 || !HasAmountToRepair())
            {
                return Outcome.Done;
            }
        }

        Child.CopyTo(Probe, 0);
        if (_heard < _real.Length)
        {
            SetNudge(_real[_heard]);
        }
        else
        {
            SetStep();
        }

        _heard++;
        return Outcome.GoesOn;
    }

    private Span<double> SlopesOf(int row) => _slopes.AsSpan(row * Child.Length, Child.Length);

    private bool HasAmountToRepair()
    {
        var has = false;
        for (var j = 0; j < _values.Length; j++)
        {
            has |= context.Rows[j].Kind != ConstraintKind.PassFail && context.Rows[j].Excess(_values[j]) > 0;
        }

        return has;
    }

    private void SetNudge(int i)
    {
        var dimension = context.Dimensions[i];
        var scale = Math.Max(Math.Abs(Child[i]), dimension.Step);
        var length = FiniteDifference.Length(FiniteDifference.RelativeStep * scale, context.GapAt(i, Child[i]));
        Probe[i] += FiniteDifference.Offset(Child[i], length, dimension.Lower, dimension.Upper);
    }

    private void MeasureSlopes(Batch batch, int lane, int i)
    {
        var run = (batch.X[(i * batch.Stride) + lane] - Child[i]) / context.Dimensions[i].Step;
        for (var j = 0; j < _values.Length; j++)
        {
            var change = batch.Rows[(j * batch.Stride) + lane] - _values[j];
            SlopesOf(j)[i] = double.IsFinite(batch.Cost[lane]) ? FiniteDifference.Slope(change, run) : 0;
        }
    }

    private void Arrive(Batch batch, int lane)
    {
        var square = _heard == 0 ? 0 : Spans.Dot(_step, _step);
        for (var j = 0; square > 0 && j < _values.Length; j++)
        {
            var surprise = batch.Rows[(j * batch.Stride) + lane] - _values[j] - Spans.Dot(SlopesOf(j), _step);
            Spans.AddScaled(SlopesOf(j), double.IsFinite(surprise) ? surprise / square : 0, _step);
        }

        batch.Read(batch.X, lane, Child);
        batch.Read(batch.Rows, lane, _values);
    }

    // Projecting onto one linearised row after another (Kaczmarz) tends to J⁺Δ, and respects the bounds on the way.
    private void SetStep()
    {
        Array.Clear(_step);
        var hasMoved = true;
        for (var sweep = 0; sweep < MostSweeps && hasMoved; sweep++)
        {
            hasMoved = false;
            for (var j = 0; j < _values.Length; j++)
            {
                hasMoved |= Project(j);
            }

            foreach (var i in _real)
            {
                var dimension = context.Dimensions[i];
                var free = Child[i] + (_step[i] * dimension.Step);
                Probe[i] = Math.Clamp(free, dimension.Lower, dimension.Upper);
                _step[i] = Probe[i] == free ? _step[i] : (Probe[i] - Child[i]) / dimension.Step;
                hasMoved |= Probe[i] != free;
            }
        }
    }

    // Returns whether the row was far enough from its aim to be worth another sweep.
    private bool Project(int j)
    {
        var kind = context.Rows[j].Kind;
        var aim = kind == ConstraintKind.Equality ? 0 : -Overshoot * Math.Abs(_values[j]);
        var miss = _values[j] + Spans.Dot(SlopesOf(j), _step) - aim;
        var factor = miss / Spans.Dot(SlopesOf(j), SlopesOf(j));
        if (kind == ConstraintKind.PassFail || (kind == ConstraintKind.Inequality && miss <= 0) || !double.IsFinite(factor))
        {
            return false;
        }

        Spans.AddScaled(_step, -factor, SlopesOf(j));
        return Math.Abs(miss) > SweepTolerance * Math.Abs(_values[j]);
    }
}
