"""The channels that Valsangkar's methods learn from, for one trial cut out of a recording.

"device" channels are those of the thesis: z-scores within the trial, in the sensor's own axes.
"body" channels do not depend on how the sensor is mounted, nor on which way the person turns.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter1d
from scipy.signal import butter, sosfiltfilt

from tugbench.model.errors import InputError
from tugbench.model.memo import stage
from tugbench.model.session import AXES, source_of, streams
from tugbench.signals.body_frame import RATE_HZ, body_signals
from tugbench.signals.resample import even_clock_s, interpolate

Channels = dict[str, np.ndarray]

FILTER_ORDER = 6
_ANGLES = ("roll", "pitch", "yaw")


@dataclass(frozen=True, eq=False)
class Filtered:
    """One sensor's signals at RATE_HZ, low-passed. Time is the first axis of each."""

    time_s: np.ndarray
    signals: Channels

    def between(self, start_s: float, end_s: float) -> "Filtered":
        kept = slice(*np.searchsorted(self.time_s, [start_s, end_s]))
        return Filtered(self.time_s[kept], {name: v[kept] for name, v in self.signals.items()})


@stage
def filtered(session: xr.DataTree, sensor: str, cutoff_hz: float) -> Filtered:
    """The thesis's Butterworth filter, run both ways so that it delays nothing."""
    held = streams(session, sensor)
    time_s, signals = _points(session, sensor) if "position" in held else _worn(session, sensor)
    if "force" in held and np.isfinite(held["force"].values[:, 0]).any():
        force = held["force"]
        signals["load"] = interpolate(force["time"].values, force.values[:, 0], time_s)
    sections = butter(FILTER_ORDER, cutoff_hz, fs=RATE_HZ, output="sos")
    if len(time_s) > RATE_HZ:
        signals = {name: sosfiltfilt(sections, v, axis=0) for name, v in signals.items()}
    return Filtered(time_s, signals)


def _worn(session: xr.DataTree, sensor: str) -> tuple[np.ndarray, Channels]:
    body = body_signals(session, sensor)
    return body["time"].values, {str(name): body[name].values for name in body.data_vars}


def _points(session: xr.DataTree, sensor: str) -> tuple[np.ndarray, Channels]:
    position = streams(session, sensor)["position"]
    seen = np.isfinite(position.values[..., :2]).all(axis=2)
    if not seen.any():
        raise InputError(f"{source_of(session)}: {sensor} never saw anyone. Check the export.")
    stamps_s = position["time"].values
    time_s = even_clock_s(stamps_s[0], stamps_s[-1], RATE_HZ)
    points = np.nan_to_num(interpolate(stamps_s, position.values[:, seen.any(axis=0)], time_s))
    centre = points.mean(axis=1)
    if points.shape[1] < 3:
        return time_s, {"centre": centre}
    offsets = points - centre[:, None]
    return time_s, {"centre": centre, "spread": offsets.mT @ offsets / points.shape[1]}


def trial_channels(trial: Filtered, kind: str) -> Channels:
    """Every channel of that kind ("body" or "device") which the sensor can give."""
    signals = trial.signals
    if "centre" in signals:
        channels = _course_channels(signals) if kind == "body" else _room_channels(signals)
    else:
        channels = _body_channels(signals) if kind == "body" else _device_channels(signals)
    if "load" in signals:
        channels["load"] = signals["load"]
    if kind == "device":
        return {name: (v - v.mean()) / max(v.std(), 1e-9) for name, v in channels.items()}
    return channels


def movement_channels(whole: Filtered) -> Channels:
    """Rates that are zero at rest, and need no trial to be found first."""
    signals, channels = whole.signals, {}
    if "centre" in signals:
        velocity = _rate(_smooth(signals["centre"], 0.1))
        channels["speed"] = _size(velocity)
        channels["speeding_up"] = _rate(_smooth(channels["speed"], 0.1))
        channels["swerving"] = _size(_rate(_smooth(velocity, 0.3)))
    if "gyro" in signals:
        channels["turn_rate"] = abs(_smooth(signals["yaw_rate"], 0.3))
        channels["yaw_rate"] = abs(signals["yaw_rate"])
        channels["tilt_rate"] = signals["tilt_rate"]
    if "acc" in signals:
        channels["posture_rate"] = _size(_rate(_smooth(signals["up"], 0.3)))
        channels["vertical_speed"] = _drift_free(signals["vertical_acc"])
        channels["vertical_acc"] = abs(signals["vertical_acc"])
        channels["horizontal_acc"] = signals["horizontal_acc"]
    if "load" in signals:
        channels["load_rate"] = abs(_rate(signals["load"]))
    return channels


def _device_channels(signals: Channels) -> Channels:
    channels: Channels = {}
    if "acc" in signals:
        acc, (x, y, z) = signals["acc"], signals["up"].T
        channels |= _named("acc", AXES, acc)
        across = np.hypot(np.roll(acc, 1, axis=1), np.roll(acc, 2, axis=1))
        channels |= _named("acc", _ANGLES, np.arctan2(acc, across)[:, [1, 0, 2]])
        channels["angle_roll"] = np.unwrap(np.arctan2(y, z))
        channels["angle_pitch"] = np.arctan2(-x, np.hypot(y, z))
    if "gyro" in signals:
        channels["angle_yaw"] = _integral(signals["yaw_rate"])
        channels |= _named("gyro", AXES, signals["gyro"])
        channels |= _named("gyro", _ANGLES, _integral(signals["gyro"]))
    return channels


