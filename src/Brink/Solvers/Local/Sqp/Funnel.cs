using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Weighing;

namespace Brink.Solvers.Local;

/// <summary>
/// A ceiling on a descent's violation (Gould and Toint, 2010, "Nonlinear programming without a penalty function or a filter").
/// The merit's weights shrink as the rows' slopes grow, so by the merit alone a descent could trade ever more violation for
/// cost. Here each row keeps the unit that it had where the descent began.
/// </summary>
internal sealed class Funnel
{
    private readonly Row[] _rows;
    private readonly double[] _units;
    private readonly double _ceiling;

    /// <param name="rows">The problem's.</param>
    /// <param name="start">Where the descent begins.</param>
    /// <param name="norms">The length of each function's gradient there.</param>
    public Funnel(Row[] rows, Evaluation start, double[] norms)
    {
        _rows = rows;
        _units = rows.Map((_, j) => norms[j + 1] + Math.Abs(start.Values[j + 1]));
        _ceiling = ViolationOf(start) + FunnelWidth;
    }

    public bool Admits(Evaluation trial) => !(ViolationOf(trial) > _ceiling);

    private double ViolationOf(Evaluation point)
    {
        var most = 0.0;
        for (var j = 0; j < _rows.Length; j++)
        {
            most = _units[j] > 0 ? Math.Max(most, _rows[j].Violation(point.Values[j + 1]) / _units[j]) : most;
        }

        return most;
    }
}
