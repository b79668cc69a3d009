"""What the package raises and warns of."""

import inspect
import warnings


class BrinkError(Exception):
    """The run could not start, or could not go on. `last_result()` has any point that it found."""


class InputError(BrinkError, ValueError):
    """The problem or an option cannot be used. The message names the place and the cause."""


class BrinkWarning(UserWarning):
    """Something is allowed, but probably not meant."""


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, BrinkWarning, stacklevel=level)
