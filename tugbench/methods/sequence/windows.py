"""Overlapping windows of a worn sensor, and the averaged spectrum of each part of a window."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from tugbench.model.errors import InputError
from tugbench.model.memo import stage
from tugbench.model.session import sensor_names, source_of
from tugbench.signals.body_frame import along_and_across, even_motion, up_direction, usable_streams
from tugbench.signals.resample import even_clock_s, interpolate

RATE_HZ = 52.0
SEGMENTS = 9
FEATURES = 6 * SEGMENTS
_PLACEMENT_ORDER = ("trunk", "pocket", "unknown", "wrist", "cane")  # nearest the belt first
# Of each channel. What is fainter is the sensor's noise, which says nothing of the person.
_FLOORS = np.array([0.02, 0.02, 0.02, 0.005, 0.005, 0.005], np.float32)
_CHUNK = 60_000  # samples resampled at once, to bound the memory that a day needs
_BATCH = 2_000  # windows transformed at once
_SETTLING_S = 10.0


class Channels(NamedTuple):
    """Three of acceleration and three of angular rate, over (sample, channel) at RATE_HZ."""

    start_s: float
    values: np.ndarray


class Windows(NamedTuple):
    centre_s: np.ndarray
    step_s: float
    features: np.ndarray  # over (window, FEATURES)
    motion_radps: np.ndarray  # the mean size of the angular rate


def usable_sensors(session: xr.DataTree) -> list[str]:
    """Those with both acceleration and angular rate, the best first."""
    names = [n for n in sensor_names(session, "imu") if len(usable_streams(session, n)) == 2]
    rank = {placement: index for index, placement in enumerate(_PLACEMENT_ORDER)}
    return sorted(names, key=lambda name: rank.get(session[name].attrs.get("placement", ""), 2))


def best_sensor(session: xr.DataTree) -> str:
    if not (names := usable_sensors(session)):
        raise InputError(
            f"{source_of(session)}: sequence needs a worn sensor with both a gyroscope and "
            "acceleration with gravity. Choose another method, such as auto."
        )
    return names[0]


@stage
def channels_of(session: xr.DataTree, signals: str) -> Channels:
    sensor = best_sensor(session)
    clocks = [time_s for time_s, _ in usable_streams(session, sensor).values()]
    clock_s = even_clock_s(max(t[0] for t in clocks), min(t[-1] for t in clocks), RATE_HZ)
    values = np.zeros((len(clock_s), 6), np.float32)
    for first in range(0, len(clock_s), _CHUNK):
        part_s = clock_s[first : first + _CHUNK]
        motion = even_motion(session, sensor, (part_s[0] - _SETTLING_S, part_s[-1] + _SETTLING_S))
        assert motion.acc is not None and motion.gyro is not None
        if signals == "axes":
            six = np.c_[motion.acc, motion.gyro]
        else:
            up = up_direction(motion)
            six = np.c_[_level(motion.acc, up), _level(motion.gyro, up)]
            six[:, 0] -= np.median(six[:, 0]) if len(six) else 0  # gravity
        values[first : first + _CHUNK] = interpolate(motion.time_s, six, part_s)
    return Channels(clock_s[0] if len(clock_s) else 0.0, np.nan_to_num(values, copy=False))


def _level(vectors: np.ndarray, up: np.ndarray) -> np.ndarray:
    """The vertical part, the size of the horizontal part, and the whole size."""
    return np.c_[(*along_and_across(vectors, up), np.linalg.norm(vectors, axis=1))]


@stage
def windows_of(channels: Channels, window_s: float, overlap: float) -> Windows:
    length = round(window_s * RATE_HZ)
    step = max(round(length * (1 - overlap)), 1)
    # Windows are centred on the first and last sample too, so that a test may begin at either.
    centres = np.arange(0, len(channels.values), step)
    features = np.empty((len(centres), FEATURES), np.float32)
    motion_radps = np.empty(len(centres))
    for first in range(0, len(centres), _BATCH):
        batch = centres[first : first + _BATCH]
        rows = np.arange(batch[0], batch[-1] + length) - length // 2
        held = channels.values[rows.clip(0, len(channels.values) - 1)]
        cut = sliding_window_view(held, length, axis=0)[::step]
        features[first : first + _BATCH] = averaged_spectra(cut)
        motion_radps[first : first + _BATCH] = np.abs(cut[:, 3:]).mean(axis=(1, 2))
    return Windows(channels.start_s + centres / RATE_HZ, step / RATE_HZ, features, motion_radps)


def averaged_spectra(windows: np.ndarray) -> np.ndarray:
    """From (window, channel, sample): each STFT segment's intensity in dB, averaged over frequency.

    A segment is a quarter of the window long, so that any length gives as many features.
    """
    length = windows.shape[-1]
    size = length // 4
    starts = np.linspace(0, length - size, SEGMENTS).round().astype(int)
    taper = np.hanning(size + 2)[1:-1]
    transform = np.fft.rfft(np.diag(taper / np.linalg.norm(taper)))
    parts = np.c_[transform.real, transform.imag].astype(np.float32)
    segments = windows[..., starts[:, None] + np.arange(size)]
    squares = (segments.reshape(-1, size) @ parts).reshape(*segments.shape[:3], 2, -1) ** 2
    power = squares[..., 0, :] + squares[..., 1, :] + _FLOORS[:, None, None] ** 2
    return 10 * np.log10(power).mean(axis=-1).reshape(len(windows), FEATURES)
