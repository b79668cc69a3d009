"""pymoo's NSGA-II with its default operators. A population of 100 is its default, and 20 suits small budgets."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.optimize import minimize

from referee import Run, Vector


def nsga2_of_100(run: Run) -> None:
    _nsga2(run, population=100)


def nsga2_of_20(run: Run) -> None:
    _nsga2(run, population=20)


def _nsga2(run: Run, population: int) -> None:
    class Refereed(Problem):  # type: ignore[misc]
        def _evaluate(self, points: Vector, out: dict[str, Vector], *_: Any, **__: Any) -> None:
            values = np.array([run.values(point) for point in points])
            out["F"] = values[:, : run.cost_count]
            if run.limit_count:
                out["G"] = values[:, run.cost_count :]

    problem = Refereed(n_var=run.size, n_obj=run.cost_count, n_ieq_constr=run.limit_count, xl=0.0, xu=1.0)
    while True:
        minimize(problem, NSGA2(pop_size=population), NoTermination(), seed=run.next_seed())
