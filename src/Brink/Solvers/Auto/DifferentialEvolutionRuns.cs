using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Evolving;

namespace Brink.Solvers.Auto;

/// <summary>
/// Ever larger populations of differential evolution, whose leaders the local search polishes from time to time.
/// </summary>
internal sealed class DifferentialEvolutionRuns(ScaledProblem problem, LocalSearch local) : IPart
{
    private DifferentialEvolution? _population;
    private int _count;
    private int _nextPolish;

    public string Name => "differential-evolution";

    public Claim? Claim => problem.Context.Evaluations >= DelayADimension * problem.Box.Count
        ? new(Share, "a population may combine what separate descents cannot")
        : null;

    public bool IsReentrant => false;

    public async Work<Evaluation?> RunEpisode()
    {
        var population = _population ??= await NewPopulation();
        for (var k = 0; k < GenerationsAnEpisode; k++)
        {
            await population.Step();
        }

        if (population.HasConverged)
        {
            _population = null;
        }
        else if (population.Generation < _nextPolish)
        {
            problem.Episode.Ending = "its turn is over";
            return population.Best;
        }

        _nextPolish = (int)(PolishSpacing * population.Generation);
        var radius = Math.Clamp(PolishRadiusShare * population.Spread, LeastPolishRadius, MostPolishRadius);
        return Evaluation.Better(population.Best, await local.From(population.Leader, radius));
    }

    private async Work<DifferentialEvolution> NewPopulation()
    {
        var wanted = (SmallestSize + (SizeADimension * problem.Box.Count)) * Math.Pow(SizeGrowth, _count++);
        var size = (int)Math.Min(problem.MostHeld(LargestSize), wanted);
        double[] Draw(int _) => problem.Box.Random(problem.Random, stretch: StretchAPopulation * _count);
        _nextPolish = GenerationsAnEpisode;
        return new(problem, await problem.Evaluate([.. Enumerable.Range(0, size).Select(Draw)], "start"));
    }
}
