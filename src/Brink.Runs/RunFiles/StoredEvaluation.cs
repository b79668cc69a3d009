using Brink.Runs.RunFiles.Storage;

namespace Brink;

/// <summary>One evaluation in a run file.</summary>
public sealed class StoredEvaluation
{
    internal StoredEvaluation(PointRow row, Problem problem)
    {
        (Number, Objective, Failure, Duration) = (row.Number, row.Scores[0], row.Failure, TimeSpan.FromSeconds(row.Seconds));
        (Violation, Variables) = (row.Violation ?? double.PositiveInfinity, new Point(problem.Layout.Names));
        (Proposer, Variables.Seed) = (row.Proposer, row.Seed ?? 0);
        row.Variables.CopyTo(Variables.Variables, 0);
        row.Outputs.CopyTo(Variables.Outputs.Values, 0);
    }

    /// <summary>Its number, from 1 in the order asked.</summary>
    public long Number { get; }

    /// <summary>The point, which also gives the model's outputs by name, and the seed that it had.</summary>
    public Point Variables { get; }

    /// <summary>The objective with its own sign, or NaN if the point has none.</summary>
    public double Objective { get; }

    /// <summary>The summed violation; infinite if the evaluation failed.</summary>
    public double Violation { get; }

    /// <summary>Whether the point meets every constraint.</summary>
    public bool Feasible => Violation == 0;

    /// <summary>Why it failed; null if it did not.</summary>
    public string? Failure { get; }

    /// <summary>How long it took, with any retries and waits.</summary>
    public TimeSpan Duration { get; }

    /// <summary>
    /// The solver or the part of it that proposed the point, and perhaps what for, as in "hopping/gradient". The words are for
    /// people, and may change. Null where release 0.1.0 stored the point.
    /// </summary>
    public string? Proposer { get; }

    /// <summary>The variable or output of a name. An array's elements are named from 1, as in "x[1]".</summary>
    public double this[string name] => Variables[name];
}
