"""Green's jitter: the mean distance of a track from a Gaussian-smoothed copy of itself.

Values are finite and evenly sampled, and `sigma` is in samples. The filter is scipy's
``gaussian_filter1d(mode="nearest")``, worked in float32 about the first value.
"""

import numpy as np
from numba import njit

from tugbench.kernels.lanes import LANES, filled, load, plus, store, times

_BLOCK = 4
_TRUNCATE = 4.0


def smoothed(values: np.ndarray, sigma: float) -> np.ndarray:
    values = np.ascontiguousarray(values, float)
    if values.ndim != 1 or not len(values) or not 0 < sigma < np.inf:
        raise ValueError(f"Cannot smooth values of {values.shape} with a sigma of {sigma}.")
    return _smoothed(values, float(sigma))


def jitter(values: np.ndarray, sigma: float, spans: np.ndarray) -> np.ndarray:
    """For each (first sample, sample after the last); NaN for a span with none."""
    values = np.ascontiguousarray(values, float)
    bounds = np.clip(np.asarray(spans, np.int64).reshape(-1, 2), 0, len(values))
    return _mean_distances(values, smoothed(values, sigma), bounds)


@njit(cache=True, nogil=True)
def _smoothed(values: np.ndarray, sigma: float) -> np.ndarray:
    count, reach = len(values), int(_TRUNCATE * sigma + 0.5)
    weights, total = np.empty(reach + 1), 0.0
    for k in range(reach + 1):
        weights[k] = np.exp(-0.5 * (k / sigma) ** 2) * (1.0 if k else 0.5)
        total += 2 * weights[k]
    halves = np.empty(reach + 1, np.float32)
    for k in range(reach + 1):
        halves[k] = weights[k] / total
    # Each lane takes its own stripe of the track, so that no load straddles two cache lines.
    rows = -(-count // (_BLOCK * LANES)) * _BLOCK
    stripes = np.empty((rows + 2 * reach, LANES), np.float32)
    for row in range(len(stripes)):
        for lane in range(LANES):
            at = min(max(lane * rows + row - reach, 0), count - 1)
            stripes[row, lane] = values[np.uint64(at)] - values[0]

    sums = np.empty((rows, LANES), np.float32)
    for row in range(0, rows, _BLOCK):
        # Four sums at once, so that no addition waits for the one before.
        a = b = c = d = filled(0.0)
        for k in range(reach, -1, -1):
            weight, left, right = filled(halves[k]), row + reach - k, row + reach + k
            a = plus(a, times(weight, _pair(stripes, left, right)))
            b = plus(b, times(weight, _pair(stripes, left + 1, right + 1)))
            c = plus(c, times(weight, _pair(stripes, left + 2, right + 2)))
            d = plus(d, times(weight, _pair(stripes, left + 3, right + 3)))
        for index, each in enumerate((a, b, c, d)):
            store(sums, (row + index) * LANES, each)
    smooth, first = np.empty((LANES, rows)), values[0]
    for row in range(rows):
        for lane in range(LANES):
            smooth[lane, row] = sums[row, lane] + first
    return smooth.reshape(-1)[:count]


@njit(inline="always")
def _pair(stripes: np.ndarray, left: int, right: int) -> object:
    return plus(load(stripes, left * LANES), load(stripes, right * LANES))


@njit(cache=True, nogil=True, fastmath={"reassoc"})
def _mean_distances(values: np.ndarray, smooth: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    means = np.empty(len(bounds))
    for span in range(len(bounds)):
        first, last, total = bounds[span, 0], bounds[span, 1], 0.0
        for i in range(np.uint64(first), np.uint64(last)):
            total += abs(values[i] - smooth[i])
        means[span] = total / (last - first) if last > first else np.nan
    return means
