"""Small operations on a trial's signals, which are at RATE_HZ along their first axis."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from tugbench.signals.body_frame import RATE_HZ

Channels = dict[str, np.ndarray]


def named(prefix: str, names: tuple[str, ...], columns: np.ndarray) -> Channels:
    return {f"{prefix}_{name}": column for name, column in zip(names, columns.T, strict=True)}


def smooth(values: np.ndarray, sigma_s: float) -> np.ndarray:
    return gaussian_filter1d(values, sigma_s * RATE_HZ, axis=0, mode="nearest", truncate=3)


def rate(values: np.ndarray) -> np.ndarray:
    return np.gradient(values, 1 / RATE_HZ, axis=0)


def integral(values: np.ndarray) -> np.ndarray:
    return np.cumsum(values, axis=0) / RATE_HZ


def drift_free(acceleration: np.ndarray) -> np.ndarray:
    speed = integral(acceleration - np.median(acceleration))
    return speed - smooth(speed, 1.2)


def size(vectors: np.ndarray) -> np.ndarray:
    return np.linalg.norm(vectors, axis=1)
