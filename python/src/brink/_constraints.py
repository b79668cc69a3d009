"""SciPy's forms of constraints, as a problem's rules and the functions that give their outputs."""

import contextlib
import json
import math
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._bounds import broadcast, limits
from ._errors import InputError
from ._values import as_array, finite, flatten, numbers, takes_seed


@dataclass
class Function:
    """One of the user's functions, which gives one output."""

    output: str
    subject: str
    call: Callable[..., Any]
    args: tuple[Any, ...]
    size: int = 1
    is_seeded: bool = False

    # Its values at the one point at which it was called to find its size, so that it is not called there again.
    known: tuple[list[float], list[float]] | None = None

    def use_seeds(self) -> None:
        self.is_seeded = takes_seed(self.call, positional=1 + len(self.args))

    def values(self, x: list[float], seed: int) -> list[float]:
        returned = self.call(as_array(x), *self.args, **({"seed": seed} if self.is_seeded else {}))
        return numbers(returned, f"What {self.subject} returns")

    def answer(self, x: list[float], seed: int) -> list[float | None] | None:
        known = self.known
        if known is not None and known[0] == x:
            self.known = None
            values = known[1]
        else:
            values = self.values(x, seed)
        if len(values) == 1 and not math.isfinite(values[0]):
            return None
        if len(values) != self.size:
            raise InputError(f"{self.subject} gave {len(values)} values at {x}, but must give {self.size} at every point.")
        return finite(values)


class Constraints:
    """Linear constraints become formulas, which cost no evaluation. Each other one is an output, c_0, c_1 and so on."""

    def __init__(self, given: Any, start: list[float], run: Any, is_noisy: bool) -> None:
        self.functions: list[Function] = []
        self.rules: dict[str, Any] = {}
        self._start = start
        self._is_noisy = is_noisy
        self._stored_sizes = _stored_sizes(run)
        is_single = isinstance(given, Mapping) or hasattr(given, "lb")
        for index, constraint in enumerate([given] if is_single else () if given is None else given):
            self._add(index, constraint)

    def _add(self, index: int, constraint: Any) -> None:
        subject = f"constraints[{index}]"
        if isinstance(constraint, Mapping):
            kind = str(constraint.get("type")).lower()
            if kind not in ("eq", "ineq") or not callable(constraint.get("fun")):
                raise InputError(f"{subject} needs a 'type' of 'eq' or 'ineq', and a function as 'fun'.")
            terms = self._output(index, constraint["fun"], tuple(constraint.get("args", ())), size=1)
            self._limit(index, terms, 0, 0 if kind == "eq" else None, is_hard=False)
        elif not hasattr(constraint, "lb"):
            raise InputError(f"{subject} must be a dictionary, a LinearConstraint or a NonlinearConstraint.")
        elif hasattr(constraint, "fun"):
            if any(flatten(constraint.keep_feasible)):
                raise InputError(
                    f"{subject}: keep_feasible works for bounds and a LinearConstraint, but not for a NonlinearConstraint. "
                    "Return NaN from the objective where it cannot be evaluated."
                )
            size = max(len(flatten(constraint.lb)), len(flatten(constraint.ub)))
            self._limit(index, self._output(index, constraint.fun, (), size), constraint.lb, constraint.ub, is_hard=False)
        else:
            # Bounds are a linear constraint with the identity matrix.
            terms = self._linear(subject, constraint.A) if hasattr(constraint, "A") else self._identity()
            self._limit(index, terms, constraint.lb, constraint.ub, constraint.keep_feasible)

    def _output(self, index: int, call: Callable[..., Any], args: tuple[Any, ...], size: int) -> list[str]:
        same = (each for each in self.functions if each.call == call and list(map(id, each.args)) == list(map(id, args)))
        function = next(same, None)
        if function is None:
            function = Function(f"c_{index}", f"constraints[{index}]", call, args)
            function.size = size if size > 1 else self._stored_sizes.get(function.output) or self._measure(function)
            self.functions.append(function)
        return [f"{function.output}[{row + 1}]" for row in range(function.size)]

    def _measure(self, function: Function) -> int:
        if self._is_noisy:
            function.use_seeds()
        values = function.values(self._start, seed=1)
        function.known = None if function.is_seeded else (self._start, values)
        return len(values)

    def _identity(self) -> list[str]:
        return [f"x_{i}" for i in range(len(self._start))]

    def _linear(self, subject: str, matrix: Any) -> list[str]:
        rows = [numbers(row, subject) for row in (matrix.toarray() if hasattr(matrix, "toarray") else matrix)]
        if any(len(row) != len(self._start) or not all(map(math.isfinite, row)) for row in rows):
            raise InputError(f"{subject}: each row of A needs {len(self._start)} finite numbers, one for each variable.")
        return [" + ".join(f"{a!r} * x_{i}" for i, a in enumerate(row) if a).replace("+ -", "- ") or "0" for row in rows]

    def _limit(self, index: int, terms: Sequence[str], lower: Any, upper: Any, is_hard: Any) -> None:
        subject = f"constraints[{index}]"
        rows = zip(
            terms,
            limits(lower, -math.inf, len(terms), subject),
            limits(upper, math.inf, len(terms), subject),
            broadcast(is_hard, len(terms), subject),
            strict=True,
        )
        for row, (term, low, high, hard) in enumerate(rows):
            if low > high:
                raise InputError(f"{subject} has a lower limit above its upper one.")
            rule = _rule(term, low, high)
            if rule is not None:
                name = f"constraint_{index}" if len(terms) == 1 else f"constraint_{index}_{row}"
                self.rules[name] = {"rule": rule, "hard": True} if hard else rule


def _rule(term: str, low: float, high: float) -> str | None:
    if low == high:
        return f"{term} == {low!r}"
    if math.isfinite(low):
        return f"{low!r} <= {term} <= {high!r}" if math.isfinite(high) else f"{term} >= {low!r}"
    return f"{term} <= {high!r}" if math.isfinite(high) else None


def _stored_sizes(run: Any) -> dict[str, int]:
    """The outputs' sizes in a run file, so that resuming calls nothing again. Brink itself reports any fault of the file."""
    if run is None:
        return {}
    try:
        with contextlib.closing(sqlite3.connect(Path(run).resolve().as_uri() + "?mode=ro", uri=True)) as file:
            problem = json.loads(file.execute("SELECT problem FROM run").fetchone()[0])
            return {output["name"]: output.get("size", 1) for output in problem["outputs"]}
    except (sqlite3.Error, LookupError, TypeError, ValueError):
        return {}
