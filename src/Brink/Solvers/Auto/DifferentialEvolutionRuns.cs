using Brink.Searching;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>
/// Ever larger populations of differential evolution, whose leaders the local search polishes from time to time.
/// </summary>
internal sealed class DifferentialEvolutionRuns(ScaledProblem problem, LocalSearch local) : IPart
{
    private const int GenerationsAnEpisode = 3;
    private const int LargestSize = 400;

    private DifferentialEvolution? _population;
    private int _count;
    private int _nextPolish;

    /// <summary>It waits until the local searches have had their chance.</summary>
    public double Claim =>
        problem.Uses(AutoParts.DifferentialEvolution) && problem.Context.Evaluations >= 40 * problem.Box.Count ? 1 : 0;

    public bool IsReentrant => false;

    public async Work<Evaluation?> Episode()
    {
        if (_population is null)
        {
            var size = (int)Math.Min(problem.MostSamples(LargestSize), (10 + (3 * problem.Box.Count)) * Math.Pow(1.5, _count++));
            double[] Draw(int _) => problem.Box.Random(problem.Random, stretch: 3 * _count);
            var first = await problem.Evaluate([.. Enumerable.Range(0, size).Select(Draw)]);
            (_population, _nextPolish) = (new DifferentialEvolution(problem, first), GenerationsAnEpisode);
        }

        var population = _population;
        for (var k = 0; k < GenerationsAnEpisode; k++)
        {
            await population.Step();
        }

        _population = population.IsSpent ? null : population;
        if (_population is not null && population.Generation < _nextPolish)
        {
            return population.Best;
        }

        _nextPolish = (int)(1.7 * population.Generation);
        var polished = await local.From(population.Leader, Math.Clamp(population.Spread / 4, 0.01, 0.1));
        return polished.IsBetterThan(population.Best) ? polished : population.Best;
    }
}
