"""Steps from the laser: a foot lands about when its leg is farthest ahead of the other."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from tugbench.methods.chair.walker import Walker
from tugbench.model.segmentation import spans_s

_SMALLEST_SWING_M = 0.04
_STEP_TIMES_S = (0.25, 1.5)  # a longer wait is a pause
_CONTEXT_S = 1.0
_SMOOTHING_S = 0.12
_TURNING_M = 0.5  # around the far point, if the turn was not timed


class Step(NamedTuple):
    """Time and length are since the other foot landed, and NaN for the first step of a run."""

    time_s: float
    side: str
    step_time_s: float
    step_length_m: float


def steps_in(walker: Walker, start_s: float, end_s: float) -> list[Step]:
    """The steps of one straight walk, away from the laser or towards it."""
    if not end_s - start_s > 2 * walker.interval_s:
        return []
    rows = walker.rows(start_s - _CONTEXT_S, end_s + _CONTEXT_S)
    time_s, legs, ahead_m = walker.time_s[rows], walker.legs_m[rows], walker.ahead_m[rows]
    both = np.isfinite(legs[:, 0, 0])
    if both.sum() < 5:
        return []
    # On the way back both the leg on the left and the sense of "ahead" swap, so this is always
    # how far the person's left leg leads.
    lead_m = np.interp(time_s, time_s[both], (legs[:, 0, 0] - legs[:, 1, 0])[both])
    lead_m = gaussian_filter1d(lead_m, _SMOOTHING_S / walker.interval_s)
    landings = sorted(
        (time_s[row] + _vertex(lead_m[row - 1 : row + 2]) * walker.interval_s, side, row)
        for side, sign in (("left", 1), ("right", -1))
        for row in find_peaks(sign * lead_m, prominence=_SMALLEST_SWING_M)[0]
        if both[row] and start_s <= time_s[row] <= end_s
    )
    steps: list[Step] = []
    for index, (now_s, side, row) in enumerate(landings):
        before_s, before_side, before_row = landings[max(index - 1, 0)]
        follows = before_side != side and _STEP_TIMES_S[0] < now_s - before_s < _STEP_TIMES_S[1]
        if follows and both[before_row:row].all():
            gone_m = abs(np.diff(np.interp([before_s, now_s], time_s, ahead_m))[0])
            steps.append(Step(now_s, side, now_s - before_s, gone_m))
        else:
            steps.append(Step(now_s, side, np.nan, np.nan))
    return steps


def _vertex(values: np.ndarray) -> float:
    """Where the parabola through three samples turns, in samples from the middle one."""
    bend = values[0] - 2 * values[1] + values[2]
    return float((values[0] - values[2]) / (2 * bend)) if bend else 0.0


def steps_of_test(walker: Walker, events_s: np.ndarray) -> list[Step]:
    """The steps of both walks, given a test's seven events."""
    set_off_s, arrived_s = events_s[1], events_s[4]
    rows = walker.rows(*spans_s(events_s))
    if rows.start >= rows.stop:
        return []
    ahead_m = walker.ahead_m[rows]
    turning_s = walker.time_s[rows][ahead_m > ahead_m.max() - _TURNING_M][[0, -1]]
    turn_s = np.where(np.isfinite(events_s[2:4]), events_s[2:4], turning_s)
    return steps_in(walker, set_off_s, turn_s[0]) + steps_in(walker, turn_s[1], arrived_s)
