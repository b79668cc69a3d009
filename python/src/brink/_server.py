"""One process of `brink serve`, and its lines."""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
import threading
from typing import IO, Any, cast

from ._errors import BrinkError

PROTOCOL = 1

# The line feed ends any answer that Ctrl-C has cut short.
_STOP = b'\n{"stop":true}\n'
_SECONDS_TO_EXIT = 10


class Server:
    """Has pipes of its own, so that nothing the model prints or reads can disturb it."""

    def __init__(self) -> None:
        program = shutil.which("brink")
        if program is None:
            raise BrinkError(
                "The brink command is not on the PATH. Install it as Brink's README says, and add its folder, "
                "usually ~/.dotnet/tools, to the PATH of this Python process."
            )

        # In a group of its own, it does not hear the Ctrl-C that is meant for Python, which may choose to go on.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        self._lock = threading.Lock()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [program, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as error:
            self._errors.close()
            raise BrinkError(f"{program} could not be started: {error}") from None
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)

    def send(self, message: dict[str, Any]) -> None:
        """May be called from any thread."""
        self._write(json.dumps(message, separators=(",", ":"), allow_nan=False).encode() + b"\n")

    def stop(self) -> None:
        """Asks for the result so far."""
        self._write(_STOP)

    def receive(self) -> dict[str, Any]:
        """The next message. It passes over other lines, such as the rest of one whose reading was interrupted."""
        for line in self._output:
            if line.startswith(b'{"type":') and line.endswith(b"\n"):
                message: dict[str, Any] = json.loads(line)
                return message
        code = self._process.wait()
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip()
        hint = " This package needs Brink 0.2.0 or later." if "no command 'serve'" in said else ""
        raise BrinkError(f"brink ended with exit code {code}, and gave no result.{hint}\n{said}".strip())

    def close(self, *, is_ending: bool) -> None:
        """Leaves no process. To a run file, a kill costs at most the last quarter of a second."""
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_EXIT if is_ending else 0)
        finally:
            self._process.kill()
            self._process.wait()
            for stream in (self._input, self._output, self._errors):
                with contextlib.suppress(OSError):
                    stream.close()

    def _write(self, data: bytes) -> None:
        # A run may end while a point is being evaluated. What it said last is then still to be read.
        with self._lock:
            if not self._input.closed:
                with contextlib.suppress(OSError):
                    self._input.write(data)
                    self._input.flush()
