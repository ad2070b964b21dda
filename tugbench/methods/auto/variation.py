"""The same movement as it might have been: slower, less even, or seen by another device."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from tugbench.model.session import GRAVITY_MPS2
from tugbench.signals.body_frame import RATE_HZ, Motion, up_direction
from tugbench.signals.resample import interpolate

_JITTER_SAMPLES = 5  # so that frames fall differently on each copy
_PAUSE_CHANCE = 0.07
_SHIFT_M = 0.035


def varied(
    motion: Motion,
    keep_s: tuple[float, float],
    rng: np.random.Generator,
    *,
    slowing_chance: float,
    gyro_alone_chance: float = 0.03,
) -> tuple[Motion, np.ndarray]:
    """A random variant that holds the stretch `keep_s`, and each sample's original time."""
    slow = rng.random() < slowing_chance
    slowing = np.exp(rng.uniform(0.3, 1.5) if slow else rng.normal(0, 0.1))
    first_s, last_s = motion.time_s[[0, -1]]
    if rng.random() < 0.3:
        first_s = max(first_s, keep_s[0] - rng.uniform(0, 1.5) ** 2)
    if rng.random() < 0.3:
        last_s = min(last_s, keep_s[1] + rng.uniform(0, 1.5) ** 2)
    count = int((last_s - first_s) * slowing * RATE_HZ)
    tempo = np.exp(0.1 * _drift(count, 1.5 * slowing, 1, rng))
    tempo *= (last_s - first_s) * RATE_HZ / tempo.sum()
    if rng.random() < _PAUSE_CHANCE:
        at_s = keep_s[0] + rng.uniform(0.2, 0.65) * (keep_s[1] - keep_s[0])
        at = min(np.searchsorted(np.cumsum(tempo), (at_s - first_s) * RATE_HZ), count)
        paused = np.insert(tempo, at, np.zeros((int(rng.uniform(1, 8) * RATE_HZ), 1)), axis=0)
        tempo = uniform_filter1d(paused, int(rng.integers(3, 50)), axis=0, mode="nearest")
        count = len(tempo)
    original_s = first_s + (np.cumsum(tempo) - rng.random() * _JITTER_SAMPLES) / RATE_HZ
    acc, gyro = retimed(motion, original_s, tempo, rng.random() < 0.6)
    if gyro is not None:
        gyro = gyro * rng.normal(1, 0.02) + rng.normal(0, 0.006 / slowing, 3)
    if acc is not None:
        # Heels strike harder in some people, shoes and floors than in others.
        acc = acc + (acc - uniform_filter1d(acc, 41, axis=0)) * np.expm1(rng.normal(0.05, 0.2))
        acc = acc * rng.normal(1, 0.007) + rng.normal(0, 0.07, 3)
    if acc is not None and gyro is not None:
        # A sensor that shifts on the body adds rotation of its own, more so in brisk movement.
        vigour = np.tanh(uniform_filter1d(np.linalg.norm(gyro, axis=1), 61) * slowing / 0.7)
        angles = _drift(count, rng.uniform(0.15, 1.0) * slowing, 3, rng) * vigour[:, None]
        angles *= rng.uniform(0, 0.035)
        acc = acc + np.cross(acc, angles)
        gyro = gyro + np.cross(gyro, angles) + np.gradient(angles, axis=0) * RATE_HZ
        alone = rng.random()
        acc, gyro = (None if alone < gyro_alone_chance else acc), (None if alone > 0.93 else gyro)
    return Motion(np.arange(count) / RATE_HZ, acc, gyro), original_s


def with_holes(motion: Motion, rng: np.random.Generator) -> tuple[Motion, np.ndarray]:
    """With packets lost and bridged, and whether each sample lies in a hole too long to bridge."""
    count = len(motion.time_s)
    short, long = np.zeros(count, bool), np.zeros(count, bool)
    if rng.random() < 0.4:
        for start in rng.integers(1, count, count // 400):
            short[start : start + rng.integers(8, 30)] = True
    if rng.random() < 0.12:
        start = int(count * rng.uniform(0.2, 0.7))
        long[start : start + rng.integers(40, 280)] = True
    kept = ~(short | long)
    acc, gyro = (
        None if each is None else interpolate(motion.time_s[kept], each[kept], motion.time_s)
        for each in (motion.acc, motion.gyro)
    )
    return Motion(motion.time_s, acc, gyro), long


def shifted(motion: Motion, rng: np.random.Generator) -> Motion:
    """As seen from a few centimetres away on the same limb. No two pockets hang alike."""
    if motion.acc is None or motion.gyro is None:
        return motion
    lever_m, rate = rng.normal(0, _SHIFT_M, 3), uniform_filter1d(motion.gyro, 9, axis=0)
    swing = np.cross(np.gradient(rate, axis=0) * RATE_HZ, lever_m)
    return motion._replace(acc=motion.acc + swing + np.cross(rate, np.cross(rate, lever_m)))


def retimed(
    motion: Motion, original_s: np.ndarray, tempo: np.ndarray | float, true_gravity: bool = True
) -> tuple[np.ndarray | None, np.ndarray | None]:
    """Acceleration and rate at those instants, had the movement run at `tempo` times its speed."""
    acc = gyro = None
    if motion.gyro is not None:
        gyro = interpolate(motion.time_s, motion.gyro, original_s) * tempo
    if motion.acc is not None:
        up = up_direction(
            motion if true_gravity or np.mean(tempo) > 0.75 else motion._replace(gyro=None)
        )
        gravity = interpolate(motion.time_s, GRAVITY_MPS2 * up, original_s)
        acc = gravity + (interpolate(motion.time_s, motion.acc, original_s) - gravity) * tempo**2
    return acc, gyro


def _drift(count: int, period_s: float, columns: int, rng: np.random.Generator) -> np.ndarray:
    """Smooth noise of about unit size."""
    period = period_s * RATE_HZ
    knots = np.arange(0, count + period, period)
    rough = interpolate(knots, rng.normal(0, 1.3, (len(knots), columns)), np.arange(count))
    return uniform_filter1d(rough, int(period) | 1, axis=0)
