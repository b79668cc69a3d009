using Brink.Modeling.ProblemFiles;
using Brink.Modeling.Text;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Cli.Inputs;

/// <summary>Reads a run's formulas from the text that it keeps, with no need for the problem file or the simulator.</summary>
internal static class StoredFormulas
{
    // Formulas may round otherwise on another platform.
    private const double SameScore = 1e-9;

    /// <summary>Null for a run of a C# program, and where a data table has gone or now gives other numbers.</summary>
    public static ProblemFile? Of(StoredRun run, Result result)
    {
        foreach (var path in run.Text is null ? [] : StoredProblem.PlacesOf(run).DefaultIfEmpty())
        {
            try
            {
                var file = ProblemLoader.LoadFormulas(new SourceText("problem", run.Text!), path, run.Latest.Set ?? []);
                if (run.Shape.FirstChangeIn(ProblemShape.Of(file.Problem), comparesNumbers: false) is null
                    && (file.Files.Count == 0 || result.Noise is not null || Agrees(file.Problem, result)))
                {
                    return file;
                }
            }
            catch (InvalidInputException)
            {
                // The tables may lie at the next place.
            }
        }

        return null;
    }

    private static bool Agrees(Problem problem, Result result)
    {
        var batch = new Problems.Batch(problem.Layout, 1) { Count = 1 };
        batch.Write(batch.Values, 0, result.Variables.Variables);
        batch.Write(batch.Outputs, 0, result.Variables.Outputs.Values);
        var formulas = problem.Parts.Formulas!();
        formulas.Screen(batch);
        formulas.Score(batch);
        return batch.Lane(batch.Rows, 0).Take(batch.StatedRowCount).Prepend(batch.Objective[0])
            .Zip(result.Rows.Prepend(result.Objective))
            .All(pair => !(Math.Abs(pair.First - pair.Second) > SameScore * (1 + Math.Abs(pair.Second))));
    }
}
