"""SciPy's interface."""

import importlib
import math
from collections.abc import Callable
from typing import Any

from . import _bounds, _toml
from ._constraints import Constraints, Function
from ._errors import warn
from ._results import OptimizeResult, Result
from ._run import Message, forget_result, run
from ._values import as_array, parameters

# SciPy's names for options that Brink has. Of two that mean the same, the first wins.
_ALIASES = {
    "maxfev": "max_evals",
    "maxfun": "max_evals",
    "maxiter": "max_evals",
    "f_target": "target",
    "catol": "equality_tolerance",
    "feasibility_tol": "equality_tolerance",
    "tol": "equality_tolerance",
    "rhobeg": "initial_step",
    "initial_tr_radius": "initial_step",
}
_UNUSED = ("adaptive", "eps", "fatol", "final_tr_radius", "finite_diff_rel_step", "ftol", "gtol", "iprint", "xatol", "xtol")

# As in SciPy, 0 is a normal end and 99 a stop by the callback.
_STATUS = {"converged": 0, "target": 0, "exhausted": 0, "budget": 1, "flat": 3, "stalled": 3, "diverging": 4, "cancelled": 99}
_NOT_FEASIBLE = 2


def minimize(
    fun: Callable[..., Any],
    x0: Any = None,
    args: Any = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    integrality: Any = None,
    callback: Callable[..., object] | None = None,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    options: dict[str, Any] | None = None,
    **settings: Any,
) -> OptimizeResult:
    """Minimises fun(x, *args), with the arguments of `scipy.optimize.minimize`.

    Args:
        fun: The objective. NaN or an infinity fails the point, and the search goes on around it.
        x0: The start, which may be None where there are bounds.
        args: Further arguments of fun.
        bounds: A Bounds, or a (min, max) pair for each variable with None for no bound.
        constraints: Dictionaries, LinearConstraint and NonlinearConstraint, singly or in a list.
        integrality: For each variable, whether it takes only whole numbers.
        callback: Hears of each new best point, as callback(x) or callback(intermediate_result). StopIteration ends the run.
        jac: Derivatives are not used, and nor are hess and hessp. True says that fun returns (value, gradient).
        options: The same as settings.
        **settings: The options of `brink solve` with _ for -, such as max_evals, seed, noisy and run; also
            equality_tolerance, initial_step and disp, and SciPy's names such as maxfev and tol.

    Raises:
        InputError: The problem or an option cannot be used.
        BrinkError: The run could not go on. After this or any other exception, `last_result()` has the best point.
    """
    forget_result()
    settings = _renamed({**(options or {}), **settings})
    is_shown = settings.pop("disp", False)
    variables = _bounds.variables(x0, bounds, integrality, settings.pop("initial_step", None))
    rules = Constraints(constraints, list(map(_inside, variables.values())), settings.get("run"), bool(settings.get("noisy")))
    value = (lambda *given: fun(*given)[0]) if jac is True else fun
    objective = Function("fun", "fun", value, args if isinstance(args, tuple) else (args,))
    functions = [objective, *(each for each in rules.functions if each.size > 0)]
    problem = {
        "minimize": "fun",
        "equality_tolerance": settings.pop("equality_tolerance", None),
        "variables": variables,
        "constraints": rules.rules,
        "experiment": {"outputs": {"fun": {}} | {each.output: {"size": each.size} for each in functions[1:]}, "noisy": False},
    }
    model = _VectorModel(functions, callback)
    result = _as_scipy(run({"text": _toml.dumps(problem)}, model, settings), model.improvements)
    if is_shown:
        print(result)
    return result


def scipy_method(fun: Callable[..., Any], x0: Any, args: Any = (), **arguments: Any) -> Any:
    """Brink as a method of `scipy.optimize.minimize`. Its options are the settings of `minimize`, and integrality."""
    return importlib.import_module("._scipy", __package__).ScipyResult(minimize(fun, x0, args, **arguments))


class _VectorModel:
    def __init__(self, functions: list[Function], callback: Callable[..., object] | None) -> None:
        self.improvements = 0
        self._functions = functions
        self._callback = callback
        self._wants_result = callback is not None and [each.name for each in parameters(callback)] == ["intermediate_result"]

    def begin(self, description: Message) -> None:
        for function in self._functions if description["noisy"] else ():
            function.use_seeds()

    def evaluate(self, variables: dict[str, Any], seed: int) -> dict[str, Any]:
        x = list(map(float, variables.values()))
        return {function.output: function.answer(x, seed) for function in self._functions}

    def improved(self, best: Message) -> bool:
        self.improvements += 1
        if self._callback is None:
            return False
        x = _vector(best["variables"])
        try:
            if self._wants_result:
                value = (best["outputs"]["fun"] or [math.nan])[0]
                state = OptimizeResult(x=x, fun=value, nit=self.improvements, nfev=best["id"])
                self._callback(intermediate_result=state)
            else:
                self._callback(x)
        except StopIteration:
            return True
        return False


def _renamed(settings: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in settings.items() if value is not None}
    for alias, name in _ALIASES.items():
        if alias in given:
            given.setdefault(name, given.pop(alias))
    unused = [name for name in _UNUSED if given.pop(name, None) is not None]
    if unused:
        warn(f"Brink has no use for these options, and ignores them: {', '.join(unused)}.")
    return given


def _inside(variable: dict[str, Any]) -> float:
    """The start, or without one a value that the variable may take."""
    known = [variable["start"]] if variable["start"] is not None else [variable["min"], variable["max"]]
    known = [value for value in known if value is not None]
    middle: float = sum(value / len(known) for value in known)
    return float(round(middle) if variable["integer"] else middle)


def _vector(variables: dict[str, Any]) -> Any:
    return as_array([math.nan if value is None else float(value) for value in variables.values()])


def _as_scipy(result: Result, improvements: int) -> OptimizeResult:
    violations = [constraint["violation"] for constraint in result.constraints.values()]
    is_judged = result.feasible or result.status == "cancelled"
    return OptimizeResult(
        message=result.message,
        success=result.success,
        status=_STATUS.get(result.status, 0) if is_judged else _NOT_FEASIBLE,
        fun=result.fun,
        x=_vector(result.variables),
        nit=improvements,
        nfev=result.nfev,
        maxcv=max((math.inf if each is None else float(each) for each in violations), default=0.0),
        brink=result,
    )
