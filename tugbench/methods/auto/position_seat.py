"""Leaving the seat, as a tracked point shows it. Sitting down is the same with time reversed.

A movement starts and ends too gently to see in a noisy track. So each event is reckoned from
the moments at which a clear share of the movement is done, by rules set on simulated people.
"""

from typing import NamedTuple

import numpy as np

from tugbench.signals.course import NEAR_M, SEATED_M
from tugbench.signals.tracks import RATE_HZ

_LEAST_RISE_M = 0.12
_ATTEMPT_M = 0.12  # a lean this far forward, and back again, is a failed rise
_BETWEEN_ATTEMPTS_S = 2.2
_STILL_MPS = 0.04


class Leg(NamedTuple):
    """From the seat to the far end, at RATE_HZ. On the way back, time runs in reverse."""

    along_m: np.ndarray
    speed_mps: np.ndarray
    height_m: np.ndarray | None  # None if it is missing or too noisy
    noise_m: float  # of along_m

    @property
    def leaves(self) -> int:
        return last(self.along_m < NEAR_M)

    @property
    def cruise_mps(self) -> float:
        walking_mps = self.speed_mps[self.leaves :]
        return float(np.percentile(np.append(walking_mps[walking_mps > 0.08], 0.08), 70))

    @property
    def slowness(self) -> float:
        return float(np.clip(1 / self.cruise_mps, 1, 4))


class Transfer(NamedTuple):
    """In seconds from the first sample of the leg."""

    moves_s: float  # the trunk has left its resting place
    halfway_s: float
    high_s: float  # four fifths of the height are gained; NaN without height
    climb_s: float  # the time from one fifth to four
    seat_m: float


def last(mask: np.ndarray) -> int:
    """The last True, or else 0."""
    return int(np.flatnonzero(mask).max(initial=0))


def first(mask: np.ndarray) -> int:
    """The first True, or else the end."""
    return int(np.flatnonzero(mask).min(initial=len(mask) - 1))


def transfer(leg: Leg, *, rising: bool) -> Transfer | None:
    """None if the leg does not begin on the seat. Failed attempts belong to a rise."""
    leaves, along_m = leg.leaves, leg.along_m
    seat_m = along_m[: leaves + 1].min()
    if seat_m > SEATED_M:
        return None
    halfway, high, low = last(along_m[: leaves + 1] < max(seat_m, 0) + 0.2), np.nan, np.nan
    if leg.height_m is not None:
        seated_m = np.median(leg.height_m[: leaves + 1][along_m[: leaves + 1] < seat_m + 0.05])
        rise_m = np.median(leg.height_m[leaves:][along_m[leaves:] < NEAR_M + 1.5]) - seated_m
        if rise_m < _LEAST_RISE_M:
            return None
        share = (leg.height_m - seated_m) / rise_m
        halfway = last(share[: leaves + 1] < 0.5)
        high, low = halfway + first(share[halfway:] > 0.8), last(share[: halfway + 1] < 0.2)
    # Hands and feet go on moving after sitting down, and a radio tracker follows them too.
    clear_m = 0.012 + (2 if rising else 6) * leg.noise_m
    moves = _onset(leg, halfway, clear_m)
    while rising and (peak := _attempt_before(leg, moves)):
        moves = _onset(leg, peak, clear_m)
    seat_m = np.median(along_m[max(moves - int(1.5 * RATE_HZ), 0) : moves + 1])
    times_s = np.array([moves, halfway, high, high - low]) / RATE_HZ
    return Transfer._make([*times_s.tolist(), float(seat_m)])


def _onset(leg: Leg, moving: int, clear_m: float) -> int:
    """The last sample before `moving` at which the trunk is at rest, or nearly as far back."""
    since = max(moving - int(3.5 * leg.slowness * RATE_HZ), 0)
    along_m, speed_mps = leg.along_m[since : moving + 1], leg.speed_mps[since : moving + 1]
    forward_m = along_m - along_m.min()
    halted = (forward_m < clear_m + 0.05) & (speed_mps < _STILL_MPS / leg.slowness)
    if halted.any() and last(halted) > last(forward_m < clear_m):
        forward_m = forward_m - forward_m[last(halted)]
    return since + last(forward_m < clear_m)


def _attempt_before(leg: Leg, onset: int) -> int:
    """The sample at which a failed rise just before this one went furthest, or else 0."""
    since = max(onset - int(2 * _BETWEEN_ATTEMPTS_S * RATE_HZ), 0)
    forward_m = leg.along_m[since : onset + 1] - leg.along_m[onset]
    peak = int(np.argmax(forward_m))
    back = last(forward_m > forward_m[peak] / 3)
    lately = len(forward_m) - back < _BETWEEN_ATTEMPTS_S * RATE_HZ
    return since + peak if lately and _ATTEMPT_M < forward_m[peak] < NEAR_M else 0


def passes_s(leg: Leg, along_m: float) -> float:
    """When the person leaves a place near the chair for good."""
    return last(leg.along_m < along_m) / RATE_HZ


def reaches_s(leg: Leg, share: float) -> float:
    """When the walk from the chair reaches a share of its usual speed."""
    cruising = leg.leaves + first(leg.speed_mps[leg.leaves :] > 0.85 * leg.cruise_mps)
    cruising = min(cruising, last(leg.along_m < NEAR_M + 0.5))
    return last(leg.speed_mps[: cruising + 1] < share * leg.cruise_mps) / RATE_HZ


def upright_s(leg: Leg, rise: Transfer) -> float:
    """Without height, the rise is taken to end as it hands its momentum on to the walk."""
    if leg.height_m is not None:
        return rise.high_s + 1.1 * rise.climb_s - 0.08
    off_seat_s = passes_s(leg, rise.seat_m + 0.3)
    lean_s = off_seat_s - passes_s(leg, rise.seat_m + 0.08)
    return off_seat_s + min(0.6 * (reaches_s(leg, 0.7) - off_seat_s), 1.5 * lean_s)


def lowering_s(leg: Leg, descent: Transfer) -> float:
    """On a reversed leg, when lowering begins."""
    if leg.height_m is not None:
        return descent.high_s + 0.7 * descent.climb_s
    leaning_s = passes_s(leg, descent.seat_m + 0.2)
    return leaning_s + 0.2 * min(reaches_s(leg, 0.7) - leaning_s, 4 * leg.slowness) + 0.4


def settled_s(leg: Leg, descent: Transfer) -> float:
    """On a reversed leg, when the last of the lean back has died away."""
    return descent.moves_s - 0.1 * (descent.halfway_s - descent.moves_s) - 0.05 - 10 * leg.noise_m
