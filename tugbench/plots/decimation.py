"""Long signals thinned to what a screen can show, without losing a peak."""

from functools import cached_property

import numpy as np

BINS = 700
_BLOCK = 128


class Trace:
    """One line, which hands out at most a few thousand points for any range of time."""

    def __init__(self, time_s: np.ndarray, values: np.ndarray) -> None:
        self.time_s, self.values = np.asarray(time_s, dtype=float), np.asarray(values)
        if self.values.dtype.kind != "f":
            self.values = self.values.astype(float)

    @property
    def is_thinned(self) -> bool:
        return len(self.time_s) > 4 * BINS

    def within(self, start_s: float, end_s: float) -> tuple[np.ndarray, np.ndarray]:
        """Detail inside the range and an outline around it, so that a pan never shows a blank."""
        if not self.is_thinned:
            return self.time_s, self.values.astype(np.float32)
        time_s, values = _cut(self.time_s, self.values, start_s, end_s)
        if len(time_s) > 4 * BINS * _BLOCK:
            time_s, values = _cut(*self._blocks, start_s, end_s)
        time_s, values = min_max(time_s, values, BINS)
        outline_s, outline = self._outline
        before, after = outline_s < time_s[0], outline_s > time_s[-1]
        return (
            np.concatenate([outline_s[before], time_s, outline_s[after]]),
            np.concatenate([outline[before], values, outline[after]], dtype=np.float32),
        )

    @cached_property
    def _blocks(self) -> tuple[np.ndarray, np.ndarray]:
        return min_max(self.time_s, self.values, max(len(self.time_s) // _BLOCK, BINS))

    @cached_property
    def _outline(self) -> tuple[np.ndarray, np.ndarray]:
        return min_max(*self._blocks, BINS // 2)


def min_max(time_s: np.ndarray, values: np.ndarray, bins: int) -> tuple[np.ndarray, np.ndarray]:
    """Each bin's lowest and highest value, at its two ends in the order that the line runs."""
    if len(time_s) <= 2 * bins:
        return time_s, values
    edges = np.linspace(0, len(time_s), bins + 1).astype(int)
    first, last = edges[:-1], edges[1:] - 1
    low, high = np.fmin.reduceat(values, first), np.fmax.reduceat(values, first)
    falling = values[first] > values[last]
    pairs = np.stack([np.where(falling, high, low), np.where(falling, low, high)], axis=1)
    return np.stack([time_s[first], time_s[last]], axis=1).ravel(), pairs.ravel()


def _cut(
    time_s: np.ndarray, values: np.ndarray, start_s: float, end_s: float
) -> tuple[np.ndarray, np.ndarray]:
    first, last = np.searchsorted(time_s, [start_s, end_s])
    kept = slice(max(first - 1, 0), last + 1)
    return time_s[kept], values[kept]
