"""Peaks in plain arrays. scipy.signal finds them too, but is slow to import."""

import numpy as np


def swings(values: np.ndarray, size: float) -> np.ndarray:
    """The index of each peak that the values climb to, and then fall from, by at least `size`."""
    if len(values) < 3:
        return np.empty(0, int)
    bends = np.flatnonzero(np.diff(np.diff(values) > 0)) + 1
    peaks, top, low = [], None, values[0]
    for index in [*bends, len(values) - 1]:
        value = values[index]
        if top is None:
            low = min(low, value)
            top = index if value - low >= size else None
        elif value > values[top]:
            top = index
        elif values[top] - value >= size:
            peaks.append(top)
            top, low = None, value
    return np.array(peaks, int)
