"""The signals that are aligned. None depends on how the sensor is mounted.

They are read on *template time*, on which every test lasts TEST_S. A person's *slowing* is the
number of real seconds to one of template time.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from scipy.ndimage import correlate1d

from tugbench.kernels.integrals import window_means
from tugbench.kernels.rows import values_at
from tugbench.model.memo import stage
from tugbench.signals.body_frame import RATE_HZ, body_signals

TEST_S = 10.0
MARGIN_S = 1.0  # of sitting, on either side of a template
TEMPLATE_RATE_HZ = 25.0

CHANNELS = ("yaw", "tilt_rate", "vertical", "horizontal", "tilting", "posture", "heading", "pitch")
YAW, TILT_RATE, VERTICAL, HORIZONTAL, TILTING, POSTURE, HEADING, PITCH = range(len(CHANNELS))

_UP, _SWING = slice(4, 7), slice(7, 10)
_WALKING = (0.22, 0.68)  # the part of a test in which anyone is on their feet
_TILTING_S = 0.7
_YAW_S = 0.2


@dataclass(frozen=True, eq=False)
class Sums:
    """Running integrals at RATE_HZ, from which a mean over any window is one subtraction.

    The columns are the first four channels, the up direction and the horizontal rate vector.
    """

    start_s: float
    integrals: np.ndarray
    has_gyro: bool
    has_acc: bool

    @property
    def end_s(self) -> float:
        return self.start_s + (len(self.integrals) - 1) / RATE_HZ

    @property
    def seen(self) -> np.ndarray:
        """Which channels this sensor can give."""
        gyro, acc = self.has_gyro, self.has_acc
        return np.array([gyro, gyro, acc, acc, True, acc, gyro, gyro])

    def yaw_at(self, time_s: np.ndarray) -> np.ndarray:
        """The angle turned since the start."""
        return values_at(self.integrals[None, :, YAW], (time_s[None] - self.start_s) * RATE_HZ)[0]

    def means(self, time_s: np.ndarray, width_s: float) -> np.ndarray:
        """Centred means. Beyond the recording, the person keeps still in the same posture."""
        means = (
            window_means(self.integrals, (time_s - self.start_s) * RATE_HZ, width_s * RATE_HZ)
            * RATE_HZ
        )
        means[time_s <= self.start_s, _UP] = (self.integrals[1] - self.integrals[0])[_UP]
        means[time_s >= self.end_s, _UP] = (self.integrals[-1] - self.integrals[-2])[_UP]
        return means


@stage
def sums_of(session: xr.DataTree, sensor: str) -> Sums | None:
    """None if the recording is too short to say anything."""
    body = body_signals.__wrapped__(session, sensor)  # type: ignore[attr-defined]
    if body.sizes["time"] < RATE_HZ:
        return None
    integrals = np.zeros((body.sizes["time"] + 1, 10))
    values = integrals[1:]
    for column, name in enumerate(("yaw_rate", "tilt_rate", "vertical_acc", "horizontal_acc")):
        if name in body:
            values[:, column] = body[name].values
    values[:, _UP] = body["up"].values
    if "gyro" in body:
        values[:, _SWING] = body["gyro"].values - values[:, :1] * values[:, _UP]
    np.cumsum(integrals, axis=0, out=integrals)
    integrals /= RATE_HZ
    start_s = float(body["time"].values[0]) - 0.5 / RATE_HZ
    return Sums(start_s, integrals, "gyro" in body, "acc" in body)


def local_channels(sums: Sums, time_s: np.ndarray, step_s: float, slowing: float) -> np.ndarray:
    """(channel, sample) as the sensor would read them at template speed, in SI units.

    Those that need to know where the test lies are left at zero.
    """
    means = sums.means(time_s, step_s)
    channels = np.zeros((len(CHANNELS), len(time_s)))
    channels[YAW] = np.abs(sums.means(time_s, max(step_s, _YAW_S * slowing))[:, YAW]) * slowing
    channels[TILT_RATE] = means[:, TILT_RATE] * slowing
    # Slow people take more steps, not only slower ones, so acceleration falls with speed itself.
    channels[VERTICAL : HORIZONTAL + 1] = means[:, VERTICAL : HORIZONTAL + 1].T * slowing
    width_s = _TILTING_S * slowing
    if sums.has_acc:
        before, after = (sums.means(time_s + s * width_s / 2, width_s)[:, _UP] for s in (-1, 1))
        channels[TILTING] = _angle(before, after)
    else:
        swing = sums.means(time_s, width_s)[:, _SWING]
        channels[TILTING] = np.linalg.norm(swing, axis=1) * width_s
    return channels


def all_channels(
    sums: Sums, time_s: np.ndarray, slowing: float, test_s: tuple[float, float]
) -> np.ndarray:
    """Every channel on an even clock, for a test that lies roughly within `test_s`."""
    step_s = time_s[1] - time_s[0]
    channels = local_channels(sums, time_s, step_s, slowing)
    means = sums.means(time_s, step_s)
    share = (time_s - test_s[0]) / (test_s[1] - test_s[0])
    walking = (share > _WALKING[0]) & (share < _WALKING[1])
    channels[POSTURE] = _angle(means[:, _UP], means[walking, _UP].sum(axis=0, keepdims=True))
    channels[HEADING] = _heading(means[:, YAW] * step_s, share)
    channels[PITCH] = _pitch_rate(means[:, _SWING], share) * slowing
    return channels


def _heading(yaw_steps: np.ndarray, share: np.ndarray) -> np.ndarray:
    """The angle turned away from the walk back, which is the same for left and right turns."""
    yaw = np.cumsum(yaw_steps)
    back = (share > 0.54) & (share < 0.68)
    return np.abs(yaw - np.median(yaw[back])) if back.any() else np.zeros(len(yaw))


def _pitch_rate(swing: np.ndarray, share: np.ndarray) -> np.ndarray:
    """The rate about the axis of rising and sitting, positive in the first lean."""
    within = (share > -0.02) & (share < 1.02)
    axis = np.linalg.eigh(swing[within].T @ swing[within])[1][:, -1]
    rate = swing @ axis
    lean = np.cumsum(rate * within)
    leaning = np.abs(lean) >= 0.5 * np.abs(lean[share < 0.3]).max(initial=0)
    return rate if lean[np.argmax(leaning)] >= 0 else -rate


def _angle(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    lengths = np.sqrt((first * first).sum(axis=1) * (second * second).sum(axis=1))
    return np.arccos(np.clip((first * second).sum(axis=1) / np.maximum(lengths, 1e-12), -1, 1))


def moving_average(values: np.ndarray, samples: float) -> np.ndarray:
    """A centred mean along the last axis, over a width that need not be whole."""
    reach = int(np.ceil((samples - 1) / 2 - 1e-9))
    if reach < 1:
        return values
    weights = np.ones(2 * reach + 1)
    weights[[0, -1]] = (samples - (2 * reach - 1)) / 2
    return correlate1d(values, weights / samples, mode="nearest")
