"""SciPy's solvers, with restarts. Tolerances are tight, so that none stops short of a target."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from scipy import optimize

from referee import Run, Vector

# SciPy's own step for forward differences.
DIFFERENCE_STEP = float(np.sqrt(np.finfo(float).eps))
SLSQP_OPTIONS = {"maxiter": 1000, "ftol": 1e-14}
EVOLUTION_TOLERANCE = 1e-9
FIT_TOLERANCE = 1e-15
FIT_CALLS = 10_000

# SLSQP ends on a limit give or take rounding, but only a point inside counts. So it aims this far inside.
MARGIN = 1e-13


def slsqp(run: Run) -> None:
    for start in run.starts():
        descend(run, run.values, start, SLSQP_OPTIONS, MARGIN)


def differential_evolution(run: Run) -> None:
    limits = [optimize.NonlinearConstraint(run.limits, -np.inf, 0)] if run.limit_count else []
    while True:
        optimize.differential_evolution(
            run.cost,
            optimize.Bounds(np.zeros(run.size), np.ones(run.size)),
            constraints=limits,
            x0=run.start if run.has_start else None,
            tol=EVOLUTION_TOLERANCE,
            polish=False,
            rng=run.random,
        )


def trust_region_reflective(run: Run) -> None:
    _fit(run, "trf")


def levenberg_marquardt(run: Run) -> None:
    _fit(run, "lm")


def _fit(run: Run, method: Literal["trf", "lm"]) -> None:
    """In the problem's own units, since the steps of the differences are relative."""
    for start in run.starts():
        optimize.least_squares(
            lambda x: run.residuals((x - run.origin) / run.length),
            run.origin + start * run.length,
            method=method,
            ftol=FIT_TOLERANCE,
            xtol=FIT_TOLERANCE,
            gtol=FIT_TOLERANCE,
            max_nfev=FIT_CALLS,
        )


def descend(run: Run, values: Callable[[Vector], Vector], start: Vector, options: dict[str, float], margin: float) -> Vector:
    """One run of SLSQP on a cost and its limits. They share their finite differences."""
    # It does best if integers stay where they start, unless there is nothing else. Then they have whole steps.
    reals = {int(i): DIFFERENCE_STEP for i in np.flatnonzero(~run.is_discrete)}
    steps = reals or dict(enumerate(1 / run.length))
    known: dict[bytes, Vector] = {}

    def slopes(point: Vector) -> Vector:
        if (key := point.tobytes()) not in known:
            centre = values(point)
            known.clear()
            known[key] = np.zeros((len(centre), run.size))
            for i, step in steps.items():
                probe = point.copy()
                probe[i] += step if point[i] + step <= run.upper[i] else -step
                known[key][:, i] = (values(probe) - centre) / ((probe[i] - point[i]) or step)
        return known[key]

    # SLSQP fails on many problems unless their functions are scaled, so each is divided by its first slope.
    lengths = np.linalg.norm(slopes(start), axis=1)
    scales = np.where(lengths > 0, lengths, 1)
    limits = {
        "type": "ineq",
        "fun": lambda x: -values(x)[1:] / scales[1:] - margin,
        "jac": lambda x: -slopes(x)[1:] / scales[1:, np.newaxis],
    }
    result = optimize.minimize(
        lambda x: values(x)[0] / scales[0],
        start,
        jac=lambda x: slopes(x)[0] / scales[0],
        method="SLSQP",
        bounds=optimize.Bounds(run.lower, run.upper),
        constraints=[limits] if len(scales) > 1 else [],
        options=options,
    )
    return np.asarray(result.x)
