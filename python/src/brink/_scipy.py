"""Imported only by `scipy_method`, since the package does not need SciPy."""

import scipy.optimize  # type: ignore[import-untyped]

from ._results import OptimizeResult


class ScipyResult(scipy.optimize.OptimizeResult):  # type: ignore[misc]
    """SciPy's result, printed as Brink's. SciPy would print every member of `brink`, and fail at an empty one."""

    def __repr__(self) -> str:
        return repr(OptimizeResult(self))
