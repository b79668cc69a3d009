"""Measures what one exchange with `brink serve` adds to an evaluation: python python/bench.py

Random search costs next to nothing, and so does the model, so the time between two calls is that of the exchange.
"""

import itertools
import statistics
import time
from collections.abc import Callable, Sequence

import brink

EVALUATIONS = 20_000


def measure(name: str, size: int, constraints: Sequence[dict[str, object]] = (), solver: str = "random") -> None:
    calls: list[float] = []

    def fun(x: Sequence[float]) -> float:
        calls.append(time.perf_counter())
        return x[0]

    begun = time.perf_counter()
    brink.minimize(fun, bounds=[(-1, 1)] * size, constraints=constraints, solver=solver, max_evals=EVALUATIONS, seed=1)
    gaps = [1e3 * (later - earlier) for earlier, later in itertools.pairwise(calls)]
    print(
        f"{name:<32} mean {statistics.fmean(gaps):.3f} ms, median {statistics.median(gaps):.3f} ms, "
        f"first call after {calls[0] - begun:.2f} s"
    )


def first(count: int) -> Callable[[Sequence[float]], Sequence[float]]:
    return lambda x: x[:count]


if __name__ == "__main__":
    measure("4 variables", 4)
    measure("10 variables, 10 constraints", 10, [{"type": "ineq", "fun": first(10)}])
    measure("100 variables", 100)
