"""Green's gradient transitions: where sitting down ends, and where standing up begins.

Positions are evenly sampled and grow away from the chair. Speeds are in their unit a sample, and
durations in samples. Gradients are central differences, one-sided at the two ends.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

STRICT, LENIENT, FIXED = range(3)  # the rule that found a start


class Rules(NamedTuple):
    plateau: float  # sitting down ends at this speed towards the chair
    still: float  # a slower person is motionless
    burst: float  # a large movement in the raw positions
    onward: float  # overall motion away from the chair
    rest: int  # motionless for this long before rising; as long again after is a false start
    short: int  # the two windows of overall motion
    long: int
    lenient: int  # the window of the first fallback
    fixed: int  # the duration of standing up, as a last resort


def transitions(
    raw: np.ndarray, smooth: np.ndarray, sittings: np.ndarray, rules: Rules
) -> np.ndarray:
    """For each (first sample, sample after the last): when seated, when rising, and by what rule.

    A sitting that begins the recording has no sitting down, and counts as rested.
    """
    raw, smooth = np.ascontiguousarray(raw, float), np.ascontiguousarray(smooth, float)
    sittings = np.ascontiguousarray(sittings, np.int64).reshape(-1, 2)
    # The compiled loops check no bounds.
    shaped = raw.ndim == 1 and raw.shape == smooth.shape and len(raw) > 1
    if not shaped or min(rules[4:]) < 0 or not _are_spans(sittings, len(raw)):
        raise ValueError(f"{rules} and {sittings.tolist()} do not go with tracks of {raw.shape}.")
    speeds, samples = np.array(rules[:4], float), np.array(rules[4:], np.int64)
    return _transitions(raw, smooth, sittings, speeds, samples)


@njit(cache=True)
def _are_spans(sittings: np.ndarray, count: int) -> bool:
    fits = True
    for row in range(len(sittings)):
        fits &= 0 <= sittings[row, 0] < sittings[row, 1] <= count
    return fits


@njit(inline="always")
def _slope(values: np.ndarray, i: int) -> float:
    if 0 < i < len(values) - 1:
        return 0.5 * (values[np.uint64(i + 1)] - values[np.uint64(i - 1)])
    return values[1] - values[0] if i == 0 else values[i] - values[i - 1]


@njit(inline="always")
def _moves_on(values: np.ndarray, i: int, window: int, speed: float) -> bool:
    j = min(i + window, len(values) - 1)
    return j > i and values[np.uint64(j)] - values[np.uint64(i)] >= speed * (j - i)


@njit(cache=True, nogil=True)
def _transitions(
    raw: np.ndarray,
    smooth: np.ndarray,
    sittings: np.ndarray,
    speeds: np.ndarray,
    samples: np.ndarray,
) -> np.ndarray:
    plateau, still, burst, onward = speeds
    rest, short, long, lenient, fixed = samples
    found = np.empty((len(sittings), 3), np.int64)
    for row in range(len(sittings)):
        seated, end = sittings[row, 0], sittings[row, 1]
        opening = seated == 0
        while not opening and seated < end - 1 and -_slope(smooth, seated) > plateau:
            seated += 1

        # No start can have a whole rest after it, so search back from the end to the last rest.
        earliest, run = end, 0
        while earliest > seated and run < rest:
            earliest -= 1
            run = run + 1 if abs(_slope(smooth, earliest)) < still else 0
        if run >= rest:
            begins = earliest
            while begins > max(seated, earliest - rest) and abs(_slope(smooth, begins - 1)) < still:
                begins -= 1
            earliest = _after_rest(smooth, seated, begins, earliest, opening, still, rest)
        elif not opening:
            earliest = end

        start, rule = earliest, STRICT
        while start < end and not (
            _slope(raw, start) >= burst
            and _moves_on(raw, start, short, onward)
            and _moves_on(raw, start, long, onward)
        ):
            start += 1
        if start >= end:
            start, rule = seated, LENIENT
            while start < end and not _moves_on(raw, start, lenient, onward):
                start += 1
        if start >= end:
            start, rule = max(end - fixed, seated), FIXED
        found[row, 0], found[row, 1], found[row, 2] = seated, start, rule
    return found


@njit(inline="always")
def _after_rest(
    smooth: np.ndarray, seated: int, begins: int, last: int, opening: bool, still: float, rest: int
) -> int:
    """The first sample that has a whole rest behind it, after the last rest begins at `last`."""
    if opening or begins + rest <= last + 1:
        return last + 1
    run = 0
    for i in range(seated, begins):
        run = run + 1 if abs(_slope(smooth, i)) < still else 0
        if run >= rest:
            return last + 1
    return begins + rest
