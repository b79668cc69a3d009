"""The epsilon-constraint method, which makes a front with SciPy's SLSQP."""

import numpy as np

from referee import Run, Vector
from with_scipy import descend

# Loose, since many points near the front are worth more than a few on it.
OPTIONS = {"maxiter": 30, "ftol": 1e-7}

# With that tolerance SLSQP may end a little outside a limit, so it aims this far inside.
MARGIN = 1e-6

# The share of descents that seek an end from a random point, which finds other pieces of the front.
RESTART_SHARE = 0.2


def slsqp_under_limits(run: Run) -> None:
    """Each objective alone, and then one at a time, with the others held to a place between two points of the front."""
    front: list[tuple[Vector, Vector]] = []
    turn = 0
    while True:
        objective = turn % run.cost_count
        if turn < run.cost_count or len(front) < 2 or run.random.random() < RESTART_SHARE:
            start, caps = run.random.random(run.size), np.full(run.cost_count, np.inf)
        else:
            one, other = (front[k] for k in run.random.choice(len(front), 2, replace=False))
            start, caps = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2
        point = _minimize(run, objective, caps, start)
        costs = run.values(point)[: run.cost_count]
        if np.all(run.limits(point) <= 0) and not any(np.all(known <= costs) for _, known in front):
            front = [*(each for each in front if not np.all(costs <= each[1])), (point, costs)]
        turn += 1


def _minimize(run: Run, objective: int, caps: Vector, start: Vector) -> Vector:
    capped = [k for k in range(run.cost_count) if k != objective and np.isfinite(caps[k])]

    def values(point: Vector) -> Vector:
        each = run.values(point)
        return np.concatenate([each[[objective]], each[capped] - caps[capped], each[run.cost_count :]])

    return descend(run, values, start, OPTIONS, MARGIN)
