using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Relaxing;

namespace Brink.Solvers.Auto;

/// <summary>
/// While no point is feasible, minimises one constraint's violation subject to all the others, for each suspect in turn. That
/// either reaches a feasible point, or shows which constraints conflict and how far each limit is from a solution. A suspect
/// that has not been met at all is first minimised alone.
/// </summary>
internal sealed class Relaxations(ScaledProblem problem, LocalSearch local, AutoParts parts) : IPart
{
    private readonly Row[] _rows = problem.Context.Rows;
    private int _tried;

    public string Name => "relaxation";

    public Claim? Claim => problem.Best is { IsUsable: true, IsFeasible: false } && _tried < MostConstraints
        && problem.Context.Evaluations > DelayADimension * (problem.Box.Count + 2) && local.Optima.Found.Count > 0
        && Untried.Count > (_tried == 0 ? 1 : 0)
        ? new(Share, "descents have found no feasible point")
        : null;

    public bool IsReentrant => false;

    private List<Range> Untried => field ??= problem.Context.RelaxableConstraints();

    public async Work<Evaluation?> RunEpisode()
    {
        var archive = problem.Context.Archive;
        var best = archive.Best!;
        _tried++;
        if (NextSuspect(best) is not { } suspect)
        {
            Untried.Clear();
            problem.Episode.Ending = "no other constraint is suspect";
            return null;
        }

        Untried.Remove(suspect.Rows);
        if (!suspect.WasMet)
        {
            await Descend(best, suspect, keepsOthers: false);
        }

        await Descend(best, suspect, keepsOthers: true);
        problem.Episode.Ending = "its descent has ended";
        return archive.Best!.IsFeasible ? await local.From(problem.Best!, radius: 1) : null;
    }

    // It ends once the suspect is met, which with all the others means a feasible point.
    private async Work Descend(Evaluation start, Suspect suspect, bool keepsOthers)
    {
        var budget = PointsADimension * (problem.Box.Count + 2);
        var descent = new Subproblem(
            problem, batch => Relax(batch, suspect, keepsOthers), [start], context => new DescentSolver(context, parts));
        await descent.Advance(() => descent.Proposed < budget && descent.Best is not { IsFeasible: true, Cost: < 1 }
            && !problem.Context.Archive.Best!.IsFeasible);
    }

    // The one that the best point breaks most, or comes nearest to breaking, for its range at the latest points.
    private Suspect? NextSuspect(Evaluation best)
    {
        var archive = problem.Context.Archive;
        var since = Math.Max(0, archive.Written - problem.MostHeld(MostKnown));
        Evaluation[] recent = [.. archive.Since(since).Where(point => point.IsUsable)];
        Suspect? next = null;
        var most = -NearShare;
        foreach (var rows in Untried)
        {
            var excess = ExcessOf(rows, best.Values.AsSpan(1));
            double[] excesses = [excess, .. recent.Select(point => ExcessOf(rows, point.Values.AsSpan(1)))];
            var size = excesses.Max(Math.Abs);
            if (excess / size > most)
            {
                most = excess / size;
                next = new(rows, size, WasMet: excesses.Min() <= 0);
            }
        }

        return next;
    }

    // The cost lies near 1, since searches measure their gains relative to it.
    private void Relax(Batch batch, Suspect suspect, bool keepsOthers)
    {
        var (first, end) = (suspect.Rows.Start.Value, suspect.Rows.End.Value);
        var values = new double[_rows.Length];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] is Fate.Evaluated or Fate.Known && double.IsFinite(batch.Cost[lane]))
            {
                batch.Read(batch.Rows, lane, values);
                var cost = 1 + (ExcessOf(suspect.Rows, values) / suspect.Size);
                var violation = 0.0;
                for (var j = 0; j < _rows.Length; j++)
                {
                    if ((j >= first && j < end)
                        || (!keepsOthers && _rows[j] is { Hard: false, Kind: not ConstraintKind.PassFail }))
                    {
                        values[j] = _rows[j].Kind == ConstraintKind.Equality ? 0 : -1;
                    }

                    violation += double.MaxNumber(0, _rows[j].Excess(values[j]));
                }

                batch.Write(batch.Rows, lane, values);
                batch.Cost[lane] = double.IsFinite(cost) ? cost : double.NaN;
                batch.Violation[lane] = double.IsFinite(cost) ? violation : double.PositiveInfinity;
            }
        }
    }

    private double ExcessOf(Range rows, ReadOnlySpan<double> values)
    {
        var excess = double.NegativeInfinity;
        for (var j = rows.Start.Value; j < rows.End.Value; j++)
        {
            excess = Math.Max(excess, _rows[j].Excess(values[j]));
        }

        return excess;
    }

    private sealed record Suspect(Range Rows, double Size, bool WasMet);
}
