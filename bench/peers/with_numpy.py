"""The baseline that any solver should beat."""

from referee import Run


def random_points(run: Run) -> None:
    while True:
        run.values(run.random.random(run.size))
