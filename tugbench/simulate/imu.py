"""What an accelerometer and a gyroscope read when they ride on a moving segment."""

from typing import NamedTuple

import numpy as np

from tugbench.model.session import GRAVITY_MPS2, Sensor, make_stream
from tugbench.simulate.curves import RATE_HZ, X, Y, Z, at_times, rotation, smooth


class Carried(NamedTuple):
    """A device's motion on the body's clock."""

    place_m: np.ndarray
    axes: np.ndarray
    shocks_mps2: np.ndarray  # too brief to show in `place_m`; in the device's axes


def ideal_readings(carried: Carried) -> tuple[np.ndarray, np.ndarray]:
    """Acceleration with gravity, and angular rate, in the device's axes."""
    place, axes = carried.place_m, carried.axes
    acc = np.pad(np.diff(place, 2, axis=0) * RATE_HZ**2, ((1, 1), (0, 0)), mode="edge")
    acc[:, Z] += GRAVITY_MPS2
    change = np.gradient(axes, 1 / RATE_HZ, axis=0)
    pairs = ((Z, Y), (X, Z), (Y, X))
    gyro = np.stack([np.einsum("ij,ij->i", axes[..., a], change[..., b]) for a, b in pairs], 1)
    return np.einsum("ijk,ij->ik", axes, acc) + carried.shocks_mps2, gyro


def any_way_round(rng: np.random.Generator) -> np.ndarray:
    """A rotation drawn evenly from all rotations."""
    first, last = rng.uniform(0, 2 * np.pi, 2)
    return rotation((Z, first), (Y, np.arccos(rng.uniform(-1, 1))), (Z, last))[0]


def clock_s(count: int, rate_hz: float) -> np.ndarray:
    """A sensor's time stamps over `count` ticks of the body's clock."""
    return np.arange(int((count - 1) / RATE_HZ * rate_hz + 1e-6) + 1) / rate_hz


def sampled(values: np.ndarray, rate_hz: float) -> np.ndarray:
    """A curve at a sensor's rate, behind the low-pass filter that a slow sensor has."""
    if rate_hz == RATE_HZ:
        return values
    return at_times(smooth(values, 0.6 / rate_hz), clock_s(len(values), rate_hz))


def imu(
    carried: Carried,
    placement: str,
    mounting: np.ndarray,
    rate_hz: float,
    device: np.random.Generator,
    noise: np.random.Generator,
) -> Sensor:
    """The sensor, with the gain, bias and noise of a consumer `device`."""
    time_s, streams = clock_s(len(carried.axes), rate_hz), []
    errors = (("acc", 0.06, (0.008, 0.04)), ("gyro", 0.004, (0.001, 0.005)))
    for ideal, (quantity, bias, noise_range) in zip(ideal_readings(carried), errors, strict=True):
        values = sampled(ideal, rate_hz) @ (mounting * device.normal(1, 0.006, 3))
        values += device.normal(0, bias, 3)
        values += device.uniform(*noise_range) * noise.standard_normal(values.shape)
        streams.append(make_stream(quantity, time_s, values))
    return Sensor("imu", streams, placement)
