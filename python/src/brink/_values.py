"""Numbers as users give them and as JSON takes them. NumPy is used where it is installed, and never needed."""

import functools
import importlib
import inspect
import math
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any


@functools.cache
def _array_type() -> Callable[[list[Any]], Any]:
    try:
        array: Callable[[list[Any]], Any] = importlib.import_module("numpy").array
    except ImportError:
        return list
    return array


def as_array(values: list[Any]) -> Any:
    """A new NumPy array, or without NumPy a new list."""
    return _array_type()(values)


def flatten(value: Any) -> list[Any]:
    """The elements of an array of any shape, row by row. A single value is an array of one."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (float, str, bytes)) or not isinstance(value, Iterable):
        return [value]
    return [element for part in value for element in flatten(part)]


def numbers(value: Any, subject: str) -> list[float]:
    """The elements as floats."""
    try:
        return [float(element) for element in flatten(value)]
    except (TypeError, ValueError):
        raise TypeError(f"{subject} must be a real number or an array of them, not {value!r:.80}.") from None


def finite(values: list[float]) -> list[float | None]:
    """JSON has null for what is not finite."""
    return [value if math.isfinite(value) else None for value in values]


def plain(value: Any) -> Any:
    """An option or a part of a problem, in Python's own types."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [plain(each) for each in value]
    return value


def takes_seed(function: Callable[..., object], positional: int) -> bool:
    """Whether it has a parameter `seed` that this many positional arguments leave open."""
    open_ones = [each for i, each in enumerate(parameters(function)) if i >= positional or each.kind == each.KEYWORD_ONLY]
    return any(each.name == "seed" for each in open_ones)


def parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    """Empty for a compiled function that does not tell them."""
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []
