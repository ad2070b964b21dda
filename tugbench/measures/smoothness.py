"""Spectral arc length, which does not depend on how large or how long a movement is."""

import numpy as np

from tugbench.signals.body_frame import RATE_HZ

_HIGHEST_HZ = 10.0
_FAINTEST_SHARE = 0.05
_PADDING = 16


def sparc(speed: np.ndarray) -> float:
    """Of a speed profile at RATE_HZ. One smooth sweep gives about -1.4; rougher is lower."""
    count = _PADDING * 2 ** int(np.ceil(np.log2(len(speed))))
    spectrum = np.abs(np.fft.rfft(speed, count))[: int(_HIGHEST_HZ / RATE_HZ * count) + 1]
    if not spectrum.max() > 0:
        return np.nan
    spectrum /= spectrum.max()
    spectrum = spectrum[: np.flatnonzero(spectrum >= _FAINTEST_SHARE)[-1] + 1]
    return float(-np.hypot(1 / max(len(spectrum) - 1, 1), np.diff(spectrum)).sum())