def _body_channels(signals: Channels) -> Channels:
    channels: Channels = {}
    if "gyro" in signals:
        channels |= _turn_channels(signals["yaw_rate"])
        channels["tilt_rate"] = signals["tilt_rate"]
    if "acc" in signals:
        up, quarter = signals["up"], len(signals["up"]) // 4
        walking, edge = up[quarter : len(up) - quarter].mean(axis=0), int(RATE_HZ / 2)
        channels["tilt_from_start"] = _size(up - up[:edge].mean(axis=0))
        channels["tilt_from_walking"] = _size(up - walking)
        channels["tilt_from_end"] = _size(up - up[-edge:].mean(axis=0))
        channels["vertical_speed"] = _drift_free(signals["vertical_acc"])
        channels["vertical_acc"] = signals["vertical_acc"]
        channels["horizontal_acc"] = signals["horizontal_acc"]
    return channels


def _turn_channels(yaw_rate: np.ndarray) -> Channels:
    """Each turn counts as positive, and runs from 0 to 1."""
    slow = _smooth(yaw_rate, 0.4)
    effort = np.cumsum(slow**2)
    one, other = np.searchsorted(effort, effort[-1] * np.array([0.25, 0.75]))
    between = max((one + other) // 2, 1)
    shares = []
    for own in (np.arange(len(slow)) < between, np.arange(len(slow)) >= between):
        turned = np.sum(slow * own) / RATE_HZ
        shares.append(yaw_rate * own / np.copysign(max(abs(turned), 1.0), turned))
    rate = shares[0] + shares[1]
    return {
        "yaw_rate": rate,
        "turn_rate": _smooth(rate, 0.25),
        "first_turn": np.clip(_integral(shares[0]), 0, 1),
        "second_turn": np.clip(_integral(shares[1]), 0, 1),
    }


def _room_channels(signals: Channels) -> Channels:
    centre = signals["centre"]
    return _named("position", AXES, centre) | _named("velocity", AXES, _rate(centre))


def _course_channels(signals: Channels) -> Channels:
    centre = _smooth(signals["centre"], 0.05)
    moved = centre - (centre[0] + centre[-1]) / 2
    axes = _course_axes(moved)
    along, aside, height = (moved @ axes.T).T
    velocity = _rate(along)
    returning = np.arange(len(along)) > np.argmax(along)
    channels = {
        "from_chair": along,
        "near_chair": np.minimum(along, 1.0),
        "near_mark": np.minimum(along.max() - along, 1.0),
        "travelled": np.where(returning, 2 * along.max() - along, along) / max(along.max(), 0.1),
        "velocity": velocity,
        "speed": abs(velocity),
        "side_speed": abs(_rate(aside)),
        "height": height,
        "vertical_speed": _rate(height),
    }
    if "spread" in signals:
        spread = axes @ signals["spread"] @ axes.T
        sizes = np.sqrt(np.maximum(np.diagonal(spread, axis1=1, axis2=2), 0))
        channels |= _named("body", ("depth", "width", "height"), sizes)
        channels |= {"lean": spread[:, 0, 2], "twist": abs(spread[:, 0, 1])}
    return channels


def _course_axes(moved: np.ndarray) -> np.ndarray:
    """Rows: out along the course, aside, and up, which is where a person goes on rising."""
    along = np.linalg.eigh(np.cov(moved.T))[1][:, -1]
    along = along * np.copysign(1, moved.mean(axis=0) @ along)
    distance = moved @ along
    away = moved[distance >= distance.max() / 4]
    line = np.linalg.lstsq(np.c_[np.ones(len(away)), away @ along], away)[0]
    along = line[1] / max(np.linalg.norm(line[1]), 1e-9)
    up = line[0] - along * (line[0] @ along)
    up = up / max(np.linalg.norm(up), 1e-9)
    if np.ptp(moved, axis=0).min() < 1e-6:  # a flat track has no height
        return np.stack([along, up, np.zeros(3)])
    return np.stack([along, np.cross(up, along), up])


def _named(prefix: str, names: tuple[str, ...], columns: np.ndarray) -> Channels:
    return {f"{prefix}_{name}": column for name, column in zip(names, columns.T, strict=True)}


def _smooth(values: np.ndarray, sigma_s: float) -> np.ndarray:
    return gaussian_filter1d(values, sigma_s * RATE_HZ, axis=0, mode="nearest", truncate=3)


def _rate(values: np.ndarray) -> np.ndarray:
    return np.gradient(values, 1 / RATE_HZ, axis=0)


def _integral(values: np.ndarray) -> np.ndarray:
    return np.cumsum(values, axis=0) / RATE_HZ


def _drift_free(acceleration: np.ndarray) -> np.ndarray:
    speed = _integral(acceleration - np.median(acceleration))
    return speed - _smooth(speed, 1.2)


def _size(vectors: np.ndarray) -> np.ndarray:
    return np.linalg.norm(vectors, axis=1)
