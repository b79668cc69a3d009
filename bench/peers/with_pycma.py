"""pycma's CMA-ES with its default population, and restarts."""

import cma

from referee import WORST, Run, Vector

FIRST_STEP = 0.3


def augmented_lagrangian(run: Run) -> None:
    for start in run.starts():
        search = _strategy(run, start)
        fitness = cma.ConstrainedFitnessAL(run.cost, run.limits, logging=0, archives=())
        while not search.stop():
            points = search.ask()
            search.tell(points, [fitness(point) if run.limit_count else run.cost(point) for point in points])
            if run.limit_count:
                fitness.update(search)


def resampling(run: Run) -> None:
    """Draws each point again until it has a cost."""
    for start in run.starts():
        search = _strategy(run, start)
        while not search.stop():
            points, costs = search.ask(), []
            for k in range(len(points)):
                while (cost := run.cost(points[k])) == WORST:
                    points[k] = search.ask(1)[0]
                costs.append(cost)
            search.tell(points, costs)


def _strategy(run: Run, start: Vector) -> cma.CMAEvolutionStrategy:
    return cma.CMAEvolutionStrategy(start, FIRST_STEP, {"bounds": [0, 1], "seed": run.next_seed(), "verbose": -9})
