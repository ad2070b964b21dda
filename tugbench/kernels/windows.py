"""Statistics of every sliding window of a signal.

The inner loops run along time over contiguous slices, so that they vectorise, and the cost grows
at most in proportion to the window's length. Nothing is sorted.
"""

import numpy as np
from numba import njit

from tugbench.kernels.spectra import power_extremes

STATISTICS = (
    "mean",
    "sd",
    "skewness",
    "kurtosis",
    "rms",
    "energy",
    "max",
    "max_index",
    "min",
    "min_index",
    "peaks",
    "iqr",
    "max_power",
    "max_power_index",
    "min_power",
    "min_power_index",
)
# Skewness and kurtosis are zero where the variance is below this share of the mean square.
FLAT = 1e-9
_IN_TIME = STATISTICS.index("max_power")
_BLOCK = 512  # windows at a time, so that the working rows stay in the first-level cache

_kernel = njit(cache=True, nogil=True, error_model="numpy")


def window_statistics(signals: np.ndarray, length: int) -> np.ndarray:
    """STATISTICS of each whole window of finite (channel, time) signals.

    The result is float32 over (channel, statistic, window). Powers are squared magnitudes of the
    real FFT. Kurtosis is Fisher's, and quartiles are interpolated as by numpy.percentile.
    """
    if length < 2:
        raise ValueError(f"A window needs at least 2 samples, not {length}.")
    signals = np.ascontiguousarray(signals, dtype=np.float32)
    count = max(signals.shape[1] - length + 1, 0)
    result = np.empty((len(signals), len(STATISTICS), count), np.float32)
    _fill(signals, length, result)
    power_extremes(signals, length, result[:, _IN_TIME:])
    return result


@_kernel
def _fill(signals: np.ndarray, length: int, result: np.ndarray) -> None:
    for channel in range(len(signals)):
        for first in range(0, result.shape[2], _BLOCK):
            count = min(_BLOCK, result.shape[2] - first)
            signal = signals[channel, first : first + count + length - 1]
            rows = np.zeros((_IN_TIME, count), np.float32)
            _moments(signal, length, rows)
            _extreme(signal, length, np.float32(1), rows[6], rows[7])
            _extreme(signal, length, np.float32(-1), rows[8], rows[9])
            _count_peaks(signal, length, rows[10])
            _interquartile_range(signal, length, rows[11])
            for statistic in range(_IN_TIME):
                _copy(rows[statistic], result[channel, statistic, first : first + count])


@_kernel
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for t in range(len(source)):
        target[t] = source[t]


@_kernel
def _sliding_sum(values: np.ndarray, length: int, scale: float, sums: np.ndarray) -> None:
    total, entering = 0.0, values[length:]
    for t in range(length):
        total += values[t]
    for t in range(len(sums) - 1):
        sums[t] = total * scale
        total += np.float64(entering[t]) - np.float64(values[t])
    sums[-1] = total * scale


@_kernel
def _moments(signal: np.ndarray, length: int, rows: np.ndarray) -> None:
    mean, second, third, fourth, rms, energy = rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]
    count, share = len(mean), np.float32(1 / length)
    _sliding_sum(signal, length, 1 / length, mean)
    for place in range(length):
        values = signal[place : place + count]
        for t in range(count):
            deviation = values[t] - mean[t]
            square = deviation * deviation
            second[t] += square
            third[t] += square * deviation
            fourth[t] += square * square
    for t in range(count):
        mean_square = second[t] * share + mean[t] * mean[t]
        rms[t], energy[t] = np.sqrt(mean_square), mean_square * np.float32(length)
    for t in range(count):
        variance = second[t] * share
        sd = np.sqrt(variance)
        varies = variance > np.float32(FLAT) * rms[t] * rms[t] + np.float32(1e-16)
        skewness = third[t] * share / (variance * sd)
        kurtosis = fourth[t] * share / (variance * variance) - np.float32(3)
        second[t] = sd
        third[t] = skewness if varies else np.float32(0)
        fourth[t] = kurtosis if varies else np.float32(0)


@_kernel
def _extreme(
    signal: np.ndarray, length: int, sign: np.float32, extreme: np.ndarray, index: np.ndarray
) -> None:
    """The first maximum of sign × signal, by joining stretches of doubling length."""
    size = len(signal)
    best, best_at = np.empty((2, size), np.float32), np.zeros((2, size), np.float32)
    for t in range(size):
        best[0, t] = sign * signal[t]
    covered, row = 1, 0
    while covered < length:
        shift = min(covered, length - covered)
        _join(
            best[row], best_at[row], shift, best[1 - row], best_at[1 - row], size - covered - shift
        )
        covered, row = covered + shift, 1 - row
    for t in range(len(extreme)):
        extreme[t] = sign * best[row, t]
    _copy(best_at[row, : len(index)], index)


@_kernel
def _join(
    best: np.ndarray,
    at: np.ndarray,
    shift: int,
    joined: np.ndarray,
    joined_at: np.ndarray,
    last: int,
) -> None:
    later, later_at, offset = best[shift:], at[shift:], np.float32(shift)
    for t in range(last + 1):
        joined_at[t] = max(at[t], (later_at[t] + offset) * np.float32(later[t] > best[t]))
    for t in range(last + 1):
        joined[t] = max(best[t], later[t])


@_kernel
def _count_peaks(signal: np.ndarray, length: int, peaks: np.ndarray) -> None:
    before, middle, after = signal[:-2], signal[1:-1], signal[2:]
    is_peak = np.empty(len(middle), np.float32)
    for t in range(len(middle)):
        is_peak[t] = (middle[t] > before[t]) & (middle[t] > after[t])
    _sliding_sum(is_peak, length - 2, 1.0, peaks)


@_kernel
def _interquartile_range(signal: np.ndarray, length: int, spread: np.ndarray) -> None:
    """Follows each sample's rank as the window slides over it, and picks out the quartiles."""
    count, size, edge = len(spread), len(signal), length - 1
    padded = np.zeros(size + 2 * length, np.float32)
    _copy(signal, padded[length:])
    ranks = np.zeros(size, np.float32)  # in the window that each sample opens
    for lag in range(1, length):
        later = padded[length + lag :]
        for t in range(size):
            ranks[t] += np.float32(later[t] < signal[t])
    lower, upper = np.float32(0.25 * edge), np.float32(0.75 * edge)
    zero, one = np.float32(0), np.float32(1)
    for place in range(length):
        values, ranked = signal[place : place + count], ranks[place : place + count]
        for t in range(count):
            weight = max(one - abs(ranked[t] - upper), zero)
            spread[t] += values[t] * (weight - max(one - abs(ranked[t] - lower), zero))
        entering, leaving = padded[edge - place :], padded[length + edge - place :]
        for t in range(size):
            ranks[t] += np.float32(entering[t] <= signal[t]) - np.float32(leaving[t] < signal[t])
