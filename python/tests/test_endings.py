"""However a run ends, its best point is kept and its process is gone."""

import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

import brink

# Runs until its twentieth evaluation, at which it says so and sleeps.
SLEEPER = """
import os, signal, time, brink
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
values = []
def fun(x):
    if len(values) == 19:
        {before}
        print("asleep", flush=True)
        time.sleep(600)
    values.append(sum((v - 1) ** 2 for v in x))
    return values[-1]
try:
    brink.minimize(fun, [4, 4], run="run.brink", solver="random")
except KeyboardInterrupt:
    print(brink.last_result().objective == min(values), brink.last_result().status)
"""


def start_sleeper(before="pass"):
    script = SLEEPER.format(before=before)
    python = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, start_new_session=True)
    assert python.stdout.readline() == "asleep\n"
    return python


def stored():
    with closing(sqlite3.connect("run.brink")) as run:
        return run.execute("SELECT count(*) FROM evaluations").fetchone()[0], run.execute("PRAGMA integrity_check").fetchone()[0]


@pytest.mark.parametrize("workers", [1, 3])
def test_an_exception_reaches_the_caller_and_the_best_point_is_kept(workers):
    values = []

    def fun(x):
        if len(values) >= 20:
            raise ZeroDivisionError("in the model")
        values.append(x[0] ** 2)
        return x[0] ** 2

    with pytest.raises(ZeroDivisionError, match="in the model") as raised:
        brink.minimize(fun, bounds=[(-5, 5)], solver="random", workers=workers)

    # Another worker's answer may come after the request to stop.
    assert brink.last_result().objective in sorted(values)[:workers]
    assert "brink.last_result()" in raised.value.__notes__[0]


def test_ctrl_c_keeps_the_best_point():
    with start_sleeper() as python:
        os.killpg(python.pid, signal.SIGINT)

        assert python.stdout.read() == "True cancelled\n"
    assert stored() == (19, "ok")


@pytest.mark.parametrize("before", ["pass", "os.fork() or time.sleep(600)"], ids=["alone", "with a fork that holds the pipes"])
def test_brink_ends_with_its_run_file_whole_when_python_is_killed(before):
    with start_sleeper(before) as python:
        try:
            python.kill()
            python.wait()

            # Closing the run file is the last thing that brink does.
            deadline = time.monotonic() + 120
            while Path("run.brink-wal").exists():
                assert time.monotonic() < deadline
                time.sleep(0.02)
        finally:
            if before != "pass":
                os.killpg(python.pid, signal.SIGKILL)
    assert stored() == (19, "ok")


def test_a_time_limit_ends_a_run_whose_model_is_busy():
    result = brink.minimize(lambda x: time.sleep(0.05) or x[0], bounds=[(0, 1)], solver="random", max_time=0.3)

    assert result.brink.status == "budget"


def test_prints_do_not_disturb_the_protocol_and_numpy_is_not_needed():
    script = """
import os, sys
sys.modules["numpy"] = None
import brink
def fun(x):
    print('{"stop":true}', flush=True)
    os.write(1, b"noise\\n")
    return (x[0] - 1) ** 2
result = brink.minimize(fun, [3], constraints={"type": "ineq", "fun": lambda x: [x[0] - 2, x[0]]}, max_evals=40)
print(type(result.x).__name__, round(result.x[0], 5))
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout

    assert printed.endswith("noise\nlist 2.0\n")


def test_a_missing_or_broken_command_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(brink.BrinkError, match="not on the PATH"):
        brink.solve("g06")

    Path("brink").write_text("#!/bin/sh\necho \"error: There is no command 'serve'.\" >&2\nexit 2\n")
    Path("brink").chmod(0o755)
    with pytest.raises(brink.BrinkError, match=r"exit code 2.*needs Brink 0\.2\.0"):
        brink.solve("g06")
    assert brink.last_result() is None
