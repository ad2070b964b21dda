"""What the wearer of a sensor is doing in each frame, over a recording of any length."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import xarray as xr

from tugbench.kernels.runs import runs
from tugbench.methods.auto.features import FRAME_HZ, frames_of
from tugbench.methods.auto.network import HEADS, IDLE, SIT, WALK, Weights, predict
from tugbench.model.memo import stage
from tugbench.model.session import sensor_names
from tugbench.signals.body_frame import even_motion, measured_rows, usable_streams

CHUNK_S = 1200.0
_MARGIN_S = 70.0  # more than the features and the network together can see
_SHORTEST_GAP_S = 0.35  # shorter ones are bridged
_LONGEST_GAP_S = 60.0  # longer ones split the recording
_SHORTEST_STRETCH_S = 1.0
_CLEAR_SIT_FRAMES = 6
_SETTLING_FRAMES = 4
_BRIEF_SEAT_FRAMES = 90
_AFRESH_S = 30.0


class Activity(NamedTuple):
    """One unbroken stretch of one sensor, frame by frame."""

    time_s: np.ndarray
    chances: np.ndarray  # over network.ACTIVITIES
    placement_chances: np.ndarray  # over PLACEMENTS
    yaw_rate: np.ndarray | None  # None without a gyroscope
    up: np.ndarray  # in the sensor's axes; NaN without an accelerometer
    lost: np.ndarray  # whether the frame lies in a gap
    restarts_s: np.ndarray  # from where the network was shown nothing earlier


def worn_sensors(session: xr.DataTree) -> list[str]:
    """The worn sensors that have a gyroscope, or acceleration with gravity."""
    return [name for name in sensor_names(session, "imu") if usable_streams(session, name)]


@stage
def activities(
    session: xr.DataTree, sensor: str, weights: Weights, chunk_s: float = CHUNK_S
) -> list[Activity]:
    held = usable_streams(session, sensor)
    start_s = min(time_s[0] for time_s, _ in held.values())
    end_s = max(time_s[-1] for time_s, _ in held.values())
    gaps_s = [_gaps_s(name, *stream, (start_s, end_s)) for name, stream in held.items()]
    fewest = min(gaps_s, key=lambda gaps: np.diff(gaps).sum())
    edges_s = np.r_[start_s, fewest[np.diff(fewest)[:, 0] > _LONGEST_GAP_S].ravel(), end_s]
    return [
        _stretch(session, sensor, weights, (first_s, last_s), np.concatenate(gaps_s), chunk_s)
        for first_s, last_s in edges_s.reshape(-1, 2)
        if last_s - first_s >= _SHORTEST_STRETCH_S
    ]


def _stretch(
    session: xr.DataTree,
    sensor: str,
    weights: Weights,
    span_s: tuple[float, float],
    gaps_s: np.ndarray,
    chunk_s: float,
) -> Activity:
    pieces: list[list[np.ndarray]] = []
    cuts_s = np.arange(np.floor(span_s[0]) - 1, span_s[1] + chunk_s, chunk_s)
    for from_s, to_s in pairwise(cuts_s):
        wide_s = max(from_s - _MARGIN_S, span_s[0]), min(to_s + _MARGIN_S, span_s[1])
        piece = _look(session, sensor, weights, wide_s, gaps_s)
        kept = (piece[0] >= from_s) & (piece[0] < to_s)
        pieces.append([each[kept] for each in piece])
    time_s, outputs, yaw_rate, up, lost = map(np.concatenate, zip(*pieces, strict=True))
    # The walk that led to a seat can hide a rise that soon follows, so look again without it.
    restarts = _brief_seats(outputs)
    for seated in restarts:
        after_s = time_s[seated], min(time_s[seated] + _AFRESH_S, span_s[1])
        fresh = _look(session, sensor, weights, after_s, gaps_s)[1][:_BRIEF_SEAT_FRAMES]
        outputs[seated : seated + len(fresh)] = fresh
    turning = yaw_rate if "gyro" in usable_streams(session, sensor) else None
    chances, placements = (outputs[:, head] for head in HEADS)
    return Activity(time_s, chances, placements, turning, up, lost, time_s[restarts])


def _look(
    session: xr.DataTree,
    sensor: str,
    weights: Weights,
    span_s: tuple[float, float],
    gaps_s: np.ndarray,
) -> tuple[np.ndarray, ...]:
    time_s, features, yaw_rate, up = frames_of(even_motion(session, sensor, span_s))
    lost = np.zeros(len(time_s), bool)
    for gap_s in gaps_s[(gaps_s[:, 1] > span_s[0]) & (gaps_s[:, 0] < span_s[1])]:
        lost |= (time_s >= gap_s[0]) & (time_s < gap_s[1])
    features[lost] = 0
    return time_s, predict(weights, features), yaw_rate, up, lost


def _brief_seats(outputs: np.ndarray) -> list[int]:
    """The frames at which someone has clearly sat down, and soon after which they walk."""
    seats = []
    for start, stop in runs(outputs[:, SIT] > 0.5):
        clear = outputs[start:stop, SIT].sum() > _CLEAR_SIT_FRAMES
        after = outputs[stop + _SETTLING_FRAMES : stop + _BRIEF_SEAT_FRAMES]
        walks = after[:, WALK].sum() > FRAME_HZ
        if clear and walks and after[:_SETTLING_FRAMES, IDLE].mean() > 0.5:
            seats.append(int(stop) + _SETTLING_FRAMES)
    return seats


def _gaps_s(
    quantity: str, time_s: np.ndarray, values: np.ndarray, span_s: tuple[float, float]
) -> np.ndarray:
    """Where a stream has no samples, as rows of start and end."""
    measured = measured_rows(quantity, values)
    start_s, end_s = span_s
    seen_s = time_s if measured.all() else time_s[measured]
    if not len(seen_s):
        return np.array([[start_s, end_s]])
    before = np.flatnonzero(np.diff(seen_s) > _SHORTEST_GAP_S)
    gaps_s = np.c_[
        np.r_[start_s, seen_s[before], seen_s[-1]], np.r_[seen_s[0], seen_s[before + 1], end_s]
    ]
    return gaps_s[np.diff(gaps_s)[:, 0] > _SHORTEST_GAP_S]
