"""Problem files whose model is a Python function."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

from . import _toml
from ._errors import warn
from ._results import Result
from ._run import Message, forget_result, run
from ._values import as_array, finite, flatten, numbers, takes_seed


def solve(
    problem: str | os.PathLike[str] | Mapping[str, Any], model: Callable[..., object] | None = None, **options: Any
) -> Result:
    """Finds the best feasible point of a problem, or its front.

    Args:
        problem: A problem file's path, a built-in problem's name, a file's text, or its sections as a dictionary.
        model: Stands in for the problem's [experiment] or [simulator]. It takes the variables by name, and returns a
            dictionary of the outputs. NaN fails the point, and so does {"error": "why"}.
        **options: Those of `brink solve`, with _ for -: max_evals, seed, workers, noisy, report, set and so on.
            A `run` file that exists is resumed.

    Raises:
        InputError: The problem or an option cannot be used.
        BrinkError: The run could not go on. After this or any other exception, `last_result()` has the best point.
    """
    forget_result()
    if isinstance(problem, Mapping):
        source = {"text": _toml.dumps(problem)}
    elif isinstance(problem, str) and "\n" in problem:
        source = {"text": problem}
    else:
        source = {"file": os.fspath(problem)}

    named = None if model is None else _NamedModel(model)
    result = run(source, named, options)
    if named is not None and not result.outputs:
        warn("The model was not called, since the problem has no outputs. Declare them under [experiment].")
    return result


class _NamedModel:
    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        self._outputs: list[str] = []
        self._seed_name: str | None = None

    def begin(self, description: Message) -> None:
        self._outputs = [output["name"] for output in description["outputs"]]
        wants_seed = description["noisy"] and takes_seed(self._function, positional=0)
        self._seed_name = description["seed_name"] or ("seed" if wants_seed else None)

    def evaluate(self, variables: dict[str, Any], seed: int) -> dict[str, Any]:
        arguments = {name: _argument(value) for name, value in variables.items()}
        if self._seed_name is not None:
            arguments.setdefault(self._seed_name, seed)
        returned = self._function(**arguments)
        if not hasattr(returned, "items"):
            if len(self._outputs) > 1 or returned is None:
                raise TypeError(f"The model must return a dictionary with {', '.join(self._outputs)}, not {returned!r:.80}.")
            returned = {self._outputs[0]: returned}

        # Of any other entry Brink needs only the name, with which it points out a misspelling.
        return {str(name): self._written(name, value) for name, value in returned.items()}

    def improved(self, best: Message) -> bool:
        return False

    def _written(self, name: str, value: Any) -> Any:
        if name == "error" and value and (isinstance(value, str) or name not in self._outputs):
            return str(value)
        if name not in self._outputs:
            return None
        values = finite(numbers([math.nan if each is None else each for each in flatten(value)], f"The output '{name}'"))
        return values[0] if len(values) == 1 else values


def _argument(value: Any) -> Any:
    is_numbers = isinstance(value, list) and not isinstance(flatten(value[0])[0], str)
    return as_array(value) if is_numbers else value
