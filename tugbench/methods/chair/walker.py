"""From legs to the tested person: their midpoint stands for the centre of mass."""

from dataclasses import dataclass

import numpy as np

from tugbench.methods.chair.legs import Legs, find_legs

_GATE_M = 0.6  # a leg is at most this far from where the body is expected
_LONGEST_STEP_M = 0.95
_FASTEST_MPS = 2.0
_HALF_COURSE_M = 1.2  # to each side; it widens by a tenth of the distance
_LONGEST_BLINK_S = 0.6


@dataclass(frozen=True)
class Walker:
    """On an even clock at the scanner's rate. Places are ahead of the laser and to its left."""

    time_s: np.ndarray
    centre_m: np.ndarray  # bridged in a straight line where the person is not seen
    seen: np.ndarray
    legs_m: np.ndarray  # over (time, leg, axis), the leg more to the left first; NaN unless both

    @property
    def ahead_m(self) -> np.ndarray:
        return self.centre_m[:, 0]

    @property
    def interval_s(self) -> float:
        return float(self.time_s[1] - self.time_s[0])

    def rows(self, start_s: float, end_s: float) -> slice:
        return slice(*np.searchsorted(self.time_s, [start_s, end_s]))


def follow(time_s: np.ndarray, ranges_m: np.ndarray, angles: np.ndarray) -> Walker | None:
    """The person who starts nearest the chair, or None if no legs move on the course."""
    if len(time_s) < 2 or len(angles) < 2:
        return None
    pairs = _pairs(time_s, find_legs(ranges_m, angles))
    found = np.isfinite(pairs[:, 0, 0])
    if found.sum() < 2:
        return None
    interval_s = max(float(np.median(np.diff(time_s))), 0.01)
    even_s = np.arange(time_s[0], time_s[-1] + interval_s / 2, interval_s)
    centre, seen = _bridged(even_s, time_s[found], pairs[found].mean(axis=1))
    both = found & (pairs[:, 0] != pairs[:, 1]).any(axis=1)
    legs = np.full((len(even_s), 4), np.nan)
    if both.any():
        bridged, known = _bridged(even_s, time_s[both], pairs[both].reshape(-1, 4))
        legs[known] = bridged[known]
    return Walker(even_s, centre, seen, legs.reshape(-1, 2, 2))


def _bridged(even_s: np.ndarray, own_s: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, ...]:
    """The values on the even clock, and where they rest on a scan close by."""
    edges_s = np.r_[-np.inf, own_s, np.inf]
    after = np.searchsorted(edges_s, even_s - 1e-6)
    known = (edges_s[after] - edges_s[after - 1] <= _LONGEST_BLINK_S) | (
        edges_s[after] - even_s < 1e-3
    )
    return np.stack([np.interp(even_s, own_s, each) for each in values.T], axis=1), known


def _pairs(time_s: np.ndarray, legs: Legs) -> np.ndarray:
    """The person's legs in each scan, over (scan, leg, axis). A lone leg stands for both."""
    ahead, left = legs.place_m.T
    on_course = (ahead > 0) & (np.abs(left) < _HALF_COURSE_M + 0.1 * ahead)
    places = (ahead + 1j * left)[on_course].tolist()
    bounds = np.searchsorted(legs.scan[on_course], np.arange(len(time_s) + 1))
    pairs = np.full((len(time_s), 2), complex(np.nan, np.nan))
    centre, velocity, seen_s = 0j, 0j, -np.inf
    for scan, now_s in enumerate(time_s.tolist()):
        since_s = now_s - seen_s
        expected = centre + velocity * min(since_s, 0.3)
        near = sorted(places[bounds[scan] : bounds[scan + 1]], key=lambda leg: abs(leg - expected))
        gate_m = _GATE_M + _FASTEST_MPS * max(since_s - 0.2, 0)
        if not near or abs(near[0] - expected) > gate_m:
            continue
        # The other leg is the one that puts the midpoint where the body should be.
        partners = [leg for leg in near[1:] if abs(leg - near[0]) < _LONGEST_STEP_M]
        partners = [leg for leg in partners if abs(leg - expected) < gate_m + 0.1]
        other = min(partners, key=lambda leg: abs(leg + near[0] - 2 * expected), default=near[0])
        pairs[scan] = sorted((near[0], other), key=lambda leg: -leg.imag)
        middle = (near[0] + other) / 2
        steady = 0 < since_s < _LONGEST_BLINK_S
        velocity = (
            velocity + min(3 * since_s, 1) * ((middle - centre) / since_s - velocity)
            if steady
            else 0j
        )
        centre, seen_s = middle, now_s
    return np.stack([pairs.real, pairs.imag], axis=-1)
