using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Composing;

namespace Brink.Solvers.Local;

/// <summary>
/// In a box, a nearly singular Gauss–Newton matrix sends the step into a corner. The most damping that leaves the step touching
/// the box makes it Levenberg and Marquardt's (Moré, 1978, "The Levenberg-Marquardt algorithm: implementation and theory").
/// </summary>
internal static class MarquardtDamping
{
    /// <param name="program">With the undamped matrix.</param>
    /// <param name="box">Its variables.</param>
    /// <param name="radius">The trust region's.</param>
    /// <param name="damp">Gives the program this damping, in slopes over the radius.</param>
    public static void Apply(QuadraticProgram program, UnitBox box, double radius, Action<double> damp)
    {
        bool Touches() => program.Solve()
            && Arrays.AnyIndex(box.Count, i => !box.IsDiscrete(i) && Math.Abs(program.X[i]) >= TouchingShare * radius);
        if (program.Size > MostDamped || !Touches())
        {
            return;
        }

        var low = LeastDamping;
        var high = MostDamping;
        for (var k = 0; k < DampingBisections; k++)
        {
            var middle = Math.Sqrt(low * high);
            damp(middle);
            (low, high) = Touches() ? (middle, high) : (low, middle);
        }

        damp(low > LeastDamping ? low : 0);
    }
}
