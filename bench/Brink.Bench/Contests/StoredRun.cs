namespace Brink.Bench;

/// <summary>One run of one solver, which is one row of a file under bench/runs.</summary>
/// <param name="Problem">The problem's name.</param>
/// <param name="Seed">Fixes the solver's random numbers, and the problem's ripple, start or errors.</param>
/// <param name="Budget">The most evaluations that it was allowed.</param>
/// <param name="Version">Of the solver's package.</param>
/// <param name="Outcome">What its contest records, by column.</param>
internal sealed record StoredRun(string Problem, int Seed, long Budget, string Version, Outcome Outcome)
{
    /// <summary>Until it was solved, or ended.</summary>
    public double Evaluations => Outcome[Outcome.Evaluations];

    public bool IsSolved => Outcome[Outcome.Solved] == 1;

    public int Variables => (int)Outcome[Outcome.Variables];
}

/// <summary>A run's figures by name. One that the run did not reach is NaN.</summary>
internal sealed class Outcome : OrderedDictionary<string, double>
{
    public const string Variables = "variables";
    public const string Evaluations = "evaluations";
    public const string Solved = "solved";

    /// <summary>That of a run which ends at a target.</summary>
    public static Outcome OfTarget(int variables, long evaluations, bool isSolved) =>
        new() { [Variables] = variables, [Evaluations] = evaluations, [Solved] = isSolved ? 1 : 0 };
}
