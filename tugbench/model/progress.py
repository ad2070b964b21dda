"""How long work reports on itself, and how it is stopped."""

from collections.abc import Callable

from tugbench.model.errors import TugbenchError

# Called with the fraction done and a few words. It may raise Cancelled to stop the work.
Progress = Callable[[float, str], None]


class Cancelled(TugbenchError):
    """Raised by a progress callback to stop the work that called it."""


def silent(fraction: float, activity: str) -> None:
    """The callback of a caller who does not watch."""


def share(progress: Progress, index: int, count: int) -> Progress:
    """The callback for one of `count` equal parts of a job."""
    return lambda fraction, activity: progress((index + fraction) / count, activity)
