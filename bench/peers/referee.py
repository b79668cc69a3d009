"""A run as a peer sees it. Every value comes from the benchmark's assembly, which is loaded into this process.

Brink.Bench/Contests/Referee.cs defines the coordinates and the values, counts the evaluations and scores the run.
"""

import ctypes
import json
import os
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

# From hostfxr.h and coreclr_delegates.h.
GET_FUNCTION_POINTER = 6
UNMANAGED_CALLERS_ONLY = ctypes.c_void_p(-1)

# Stands for a value that does not exist. It is finite, since some peers stall on NaN and on infinity.
WORST = 1e30


class RunOver(Exception):
    """The run is solved, or its budget is spent."""


class Run:
    """A problem to minimise in the unit cube. Its limits hold at or below 0."""

    def __init__(self, described: dict[str, Any], evaluate: Callable[[int, int], int]) -> None:
        def column(name: str) -> Vector:
            return np.array([float(dimension[name]) for dimension in described["dimensions"]])

        self.seed: int = described["seed"]
        self.random = np.random.default_rng(self.seed)
        self.lower, self.upper, self.start = column("lower"), column("upper"), column("start")
        self.origin, self.length = column("origin"), column("length")
        self.is_discrete, self.is_choice = column("is_discrete") == 1, column("is_choice") == 1
        self.size = len(self.start)
        self.has_start: bool = described["has_start"]
        self.is_pass_fail: bool = described["is_pass_fail"]
        self.cost_count: int = described["costs"]
        self.limit_count: int = described["limits"]
        self.batch_size: int = described["batch_size"]
        self.earlier = [(np.array(point), np.array(values)) for point, values in described["earlier"]]
        self.is_over = False

        self._evaluate = evaluate
        self._point = np.zeros(self.size)
        self._values = np.zeros(self.cost_count + self.limit_count + described["residuals"])
        self._addresses = (self._point.ctypes.data, self._values.ctypes.data)
        self._last = (b"", self._values)

    def starts(self) -> Iterator[Vector]:
        """The given start, and then random points. With verdicts it is always the given one, since few others pass."""
        if self.has_start:
            yield self.start.copy()
        while True:
            yield self.start.copy() if self.is_pass_fail else self.random.random(self.size)

    def next_seed(self) -> int:
        return int(self.random.integers(1, 2**31))

    def values(self, point: Vector) -> Vector:
        """The costs, the limits and the residuals. The last point's are kept, as peers ask for them one after another."""
        if self.is_over:
            raise RunOver
        self._point[:] = point
        key = self._point.tobytes()
        if key != self._last[0]:
            self.is_over = bool(self._evaluate(*self._addresses))
            self._last = (key, np.maximum(np.fmin(self._values, WORST), -WORST))
        return self._last[1]

    def cost(self, point: Vector) -> float:
        return float(self.values(point)[0])

    def limits(self, point: Vector) -> Vector:
        return self.values(point)[self.cost_count : self.cost_count + self.limit_count]

    def residuals(self, point: Vector) -> Vector:
        return self.values(point)[self.cost_count + self.limit_count :]


def missing_runs(host: str, assembly: str, request: dict[str, str | None]) -> Iterator[Run]:
    """Each run that is not stored yet. Asking for the next one stores the last."""
    bridge = _load_bridge(host, assembly)
    next_run = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_char_p)(bridge("Next"))
    evaluate = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(bridge("Evaluate"))
    while described := json.loads(next_run(json.dumps(request).encode())):
        if "error" in described:
            raise SystemExit(described["error"])
        yield Run(described, evaluate)


def _load_bridge(host: str, assembly: str) -> Callable[[str], int]:
    """Starts .NET in this process, and gives what finds the address of a method of PeerBridge."""

    def text(words: str) -> ctypes.c_char_p | ctypes.c_wchar_p:
        return ctypes.c_wchar_p(words) if os.name == "nt" else ctypes.c_char_p(os.fsencode(words))

    def address_from(function: Any, *arguments: Any) -> int:
        address = ctypes.c_void_p()
        if (status := function(*arguments, ctypes.byref(address))) != 0 or address.value is None:
            raise SystemExit(f"{host} could not load {assembly}: error {status & 0xFFFFFFFF:#x}.")
        return address.value

    library = ctypes.CDLL(host)
    context = address_from(library.hostfxr_initialize_for_dotnet_command_line, 1, ctypes.byref(text(assembly)), None)
    finder = address_from(library.hostfxr_get_runtime_delegate, ctypes.c_void_p(context), GET_FUNCTION_POINTER)
    find = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_void_p] * 6)(finder)
    bridge = text("Brink.Bench.PeerBridge, Brink.Bench")
    return lambda method: address_from(find, bridge, text(method), UNMANAGED_CALLERS_ONLY, None, None)
