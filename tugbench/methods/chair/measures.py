"""What the chair measures of one test, whichever method found the test."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tugbench.methods.chair.readings import read_chair
from tugbench.methods.chair.seat import Seat
from tugbench.methods.chair.steps import steps_of_test
from tugbench.methods.chair.switching import stretches
from tugbench.methods.chair.walker import Walker
from tugbench.model.segmentation import spans_s

_CORNERS = ("front_left", "front_right", "back_left", "back_right")
_CONTEXT_S = 5.0
_FEWEST_STEPS_FOR_SPREAD = 5
_LIFTED, _EMPTY = 0.4, 0.1  # of the seated load
_LEAN_S = 0.2  # a rise begins at least this long before the seat is left


def chair_measures(session: xr.DataTree, sensor: str, events_s: ArrayLike) -> dict[str, float]:
    """Steps from the laser and loading from the force sensors. What is not seen is left out."""
    events_s = np.asarray(events_s, dtype=float)
    start_s, end_s = spans_s(events_s)
    readings = read_chair(session, (start_s - _CONTEXT_S, end_s + _CONTEXT_S))
    found: dict[str, float] = {}
    if readings.walker:
        found |= _gait(readings.walker, events_s)
    if readings.seat and np.isfinite(events_s[0]):
        found |= _rising(readings.seat, start_s, end_s)
    return {name: float(value) for name, value in found.items() if np.isfinite(value)}


def _gait(walker: Walker, events_s: np.ndarray) -> dict[str, float]:
    steps = steps_of_test(walker, events_s)
    whole = np.array([step[2:] for step in steps if np.isfinite(step.step_time_s)])
    if len(whole) < 2:
        return {}
    time_s, length_m = whole.mean(axis=0)
    spread = whole[:, 0].std(ddof=1) if len(whole) >= _FEWEST_STEPS_FOR_SPREAD else np.nan
    both_walks = (
        np.isfinite(events_s[1:5]).all() and walker.seen[walker.rows(*events_s[[1, 4]])].all()
    )
    return {
        "steps": len(steps) if both_walks else np.nan,
        "step_time_s": time_s,
        "step_time_cv_percent": 100 * spread / time_s,
        "step_length_m": length_m,
        "cadence_per_min": 60 / time_s,
        "gait_speed_mps": length_m / time_s,
    }


def _rising(seat: Seat, start_s: float, end_s: float) -> dict[str, float]:
    """Shares of the impulse on the chair, from the start of the rise until the seat is empty."""
    lifts = stretches(seat.time_s, seat.total < _LIFTED, 0.2)
    lifts = [each for each in lifts if start_s - 1 <= each.start_s < end_s]
    if not lifts:
        return {}
    last = max(lifts, key=lambda each: each.duration_s)
    found = {"rise_attempts": lifts.index(last) + 1.0}
    if set(seat.channels) == set(_CORNERS):
        first_s = min(start_s, lifts[0].start_s - _LEAN_S)
        rising = (seat.time_s >= first_s) & (seat.time_s < last.start_s + 1) & (seat.total > _EMPTY)
        impulse = dict(zip(seat.channels, seat.loads[rising].sum(axis=0), strict=True))
        percent = 100 / sum(impulse.values())
        found["rise_left_load_percent"] = percent * (impulse["front_left"] + impulse["back_left"])
        found["rise_front_load_percent"] = percent * (
            impulse["front_left"] + impulse["front_right"]
        )
    return found
