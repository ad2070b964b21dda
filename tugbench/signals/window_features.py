"""Time- and frequency-domain features of a window about each frame."""

import numpy as np

from tugbench.kernels.windows import window_statistics
from tugbench.signals.body_frame import RATE_HZ


def samples_in(duration_s: float) -> int:
    return max(round(duration_s * RATE_HZ), 1)


def window_features(signals: np.ndarray, window_s: float, step_s: float) -> np.ndarray:
    """From (channel, time) at RATE_HZ to (frame, channel, feature), a frame every `step_s`.

    Windows are centred, and the first and last values stand in beyond the ends.
    """
    length = max(samples_in(window_s), 3)
    padded = np.pad(signals, [(0, 0), (length // 2, (length - 1) // 2)], mode="edge")
    framed = window_statistics(padded, length)[..., :: samples_in(step_s)]
    return np.ascontiguousarray(framed.transpose(2, 0, 1))
