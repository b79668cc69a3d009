"""pycma's side of the benchmark, with its default settings. CmaBesidePycma.cs has the same functions and starts.

    pycma.py evaluations FUNCTION START STEP TARGET SEEDS AXES_JSON    each seed's evaluations until the target, or Infinity
    pycma.py time VARIABLES GENERATIONS RUNS                           evaluations, and CPU seconds in ask and tell
"""

import json
import sys
import time
from collections.abc import Callable

import cma
import numpy as np
from numpy.typing import NDArray

type Vector = NDArray[np.float64]


def sphere(x: Vector) -> float:
    return float(x @ x)


def rosenbrock(x: Vector) -> float:
    return float(np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2))


def strategy(variables: int, start: float, step: float, seed: int) -> cma.CMAEvolutionStrategy:
    return cma.CMAEvolutionStrategy([start] * variables, step, {"seed": seed, "verbose": -9})


def evaluations_until(target: float, function: Callable[[Vector], float], search: cma.CMAEvolutionStrategy) -> float:
    while not search.stop():
        points = search.ask()
        values = [function(x) for x in points]
        for place, value in enumerate(values, start=1):
            if value <= target:
                return float(search.countevals + place)
        search.tell(points, values)
    return float("inf")


def own_time(variables: int, generations: int, runs: int) -> tuple[int, float]:
    evaluations, seconds = 0, 0.0
    for seed in range(1, runs + 1):
        search = strategy(variables, 1, 0.1, seed)
        for _ in range(generations):
            asked = time.process_time()
            points = search.ask()
            seconds += time.process_time() - asked
            values = [sphere(x) for x in points]
            told = time.process_time()
            search.tell(points, values)
            seconds += time.process_time() - told
        evaluations += search.countevals
    return evaluations, seconds


match sys.argv[1:]:
    case ["evaluations", name, start, step, target, seeds, axes_json]:
        axes = np.array(json.loads(axes_json))
        functions = {"sphere": sphere, "ellipsoid": lambda x: sphere(axes @ x), "rosenbrock": rosenbrock}
        searches = (strategy(len(axes), float(start), float(step), seed) for seed in range(1, int(seeds) + 1))
        print(*(json.dumps(evaluations_until(float(target), functions[name], search)) for search in searches))
    case ["time", variables, generations, runs]:
        print(*own_time(int(variables), int(generations), int(runs)))
    case _:
        sys.exit(__doc__)
