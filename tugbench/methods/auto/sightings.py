"""What one sensor saw, in the form in which sensors of any kind are weighed together."""

from typing import NamedTuple

import numpy as np


class Sighting(NamedTuple):
    """One test as one sensor saw it."""

    sensor: str
    events_s: np.ndarray
    error_s: np.ndarray  # the size of error to expect in each event
    confidence: float
    warnings: tuple[str, ...] = ()

    @property
    def span_s(self) -> tuple[float, float]:
        return float(np.nanmin(self.events_s)), float(np.nanmax(self.events_s))


class Attempt(NamedTuple):
    """The person rose and set off, but this was not a test."""

    start_s: float
    reason: str


class View(NamedTuple):
    """All that one sensor has to say."""

    sensor: str
    sightings: list[Sighting]
    watched_s: list[tuple[float, float]]
    attempts: tuple[Attempt, ...] = ()
    warnings: tuple[str, ...] = ()
    placement: str | None = None
