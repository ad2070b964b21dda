"""From raw laser scans to legs: remove the room, and cluster what is left."""

from typing import NamedTuple

import numpy as np

_NEAREST_M = 0.05  # scanners write a missing return as zero or a small code
_MARGIN_M = 0.15  # in front of the room, for a return to count as a person
_BEYOND_THE_SEAT_M = 1.0
_LEG_WIDTH_M = 0.22  # at most, in trousers
_SURFACE_TO_CENTRE_M = 0.045
_SAME_ROOM_SCANS = 5


class Legs(NamedTuple):
    """One row for each leg in each scan, in the order of the scans."""

    scan: np.ndarray
    place_m: np.ndarray  # ahead of the laser, and to its left


def find_legs(ranges_m: np.ndarray, angles: np.ndarray) -> Legs:
    """`ranges_m` is over (scan, beam), and `angles` rise from right to left."""
    ranges_m = np.where(ranges_m >= _NEAREST_M, ranges_m, np.inf).astype(np.float32)
    scans, beams = np.nonzero(_foreground(ranges_m))
    if not len(scans):
        return Legs(scans, np.empty((0, 2)))
    reach_m = ranges_m[scans, beams]
    points = reach_m[:, None] * np.c_[np.cos(angles), np.sin(angles)][beams]
    beam_gap = np.median(np.abs(np.diff(angles)))
    apart = np.hypot(*np.diff(points, axis=0).T) > 0.05 + 2 * beam_gap * reach_m[1:]
    first = np.flatnonzero(np.append(True, apart | (np.diff(scans) > 0)))
    last = np.append(first[1:], len(scans)) - 1
    # Legs that touch make one wide cluster, which is halved.
    wide = np.hypot(*(points[last] - points[first]).T) > _LEG_WIDTH_M
    first = np.union1d(first, (first + last + 1)[wide] // 2)
    counts = np.diff(first, append=len(scans))
    centres = np.add.reduceat(points, first) / counts[:, None]
    distance_m = np.hypot(*centres.T)
    centres *= (1 + _SURFACE_TO_CENTRE_M / distance_m)[:, None]
    # A beam that grazes an edge leaves a stray point in mid-air.
    solid = (counts >= 2) & (counts * beam_gap * distance_m > 0.025)
    return Legs(scans[first][solid], centres[solid])


def _foreground(ranges_m: np.ndarray) -> np.ndarray:
    """The room is the farthest that a beam reaches for a while, as legs may rest for long."""
    usable = len(ranges_m) // _SAME_ROOM_SCANS * _SAME_ROOM_SCANS
    if not usable:
        return np.zeros(ranges_m.shape, bool)
    held_m = ranges_m[:usable].reshape(-1, _SAME_ROOM_SCANS, ranges_m.shape[1]).min(axis=1)
    return (ranges_m < held_m.max(axis=0) - _MARGIN_M) & ~_flickering(ranges_m)


def _flickering(ranges_m: np.ndarray) -> np.ndarray:
    """Dark or thin furniture, which answers only now and then, but from start to end."""
    returns = np.isfinite(ranges_m).sum(axis=0)
    usual_m = np.sort(ranges_m, axis=0)[returns // 2 - (returns > 1), np.arange(len(returns))]
    usual_m = np.where(np.isfinite(usual_m) & (usual_m > _BEYOND_THE_SEAT_M), usual_m, np.nan)
    there = np.abs(ranges_m - usual_m) < _MARGIN_M
    parts = [part.any(axis=0) for part in np.array_split(there, 10)]
    return there & (there.mean(axis=0) > 0.15) & (np.mean(parts, axis=0) >= 0.7)
