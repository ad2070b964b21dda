"""The few signals in which a reader can see a test, for a stretch of any session."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from tugbench.measures.traces import near, smoothed
from tugbench.model.errors import InputError
from tugbench.model.session import GRAVITY_MPS2, streams
from tugbench.signals.body_frame import along_and_across, even_motion, up_direction

_LONGEST_DETAIL_S = 900.0
_OUTLINE_SAMPLES = 200_000


class Line(NamedTuple):
    label: str
    time_s: np.ndarray
    values: np.ndarray


def sensor_lines(session: xr.DataTree, sensor: str, span_s: tuple[float, float]) -> list[Line]:
    """Two or three lines; for a very long stretch, only what is cheap."""
    held = streams(session, sensor)
    if session.children[sensor].attrs["kind"] != "imu":
        shown = [name for name in _FIXED if name in held]
        return [_FIXED[name](*_cut(held[name], span_s)) for name in shown]
    if span_s[1] - span_s[0] <= _LONGEST_DETAIL_S:
        try:
            return _worn_lines(session, sensor, span_s)
        except InputError:
            pass  # no gravity and no gyroscope: draw what there is
    return [
        Line(f"{name} magnitude ({held[name].attrs.get('units', '')})", time_s, _size(values))
        for name in ("gyro", "acc", "linear_acc")
        if name in held
        for time_s, values in [_cut(held[name], span_s)]
    ]


def _worn_lines(session: xr.DataTree, sensor: str, span_s: tuple[float, float]) -> list[Line]:
    motion = even_motion(session, sensor, span_s)
    if len(motion.time_s) < 2:
        return []
    up, signals = up_direction(motion), dict[str, np.ndarray]()
    if motion.gyro is not None:
        turning, tilting = along_and_across(np.degrees(smoothed(motion.gyro, 0.04)), up)
        signals |= {"turn rate (°/s)": turning, "tilt rate (°/s)": tilting}
    if motion.acc is not None:
        vertical = along_and_across(smoothed(motion.acc, 0.02), up)[0] - GRAVITY_MPS2
        signals["vertical acceleration (m/s²)"] = vertical
    return [Line(label, motion.time_s, values) for label, values in signals.items()]


def _cut(held: xr.DataArray, span_s: tuple[float, float]) -> tuple[np.ndarray, np.ndarray]:
    time_s = held["time"].values
    rows = near(time_s, np.array(span_s))
    every = max(len(time_s[rows]) // _OUTLINE_SAMPLES, 1)
    return time_s[rows][::every], held.values[rows][::every]


def _size(vectors: np.ndarray) -> np.ndarray:
    return np.linalg.norm(vectors, axis=-1)


def _distance(time_s: np.ndarray, places_m: np.ndarray) -> Line:
    centre_m = np.ma.median(np.ma.masked_invalid(places_m), axis=1).filled(np.nan)
    first_m = centre_m[np.isfinite(centre_m).all(axis=1)][:1]
    values = _size(centre_m - first_m) if len(first_m) else np.full(len(time_s), np.nan)
    return Line("distance from the start (m)", time_s, values)


_FIXED = {
    "position": _distance,
    "force": lambda time_s, values: Line("force (N)", time_s, values.sum(axis=1)),
    "barrier": lambda time_s, values: Line("barriers blocked", time_s, values.sum(axis=1)),
}
