"""NLopt's solvers, with restarts."""

import contextlib

import nlopt
import numpy as np

from referee import Run, RunOver, Vector

FIRST_STEP = 0.25
LAST_STEP = 1e-10

# COBYLA ends on a limit give or take rounding, but only a point inside counts. So it aims this far inside.
MARGIN = 1e-10


def cobyla(run: Run) -> None:
    for start in run.starts():
        search = _search(run, nlopt.LN_COBYLA, MARGIN)
        search.set_initial_step(FIRST_STEP)
        search.set_xtol_abs(LAST_STEP)
        _optimize(run, search, start)


def isres(run: Run) -> None:
    for start in run.starts():
        _optimize(run, _search(run, nlopt.GN_ISRES, margin=0), start)


def _search(run: Run, algorithm: int, margin: float) -> nlopt.opt:
    def limits(result: Vector, point: Vector, _gradient: Vector) -> None:
        result[:] = 0 if run.is_over else run.limits(point) + margin

    nlopt.srand(run.next_seed())
    search = nlopt.opt(algorithm, run.size)
    search.set_lower_bounds(run.lower)
    search.set_upper_bounds(run.upper)
    search.set_min_objective(lambda point, _gradient: run.cost(point))
    if run.limit_count:
        search.add_inequality_mconstraint(limits, np.zeros(run.limit_count))
    return search


def _optimize(run: Run, search: nlopt.opt, start: Vector) -> None:
    with contextlib.suppress(nlopt.RoundoffLimited):
        search.optimize(start)
    if run.is_over:
        raise RunOver
