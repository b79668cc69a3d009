using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>
/// Gives no objective where a constraint is broken, and of the constraints only their verdicts or nothing at all.
/// </summary>
internal sealed class HiddenAmounts(ProblemLayout truth, bool keepsVerdicts)
    : WrappedFormulas(truth, [.. HardRowsOf(truth).Select((row, place) => (row, keepsVerdicts ? row : place))])
{
    public static ProblemParts In(Problem problem, long seed, bool keepsVerdicts) => problem.Parts with
    {
        Variables = FeasibleStart.Find(problem, seed),
        Formulas = () => new HiddenAmounts(problem.Layout, keepsVerdicts),
        Structure = null,
        Constraints = [.. problem.Constraints.Where(c => c.Hard || keepsVerdicts).Select(c => c.Hard ? c : AsVerdict(c))],
    };

    protected override void Show(Batch own, Batch shown)
    {
        own.Objective.AsSpan(0, own.Count).CopyTo(shown.Objective);
        for (var j = 0; j < Rows.Length; j++)
        {
            for (var lane = 0; !Rows[j].Hard && lane < own.Count; lane++)
            {
                var passes = own.Rows[(j * own.Stride) + lane] <= 0;
                shown.Objective[lane] = passes ? shown.Objective[lane] : double.NaN;
                if (keepsVerdicts)
                {
                    shown.Rows[(j * shown.Stride) + lane] = passes ? 0 : 1;
                }
            }
        }
    }

    private static Constraint AsVerdict(Constraint constraint) => new(constraint.Name, ConstraintKind.PassFail)
    {
        FormulaRows = [.. constraint.FormulaRows!.Select(row => row with { Limit = 0 })],
    };
}
