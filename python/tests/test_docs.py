"""The manual's examples, run in order as a notebook's cells."""

import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "python.md"
CELLS = re.findall(r"^```python\n(.*?)^```", PAGE.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def test_every_example_runs_and_the_first_solves_its_problem_in_under_15_lines():
    names = {}
    results = []
    for cell in CELLS:
        exec(cell, names)  # noqa: S102
        results.append(names["result"])

    assert len(CELLS[0].splitlines()) < 15
    assert results[0].fun == pytest.approx(17.0140173, abs=1e-5)
    assert all(result.success for result in results)
