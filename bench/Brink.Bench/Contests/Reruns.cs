namespace Brink.Bench;

/// <summary>Which stored runs the user wants made again.</summary>
/// <param name="Names">Entrants, or <see cref="OwnSolvers"/>.</param>
/// <param name="KeepsStored">Whether only the missing runs are made, as after an interruption.</param>
internal sealed record Reruns(string[] Names, bool KeepsStored)
{
    /// <summary>Stands for every entrant that is no peer.</summary>
    public const string OwnSolvers = "brink";

    private readonly HashSet<string> _done = [];

    public static string[] Known =>
        [OwnSolvers, .. Contests.All.SelectMany(contest => contest.Entrants).Select(entrant => entrant.Name).Distinct()];

    /// <summary>Makes the wanted runs of a contest, once however many tables show it.</summary>
    public void Make(Contest contest, Bench bench)
    {
        if (!_done.Add(contest.Name))
        {
            return;
        }

        foreach (var entrant in contest.Entrants.Where(IsWanted))
        {
            // Nothing is discarded unless it can be made again.
            contest.Load(bench.Data);
            var driver = entrant.IsPeer ? DriverOf(entrant, bench) : null;
            driver?.Run();
            if (!KeepsStored)
            {
                contest.StoreOf(entrant).Clear();
            }

            var jobs = contest.MissingRuns(entrant, bench.Data);
            Console.Error.WriteLine($"{contest.Name}: making {jobs.Length} runs of {entrant.Name}");
            if (driver is null)
            {
                Array.ForEach(jobs, job => Play(contest, entrant, job, bench));
            }
            else
            {
                string[] data = bench.Data is null ? [] : [bench.Data];
                (driver with { Arguments = [.. driver.Arguments, .. PeerBridge.Whereabouts(), contest.Name, .. data] }).Run();
            }
        }
    }

    // With only the peer's name it checks that the peer is installed. Idle threads of NumPy would only waste time.
    private static Command DriverOf(Entrant peer, Bench bench) =>
        new(bench.Python, Checkout.PathOf("bench", "peers", "run.py"), peer.Name) { Setting = "OMP_NUM_THREADS=1" };

    private static void Play(Contest contest, Entrant entrant, Job job, Bench bench)
    {
        var version = typeof(Optimizer).Assembly.GetName().Version!.ToString(fieldCount: 3);
        contest.StoreOf(entrant).Add(new(job.Problem.Name, job.Seed, job.Budget, version, contest.Play(entrant, job, bench)));
    }

    private bool IsWanted(Entrant entrant) => Names.Contains(entrant.Name) || (!entrant.IsPeer && Names.Contains(OwnSolvers));
}
