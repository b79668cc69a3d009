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
    private readonly Archive _archive = problem.Context.Archive;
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
        var since = Math.Max(0, _archive.Written - problem.MostHeld(MostKnown));
        Evaluation[] known = [_archive.Best!, .. _archive.Since(since).Where(point => point.IsUsable)];
        _tried++;
        if (NextSuspect(known) is not { } suspect)
        {
            Untried.Clear();
            problem.Episode.Ending = "no other constraint is suspect";
            return null;
        }

        Untried.Remove(suspect.Rows);
        if (!suspect.WasMet)
        {
            await Search(known[0], suspect, keepsOthers: false);
        }

        // The best point has paid for the suspect by breaking the others, and may lie in a basin where they cannot be met.
        var first = _archive.Since(0).FirstOrDefault(point => point.IsUsable) ?? known[0];
        await Search(first, suspect, keepsOthers: true);
        problem.Episode.Ending = "its search has stopped gaining";
        return _archive.Best!.IsFeasible ? await local.From(problem.Best!, radius: 1) : null;
    }

    // It also ends once the suspect is met, which with all the others means a feasible point.
    private async Work Search(Evaluation start, Suspect suspect, bool keepsOthers)
    {
        var size = problem.Box.Count + 2;
        var search = new Subproblem(problem, batch => Relax(batch, suspect, keepsOthers), [start], AutoSolver.Of(parts).Create);
        var patience = local.Findings.HasStrongNoise ? PointsADimension : PatienceADimension;
        var mark = search.Best!;
        var markedAt = 0L;
        await search.Advance(() =>
        {
            if (search.Best!.Gains(mark, LeastGain))
            {
                mark = search.Best;
                markedAt = search.Proposed;
            }

            return search.Proposed < Math.Min(PointsADimension * size, markedAt + (patience * size))
                && search.Best is not { IsFeasible: true, Cost: < 1 } && !_archive.Best!.IsFeasible;
        });
    }

    // One that some point breaks alone is in every conflict. Next is the one that the best point breaks most, or comes nearest
    // to breaking, for its size at the known points.
    private Suspect? NextSuspect(Evaluation[] known)
    {
        Suspect? next = null;
        var most = -NearShare;
        foreach (var rows in Untried)
        {
            var excesses = Array.ConvertAll(known, point => ExcessOf(rows, point.Values.AsSpan(1)));
            var size = excesses.Max(Math.Abs);
            var suspicion = Array.Exists(known, point => BreaksOnly(rows, point)) ? 1 + Math.Abs(excesses[0] / size)
                : excesses[0] / size;
            if (suspicion > most)
            {
                most = suspicion;
                next = new(rows, size, WasMet: excesses.Min() <= 0);
            }
        }

        return next;
    }

    // The cost lies near 1, since searches measure their gains relative to it.
    private void Relax(Batch batch, Suspect suspect, bool keepsOthers)
    {
        var values = new double[_rows.Length];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] is not (Fate.Evaluated or Fate.Known) || !double.IsFinite(batch.Cost[lane]))
            {
                continue;
            }

            batch.Read(batch.Rows, lane, values);
            var cost = 1 + (ExcessOf(suspect.Rows, values) / suspect.Size);
            var violation = 0.0;
            for (var j = 0; j < _rows.Length; j++)
            {
                var isOwn = j >= suspect.Rows.Start.Value && j < suspect.Rows.End.Value;
                if (isOwn || (!keepsOthers && _rows[j] is { Hard: false, Kind: not ConstraintKind.PassFail }))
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

    private bool BreaksOnly(Range rows, Evaluation point) => Enumerable.Range(0, _rows.Length).All(j =>
        (j >= rows.Start.Value && j < rows.End.Value) || _rows[j].Violation(point.Values[j + 1]) == 0);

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
