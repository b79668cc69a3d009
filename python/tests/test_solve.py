"""Problem files with a Python model."""

import math
import threading
from pathlib import Path

import numpy as np
import pytest

import brink

BEAM = """
minimize = "mass"
[variables]
depth = { size = 2, min = 1, max = 10 }
material = { choices = ["stål", "oak"] }
[let]
limit = 1
[constraints]
strong = "stress <= limit"
stands = "stable"
[simulator]
command = ["no-such-program"]
outputs = { mass = {}, stress = { size = 2 }, stable = {} }
"""
BOWL = {"minimize": "f", "variables": {"x": [-3, 3], "y": [-3, 3]}, "experiment": {"outputs": ["f"], "noisy": False}}


def beam(depth, material):
    density, strength = {"stål": (8, 4), "oak": (1, 1)}[material]
    return {"mass": density * depth.sum(), "stress": np.array([4, 9]) / depth**2 / strength, "stable": depth[0] > 0, "log": print}


def bowl(x, y):
    return (x - 1) ** 2 + (y + 1) ** 2


def test_a_model_replaces_a_simulator_and_gets_choices_and_arrays():
    Path("beam.toml").write_text(BEAM, "utf-8")

    result = brink.solve(Path("beam.toml"), beam, set={"limit": 0.25}, report="beam.html", max_evals=150, seed=np.int64(1))

    assert result.success
    assert result.variables == {"depth": pytest.approx([4, 6], abs=1e-3), "material": "oak"}
    assert result["objective"] == result.fun == pytest.approx(10, abs=1e-3)
    assert "oak" in Path("beam.html").read_text("utf-8")
    assert result is brink.last_result()


def test_several_objectives_give_a_front():
    problem = {
        "objectives": {"left": {"minimize": "a"}, "right": {"minimize": "b"}},
        "variables": {"x": [-1, 2]},
        "experiment": {"outputs": ["a", "b"], "noisy": False},
    }

    result = brink.solve(problem, lambda x: {"a": x**2, "b": (x - 1) ** 2}, max_evals=100, seed=1, front="front.csv")

    assert len(result.front) == len(Path("front.csv").read_text().splitlines()) - 1 > 10
    assert all(point["objectives"]["left"] == point["variables"]["x"] ** 2 for point in result.front)


def test_a_seeded_model_repeats_its_run_with_any_workers():
    def model(x, y, seed):
        return bowl(x, y) + np.random.default_rng(seed).normal(0, 0.1)

    problem = BOWL | {"experiment": {"outputs": ["f"]}}
    alone, together = (brink.solve(problem, model, max_evals=100, seed=1, workers=workers) for workers in (1, 3))

    assert alone == together
    assert alone.noise["replicates"] > 5


def test_a_batch_is_evaluated_at_once():
    all_four = threading.Barrier(4, timeout=60)

    def model(x, y):
        all_four.wait()
        return bowl(x, y)

    assert brink.solve(BOWL, model, solver="random", workers=4, batch=4, max_evals=12).evaluations == 12


def test_a_model_can_say_why_a_point_failed():
    result = brink.solve(BOWL, lambda x, y: {"error": "no mesh"} if x < 0 else {"f": bowl(x, y)}, solver="random", max_evals=50)

    assert result.first_failure == "no mesh"


def test_nan_beside_a_false_verdict_fails_no_point():
    result = brink.solve(BEAM, lambda **_: {"mass": math.nan, "stress": None, "stable": False}, max_evals=5)

    assert (result.feasible, result.failed) == (False, 0)


def test_a_problem_of_formulas_just_runs():
    with pytest.warns(brink.BrinkWarning, match="was not called") as caught:
        result = brink.solve("g06", bowl, seed=1)

    assert result.objective == pytest.approx(-6961.81388, abs=1e-3)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("problem", "model", "kind", "message"),
    [
        ("absent.toml", bowl, brink.InputError, "no file or built-in problem 'absent.toml'"),
        (BEAM.replace("<= limit", "<= limt"), beam, brink.InputError, r"problem:9:\d+: .*'limit'"),
        (BOWL, None, brink.InputError, "experiment"),
        (BOWL, lambda x, y: {"F": 1}, brink.BrinkError, "has no 'f', only F"),
        (BOWL, lambda x, y: None, TypeError, "must return a dictionary with f"),
        (BOWL, lambda x, y: 1j, TypeError, "must be a real number"),
    ],
)
def test_bad_input_is_named(problem, model, kind, message):
    with pytest.raises(kind, match=message):
        brink.solve(problem, model)
