"""The manual's examples, run in order as a notebook's cells."""

import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


def cells_of(page):
    return re.findall(r"^```python\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)


def results_of(page):
    names = {}
    for cell in cells_of(page):
        exec(cell, names)  # noqa: S102
        yield names["result"]


def test_every_example_runs_and_the_first_solves_its_problem_in_under_15_lines():
    results = list(results_of("python.md"))

    assert len(cells_of("python.md")[0].splitlines()) < 15
    assert results[0].fun == pytest.approx(17.0140173, abs=1e-5)
    assert all(result.success for result in results)


def test_the_first_page_finds_the_beam_that_it_names():
    (result,) = results_of("README.md")

    assert result.success
    assert list(result.x) == pytest.approx([33.75, 100])
