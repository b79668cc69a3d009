"""What a run found."""

import math
from typing import TYPE_CHECKING, Any

_REASONS = {
    "target": "A feasible point reached the target.",
    "converged": "The solver expects no further progress.",
    "exhausted": "Every point was tried.",
    "budget": "The limit on evaluations, time or generations was reached.",
    "flat": "Nothing changes near the start, and no better point was found.",
    "stalled": "Nearly every new point was rejected, or was known already.",
    "cancelled": "The run was interrupted.",
    "diverging": "The objective kept improving as a variable without a bound ran off.",
    "failed": "The run could not go on.",
}
_UNFINISHED = ("cancelled", "diverging", "failed")
_LONGEST_SHOWN = 200


class _Members(dict[str, Any]):
    """A dictionary whose entries also read as attributes, as in SciPy's results."""

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            try:
                return self[name]
            except KeyError:
                raise AttributeError(f"The result has no '{name}', only {', '.join(self)}.") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        return "\n".join(f"{name:>{width}}: {_shown(name, value)}" for name, value in self.items())


class Result(_Members):
    """The JSON of `brink solve`. Members such as `front` and `noise` are there only where they apply."""

    status: str
    feasible: bool
    objective: float | None
    objectives: dict[str, float | None]
    violation: float | None
    variables: dict[str, Any]
    outputs: dict[str, Any]
    constraints: dict[str, dict[str, Any]]
    front: list[dict[str, Any]]
    noise: dict[str, Any]
    standard_errors: dict[str, Any]
    influence: dict[str, Any] | None
    conflict: list[str]
    outlook: dict[str, Any]
    other_optima: list[dict[str, Any]]
    choices: list[dict[str, Any]]
    let: dict[str, Any]
    warnings: list[str]
    evaluations: int
    failed: int
    rejected: int
    reused: int
    first_failure: str | None
    solver: str
    seed: int
    run: str | None

    @property
    def success(self) -> bool:
        """Whether the point is feasible, and the run was not interrupted and did not fail or diverge."""
        return self.feasible and self.status not in _UNFINISHED

    @property
    def fun(self) -> float:
        """The objective, or NaN if there is none."""
        return math.nan if self.objective is None else float(self.objective)

    @property
    def nfev(self) -> int:
        """The evaluations, with those of earlier sessions of a run file."""
        return self.evaluations

    @property
    def message(self) -> str:
        """Why the run stopped, and what to know before trusting the point."""
        sentences = [_REASONS.get(self.status, self.status), *self.warnings]
        if self.evaluations > 0 and self.failed == self.evaluations:
            sentences.insert(0, f"Every evaluation failed: {self.first_failure}.")
        elif not self.feasible:
            sentences.insert(0, f"No feasible point was {'confirmed' if 'noise' in self else 'found'}.")
        return " ".join(sentences)


class OptimizeResult(_Members):
    """A result under SciPy's names. `brink` has all that Brink reports."""

    message: str
    success: bool
    status: int
    fun: float
    x: Any
    nit: int
    nfev: int
    maxcv: float
    brink: Result


def _shown(name: str, value: object) -> str:
    if isinstance(value, Result):
        return f"<{value.status}, seed {value.seed}>"
    text = str(value)
    return text if len(text) <= _LONGEST_SHOWN or name in ("message", "warnings") else text[:_LONGEST_SHOWN] + " ..."
