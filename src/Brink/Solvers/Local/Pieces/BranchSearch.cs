using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Branching;

namespace Brink.Solvers.Local;

/// <summary>
/// Looks for better branches of the choices, such as an or, at a descent's end. All branches are modelled already, so a quadratic
/// program appraises a change of branches at no evaluation. Changes grow one branch at a time, by a beam search.
/// </summary>
internal sealed class BranchSearch(SqpWorkspace workspace, QuadraticModel model, MeritFunction merit, Evaluation end)
{
    private readonly ScaledProblem _problem = workspace.Problem;
    private readonly long _begun = workspace.Problem.Context.Effort.Operations;
    private readonly bool _isThorough = DeservesThought(workspace, end);

    private bool MayThink => _problem.Context.Effort.Operations - _begun
        < (_isThorough ? OperationsAVariable : HastyOperationsAVariable) * _problem.Box.Count;

    /// <summary>Where the model expects points that beat the end, best first.</summary>
    public IEnumerable<double[]> Candidates()
    {
        var pieces = new PiecewiseModel(_problem.Scoring, model.Centre, keeps: _ => true);
        return pieces.Choices is [] ? [] : CandidatesIn(pieces);
    }

    private IEnumerable<double[]> CandidatesIn(PiecewiseModel pieces)
    {
        var binding = BindingForms(pieces);
        var changes = pieces.Choices.SelectMany(choice => choice.Taken.Others.Select(other => (other, choice.Form)))
            .ToLookup(change => binding.Contains(change.Form), change => change.other);

        // Only a change of a choice that binds can gain. Changes of the others can make room for it.
        var beam = Appraise(changes[true].Select(change => new[] { change }));
        List<Appraisal> all = [.. beam];
        for (var size = 2; beam.Count > 0 && (size == 2 || beam[0].Cost <= all.Min(earlier => earlier.Cost)); size++)
        {
            beam = Appraise(
                from earlier in beam.Take(BeamWidth)
                from change in changes[true].Concat(changes[false])
                where Array.TrueForAll(earlier.Branches, branch => branch.Extreme != change.Extreme)
                select (Branch[])[.. earlier.Branches, change]);
            all.AddRange(beam);
        }

        // The curvature towards other branches is only a guess, so from a good point even a predicted loss is worth a try.
        var bar = end.IsFeasible && !_isThorough ? end.Cost - (LeastGain * Math.Abs(end.Cost)) : double.PositiveInfinity;
        return all.Where(appraisal => appraisal.Cost < bar).OrderBy(appraisal => appraisal.Cost)
            .DistinctBy(appraisal => (float)appraisal.Cost).Select(appraisal => appraisal.End)
            .Take(_isThorough ? MostCandidates : MostHastyCandidates);
    }

    // A new best point does, and so does a new good one while the solver's own work stays in proportion to the evaluations.
    private static bool DeservesThought(SqpWorkspace workspace, Evaluation end)
    {
        var context = workspace.Problem.Context;
        return workspace.Optima.RankOf(end) is { } rank && (rank == 0
            || (rank < GoodRanks && context.Effort.Operations < OperationsAnEvaluation * (context.Evaluations + Headstart)));
    }

    private HashSet<LinearForm> BindingForms(PiecewiseModel pieces)
    {
        var gradient = new double[_problem.Box.Count];
        bool Binds(LinearForm form, double value)
        {
            form.WriteGradient(model.Gradients, gradient);
            return value >= -BindingDistance * Spans.Norm(gradient);
        }

        return
        [
            .. pieces.Forms.Where(row => row.Key == 0 || Binds(row.Value, model.Centre.Values[row.Key])).Select(row => row.Value),
            .. pieces.Sides.Select(side => side.Form).Where(form => Binds(form, form.Offset)),
        ];
    }

    // Best first. A change whose rows contradict each other comes last, since a further change may mend that.
    private List<Appraisal> Appraise(IEnumerable<Branch[]> changes) =>
        [.. changes.TakeWhile(_ => MayThink).Select(Appraise).OrderBy(appraisal => appraisal.Cost)];

    private Appraisal Appraise(Branch[] branches)
    {
        var box = _problem.Box;
        var movesIntegers = box.Discrete.Length <= LocalParameters.Descending.MostDenseIntegers;
        var isOpen = box.Lower.Zip(box.Upper, (lower, upper) => upper - lower).Max() > FarRadius;
        foreach (var radius in isOpen ? [1, FarRadius] : (double[])[1])
        {
            var region = new TrustRegion(box, radius, movesIntegers);
            if (workspace.Subproblem.TryMinimising(model, region, merit.Copy(), new() { Branches = branches }) is { } step)
            {
                return new(branches, model.Centre.Cost + step.CostChange, region.EndOf(model.Centre.X, step.Move));
            }
        }

        return new(branches, double.PositiveInfinity, []);
    }

    private sealed record Appraisal(Branch[] Branches, double Cost, double[] End);
}
