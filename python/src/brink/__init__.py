"""Constrained black-box optimisation of Python functions, by the brink command on the PATH."""

from ._errors import BrinkError, BrinkWarning, InputError
from ._minimize import minimize, scipy_method
from ._results import OptimizeResult, Result
from ._run import last_result
from ._solve import solve

__all__ = [
    "BrinkError",
    "BrinkWarning",
    "InputError",
    "OptimizeResult",
    "Result",
    "last_result",
    "minimize",
    "scipy_method",
    "solve",
]
