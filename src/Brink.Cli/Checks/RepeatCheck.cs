using System.Text.Json;
using Brink.Modeling.Simulators;
using Brink.Runs.Reports;

namespace Brink.Cli.Checks;

/// <summary>Asks a simulator for the start again, to see whether it is random, and whether its seed governs that.</summary>
/// <param name="IsRepeated">Whether the same question got the same answer; null if it was not asked.</param>
/// <param name="SeedMatters">Whether another seed got another answer; null if that was not tried.</param>
/// <param name="Evaluations">The calls that it took.</param>
/// <param name="Warnings">What the user should do about it.</param>
internal sealed record RepeatCheck(bool? IsRepeated, bool? SeedMatters, int Evaluations, string[] Warnings)
{
    // A count or a verdict may well be the same for two seeds.
    private const int OtherSeeds = 3;

    private static readonly RepeatCheck NotAsked = new(null, null, 0, []);

    /// <summary>Does nothing unless the problem has a simulator that has answered at the start.</summary>
    public static RepeatCheck Run(Problem problem, Result start, bool isNoisy, CancellationToken cancellation)
    {
        if (problem.Parts.Model is not SimulatorModel model || start is not { Evaluations: > 0, Failed: 0 })
        {
            return NotAsked;
        }

        var evaluations = 0;
        bool Differs(int seed)
        {
            var again = ProblemCheck.EvaluateAgain(problem, cancellation, seed);
            evaluations += (int)again.Evaluations;
            return again.Evaluations > 0 && (again.Failed > 0 || !again.Outputs.SequenceEqual(start.Outputs));
        }

        var seedName = model.Plan.Settings.Seed;
        var isRepeated = !Differs(seed: 0);
        if (evaluations == 0)
        {
            return NotAsked;
        }

        bool? seedMatters = isRepeated && seedName is not null ? Enumerable.Range(1, OtherSeeds).Any(Differs) : null;
        string[] warnings = (isRepeated, seedName) switch
        {
            (false, null) when !isNoisy =>
            [
                "The simulator gave two different answers at the start. If it is random, solve with --noisy, or let it take its "
                + "seeds from Brink, as with seed = \"rng\" in [simulator].",
            ],
            (false, not null) =>
            [
                $"The simulator gave two different answers for the same point and the same '{seedName}', so no run can be "
                + "repeated. Seed all its random numbers from that, anew for each point.",
            ],
            _ when seedMatters == false =>
            [
                $"The simulator seems to ignore '{seedName}': {Figures.Count(evaluations, "seed")} gave the same answer at the "
                + "start. If it keeps a seed of its own, replicates cannot average its noise out.",
            ],
            _ => [],
        };
        return cancellation.IsCancellationRequested ? NotAsked : new(isRepeated, seedMatters, evaluations, warnings);
    }

    public IEnumerable<Block> Blocks() => IsRepeated is null ? []
        : [new Heading("At the same point again"), new Facts([("Outputs", Verdict())])];

    public void Write(Utf8JsonWriter json)
    {
        if (IsRepeated is { } isRepeated)
        {
            json.Object("repeat", () =>
            {
                json.WriteNumber("evaluations", Evaluations);
                json.WriteBoolean("same", isRepeated);
                if (SeedMatters is { } seedMatters)
                {
                    json.WriteBoolean("seed_matters", seedMatters);
                }
            });
        }
    }

    private string Verdict() => (IsRepeated, SeedMatters) switch
    {
        (false, _) => "different",
        (_, true) => "the same with the same seed, and different with another",
        (_, false) => "the same, even with other seeds",
        _ => "the same",
    };
}
