"""SciPy's forms of a start, bounds and integrality, as a problem's variables."""

import math
from typing import Any

from ._errors import InputError
from ._values import flatten, numbers


def variables(x0: Any, bounds: Any, integrality: Any, initial_step: Any) -> dict[str, dict[str, Any]]:
    """Named x_0, x_1 and so on. As in SciPy, a start outside the bounds is moved onto them."""
    start = None if x0 is None else numbers(x0, "x0")
    lower, upper = _sides(bounds)
    if start is None and bounds is None:
        raise InputError("Give x0, bounds or both.")
    if start is not None and not (start and all(map(math.isfinite, start))):
        raise InputError("x0 must hold at least one number, and only finite ones.")

    size = max(len(lower), len(upper)) if start is None else len(start)
    columns = zip(
        [None] * size if start is None else start,
        limits(lower, -math.inf, size, "bounds"),
        limits(upper, math.inf, size, "bounds"),
        broadcast(integrality, size, "integrality"),
        broadcast(initial_step, size, "initial_step"),
        strict=True,
    )
    return {f"x_{i}": _variable(i, *column) for i, column in enumerate(columns)}


def broadcast(value: Any, size: int, subject: str) -> list[Any]:
    """One value stands for all."""
    values = flatten(value)
    if len(values) not in (1, size):
        raise InputError(f"{subject} has {len(values)} values, where 1 or {size} are needed.")
    return values * size if len(values) == 1 else values


def limits(value: Any, absent: float, size: int, subject: str) -> list[float]:
    """Lower or upper limits, where None is none."""
    values = numbers([absent if each is None else each for each in broadcast(value, size, subject)], subject)
    if any(math.isnan(each) or each == -absent for each in values):
        raise InputError(f"{subject} has a limit that no number meets. For no limit write None, or {absent}.")
    return values


def _sides(bounds: Any) -> tuple[list[Any], list[Any]]:
    if bounds is None:
        return [None], [None]
    if hasattr(bounds, "lb"):
        return flatten(bounds.lb), flatten(bounds.ub)
    pairs = [flatten(pair) for pair in bounds]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("bounds must be a Bounds, or a (min, max) pair for each variable.")
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def _variable(index: int, start: float | None, low: float, high: float, is_integer: Any, step: Any) -> dict[str, Any]:
    if is_integer:
        low = float(math.ceil(low)) if math.isfinite(low) else low
        high = float(math.floor(high)) if math.isfinite(high) else high
        start = None if start is None else float(round(start))
    if low > high:
        raise InputError(f"No {'integer' if is_integer else 'number'} lies within the bounds of x[{index}].")
    return {
        "min": low if math.isfinite(low) else None,
        "max": high if math.isfinite(high) else None,
        "start": None if start is None else min(max(start, low), high),
        "integer": True if is_integer else None,
        "initial_step": step,
    }
