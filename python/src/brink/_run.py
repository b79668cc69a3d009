"""A run from its first line to its result, however it ends."""

import contextlib
import datetime
import math
import sys
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

from ._errors import BrinkError, InputError, warn
from ._results import Result
from ._server import PROTOCOL, Server
from ._values import plain
from ._wording import in_keywords

Message = dict[str, Any]

_latest = threading.local()


class Model(Protocol):
    """What a run needs of the user's functions."""

    def begin(self, description: Message) -> None:
        """Hears of the outputs and of noise, before the first point."""

    def evaluate(self, variables: dict[str, Any], seed: int) -> dict[str, Any]:
        """Gives the outputs of a point."""

    def improved(self, best: Message) -> bool:
        """Hears of a new best point, and says whether to stop."""


def last_result() -> Result | None:
    """The result of this thread's latest run, also of one that an exception or Ctrl-C ended; None if it gave none."""
    return getattr(_latest, "result", None)


def forget_result() -> None:
    _latest.result = None


def run(problem: dict[str, str], model: Model | None, options: Mapping[str, Any]) -> Result:
    """Solves the problem that {"file": ...} or {"text": ...} gives."""
    given = {name: _option(name, value) for name, value in options.items() if value is not None}
    opening = {"protocol": PROTOCOL, **problem, "model": model is not None, "options": given}
    return _Run(model, given.get("workers", 1)).solve(opening)


def _option(name: str, value: Any) -> Any:
    value = value.total_seconds() if isinstance(value, datetime.timedelta) else plain(value)
    if isinstance(value, dict):
        return {key: _option(key, each) for key, each in value.items()}
    if isinstance(value, list):
        return [_option(name, each) for each in value]
    if not isinstance(value, (str, int, float)):
        raise InputError(f"'{name}' takes a number, True, False or text, not {value!r:.80}.")
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


class _Run:
    def __init__(self, model: Model | None, workers: object) -> None:
        self._model = model
        self._threads = ThreadPoolExecutor(workers, "brink") if isinstance(workers, int) and workers > 1 else None
        self._is_stopping = False
        self._raised: list[BaseException] = []
        self._ending: Message | None = None
        self._server = Server()

    def solve(self, opening: Message) -> Result:
        try:
            self._converse(opening)
        finally:
            result = self._result()
            _latest.result = result
            self._server.close(is_ending=self._ending is not None)
            if self._threads is not None:
                self._threads.shutdown(cancel_futures=True)

        if result is not None and not self._raised and "error" not in result:
            return result
        error = self._raised[0] if self._raised else self._reported_error()
        if result is not None and result.violation is not None:
            state = "" if result.feasible else " (not feasible)"
            error.add_note(f"brink.last_result() has the best point so far, with the objective {result.objective}{state}.")
        raise error

    def _result(self) -> Result | None:
        if self._ending is None or "result" not in self._ending:
            return None
        members = self._ending["result"]
        return Result(members, warnings=[in_keywords(warning) for warning in members["warnings"]])

    def _reported_error(self) -> BrinkError:
        ending = self._ending or {}
        kind = InputError if ending.get("bad_input") else BrinkError
        return kind(in_keywords(ending["result"]["error"] if "result" in ending else ending["message"]))

    def _converse(self, opening: Message) -> None:
        try:
            self._server.send(opening)
            self._listen()
        except BaseException as error:  # noqa: BLE001 (raised again once the result is in)
            self._abort(error)

            # A second Ctrl-C gets through, and then the process is killed.
            with contextlib.suppress(BrinkError):
                self._listen()

    def _listen(self) -> None:
        while self._ending is None:
            message = self._server.receive()
            if message["type"] in ("result", "error"):
                self._ending = message
            elif not self._raised:
                self._follow(message)

    def _follow(self, message: Message) -> None:
        kind = message["type"]
        if kind == "warning":
            warn(in_keywords(message["message"]))
        elif kind == "note":
            print(message["message"], file=sys.stderr)
        elif self._model is None or self._is_stopping:
            return
        elif kind == "point" and self._threads is None:
            self._answer(self._model, message)
        elif kind == "point" and self._threads is not None:
            self._threads.submit(self._answer, self._model, message)
        elif kind == "model":
            self._model.begin(message)
        elif kind == "best" and self._model.improved(message):
            self._stop()

    def _answer(self, model: Model, point: Message) -> None:
        try:
            outputs = model.evaluate(point["variables"], point["seed"])
        except BaseException as error:  # noqa: BLE001 (raised again once the result is in)
            self._abort(error)
        else:
            self._server.send({"id": point["id"], "outputs": outputs})

    def _abort(self, error: BaseException) -> None:
        self._raised.append(error)
        self._stop()

    def _stop(self) -> None:
        self._is_stopping = True
        self._server.stop()
