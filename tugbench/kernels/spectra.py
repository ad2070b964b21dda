"""The strongest and weakest frequency of every sliding window, by a sliding Fourier transform.

Each step of the transform needs the last, so it cannot vectorise along time. The signals are cut
into short stretches instead, which slide side by side. That also keeps rounding from building up.
"""

import numpy as np
from numba import njit

_STRETCH = 128  # windows
_LANES = 128  # stretches side by side

_kernel = njit(cache=True, nogil=True, fastmath={"contract"})


@_kernel
def power_extremes(signals: np.ndarray, length: int, result: np.ndarray) -> None:
    """Fill (channel, 4, window) with the highest power, its bin, the lowest power and its bin."""
    count = result.shape[2]
    each = -(-count // _STRETCH)
    phase = 2 * np.pi / length * np.outer(np.arange(length), np.arange(length // 2 + 1))
    cosines, sines = np.cos(phase).astype(np.float32), np.sin(phase).astype(np.float32)
    for opening in range(0, len(signals) * each, _LANES):
        lanes = min(_LANES, len(signals) * each - opening)
        samples = np.zeros((_STRETCH + length - 1, -(-lanes // 32) * 32), np.float32)
        for lane in range(lanes):
            channel, stretch = divmod(opening + lane, each)
            own = signals[channel, stretch * _STRETCH :]
            for t in range(min(len(own), len(samples))):
                samples[t, lane] = own[t]
        found = _slide(samples, cosines, sines)
        for lane in range(lanes):
            channel, stretch = divmod(opening + lane, each)
            for row in range(4):
                target = result[channel, row, stretch * _STRETCH :]
                for t in range(min(len(target), _STRETCH)):
                    target[t] = found[t, row, lane]


@_kernel
def _slide(samples: np.ndarray, cosines: np.ndarray, sines: np.ndarray) -> np.ndarray:
    """Power ignores phase, so no bin needs turning back as the window moves."""
    (length, bins), lanes = cosines.shape, samples.shape[1]
    real, imaginary = np.zeros((bins, lanes), np.float32), np.zeros((bins, lanes), np.float32)
    found, change = np.empty((_STRETCH, 4, lanes), np.float32), np.empty(lanes, np.float32)
    high, high_at = np.empty(lanes, np.float32), np.empty(lanes, np.float32)
    low, low_at = np.empty(lanes, np.float32), np.empty(lanes, np.float32)
    for t in range(len(samples)):
        for lane in range(lanes):
            change[lane] = samples[t, lane] - (samples[t - length, lane] if t >= length else 0)
            high[lane], high_at[lane], low[lane], low_at[lane] = 0, 0, np.inf, 0
        turn = t % length
        for index in range(bins):
            cosine, sine, here = cosines[turn, index], sines[turn, index], np.float32(index)
            if t < length - 1:
                for lane in range(lanes):
                    real[index, lane] += change[lane] * cosine
                    imaginary[index, lane] += change[lane] * sine
                continue
            for lane in range(lanes):
                a = real[index, lane] + change[lane] * cosine
                b = imaginary[index, lane] + change[lane] * sine
                real[index, lane], imaginary[index, lane] = a, b
                power, highest, lowest = a * a + b * b, high[lane], low[lane]
                # Blended, as a conditional store would become a masked one, which is slow on AMD.
                high_at[lane] += np.float32(power > highest) * (here - high_at[lane])
                low_at[lane] += np.float32(power < lowest) * (here - low_at[lane])
                high[lane], low[lane] = max(power, highest), min(power, lowest)
        for lane in range(lanes if t >= length - 1 else 0):
            window = t - length + 1
            found[window, 0, lane], found[window, 1, lane] = high[lane], high_at[lane]
            found[window, 2, lane], found[window, 3, lane] = low[lane], low_at[lane]
    return found
