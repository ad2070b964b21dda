"""Smooth curves, noise and rotations on the body's own clock."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import uniform_filter1d

RATE_HZ = 100.0
X, Y, Z = 0, 1, 2  # forward, left and up


def smooth(values: np.ndarray, width_s: float) -> np.ndarray:
    """Three moving averages along time: nearly a Gaussian whose SD is half the width."""
    for _ in range(3):
        values = uniform_filter1d(values, _samples(width_s), axis=0, mode="nearest")
    return values


def _samples(width_s: float) -> int:
    return int(width_s * RATE_HZ) | 1


def wander(rng: np.random.Generator, count: int, width_s: float, columns: int = 3) -> np.ndarray:
    """Smooth noise with an SD of 1. It is zero at both ends, so that scripts join up."""
    width = _samples(width_s)
    white = rng.random((count, columns)) - 0.5
    white[: 3 * width // 2] = white[-3 * width // 2 :] = 0
    return smooth(white, width_s) * np.sqrt(12 * width / 0.55)


def ease(fraction: np.ndarray) -> np.ndarray:
    """From 0 to 1, starting and ending at rest."""
    u = np.clip(fraction, 0, 1)
    return u * u * (3 - 2 * u)


def rate_of(values: np.ndarray) -> np.ndarray:
    return np.gradient(values, 1 / RATE_HZ, axis=0)


def at_times(values: np.ndarray, time_s: np.ndarray) -> np.ndarray:
    """Linear interpolation of a curve that is on the body's clock."""
    place = np.clip(time_s * RATE_HZ, 0, len(values) - 1)
    before = np.minimum(place.astype(int), len(values) - 2)
    share = (place - before).reshape(-1, *[1] * (values.ndim - 1))
    return values[before] * (1 - share) + values[before + 1] * share


def ringing(
    count: int, time_s: np.ndarray, sizes: np.ndarray, frequency_hz: float, decay_s: float
) -> np.ndarray:
    """A damped oscillation after each blow. `sizes` is over (blow, column)."""
    lag_s = np.arange(int(5 * decay_s * RATE_HZ)) / RATE_HZ
    shape = np.sin(2 * np.pi * frequency_hz * lag_s) * np.exp(-lag_s / decay_s)
    result = np.zeros((count + len(shape), sizes.shape[1]))
    rows = np.clip(np.round(time_s * RATE_HZ).astype(int), 0, count)[:, None]
    np.add.at(result, rows + np.arange(len(shape)), sizes[:, None] * (shape / shape.max())[:, None])
    return result[:count]


def rotation(*turns: tuple[int, ArrayLike]) -> np.ndarray:
    """Rotation matrices from (axis, angle) pairs, each about the axes that the last one left."""
    columns = list(np.eye(3)[:, :, None])
    for axis, angle in turns:
        first, second = (axis + 1) % 3, (axis + 2) % 3
        cos, sin = np.cos(angle), np.sin(angle)
        columns[first], columns[second] = (
            cos * columns[first] + sin * columns[second],
            cos * columns[second] - sin * columns[first],
        )
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*columns)).T)


def on_floor(heading: np.ndarray, forward: ArrayLike, left: ArrayLike = 0.0) -> np.ndarray:
    """A level vector, in room axes, from its parts ahead of and to the left of a heading."""
    cos, sin = np.cos(heading), np.sin(heading)
    return np.stack([cos * forward - sin * left, sin * forward + cos * left, 0 * cos], axis=-1)
