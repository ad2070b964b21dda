"""The traces of tracked points, in any axes: one point, a skeleton or a set of markers."""

import re
from dataclasses import replace

import numpy as np
import xarray as xr

from tugbench.measures.traces import ATTEMPT_LEAN_DEG, Events, Traces, near, rate_of, smoothed
from tugbench.signals.body_frame import RATE_HZ
from tugbench.signals.peaks import swings
from tugbench.signals.resample import even_clock_s, interpolate

_SHORTEST_COURSE_M = 0.5
_SHORTEST_STEP_M = 0.1
_SEEN_SHARE = 0.9  # of the frames that the best-seen point has
_FASTEST_TURN_DPS = 700.0  # faster than this, the tracker has swapped left and right
# Names without punctuation, with {side} for left or right and {s} for its initial.
_LANDMARKS = {
    "shoulder": "{side}shoulder|shoulder{side}|{s}(shoulder|sho|ac|acr|acromion|acromium)",
    "hip": "{side}hip|hip{side}|{s}(hip|asis?|psis?)",
    "ankle": "{side}ankle|ankle{side}|{s}(ankle|ank|anklelat)",
}
# MediaPipe's points, counted from 1.
_POSE = {"shoulder": ("p12", "p13"), "hip": ("p24", "p25"), "ankle": ("p28", "p29")}
_POSE_POINTS = 33

Pair = tuple[np.ndarray, np.ndarray]


def tracked_traces(
    held: xr.DataArray, events: Events, span_s: tuple[float, float]
) -> Traces | None:
    time_s = held["time"].values
    rows = near(time_s, np.array(span_s))
    time_s, raw_m = time_s[rows], held.values[rows]
    seen = np.isfinite(raw_m).all(axis=2) & raw_m.any(axis=2)
    if not seen.any():
        return None
    clock_s = even_clock_s(max(span_s[0], time_s[0]), min(span_s[1], time_s[-1]), RATE_HZ)
    kept = seen.sum(axis=0) >= _SEEN_SHARE * seen.sum(axis=0).max()
    # A radio tracker's channels may be several people or pieces of a track, not one body.
    if len(clock_s) < RATE_HZ or (len(kept) > 1 and kept.sum() < 3 and not kept.all()):
        return None
    places_m = interpolate(time_s, np.where(seen[..., None], raw_m, np.nan)[:, kept], clock_s)
    pairs = _landmarks([str(name) for name in held["point"].values], kept, places_m)
    trunk = [*pairs.get("hip", ()), *pairs.get("shoulder", ())]
    centre_m = np.mean(trunk, axis=0) if trunk else places_m.mean(axis=1)
    traces = Traces(clock_s).with_gaps(time_s[seen[:, kept].mean(axis=1) > 0.5])
    return _with_body(*followed(traces, centre_m, events), pairs, events)


def followed(
    traces: Traces, centre_m: np.ndarray, events: Events
) -> tuple[Traces, np.ndarray | None]:
    """The traces with the body's progress, and the direction of the course if there is one."""
    upright = traces.during(events.walks)
    if not upright.any():
        upright = traces.during([(events.stand_start, events.sit_end)])
    if upright.sum() < RATE_HZ / 2:
        return traces, None
    offsets_m = centre_m[upright] - centre_m[upright].mean(axis=0)
    ahead = np.linalg.eigh(offsets_m.T @ offsets_m)[1][:, -1]
    along_m = (centre_m - centre_m[upright][0]) @ ahead
    if np.ptp(along_m[upright]) < _SHORTEST_COURSE_M:
        return traces, None
    way = np.sign(along_m[upright].mean())
    activity = np.abs(rate_of(along_m, 0.2))
    return replace(traces, along_m=way * along_m, activity=activity), way * ahead


def _landmarks(names: list[str], kept: np.ndarray, places_m: np.ndarray) -> dict[str, Pair]:
    """The left and right place of each landmark that is seen on both sides."""
    is_pose = names == [f"p{number + 1}" for number in range(_POSE_POINTS)]
    plain = [re.sub("[^a-z0-9]", "", name.rpartition(":")[2].lower()) for name in names]
    plain = [name for name, usable in zip(plain, kept, strict=True) if usable]
    pairs = {}
    for landmark, pattern in _LANDMARKS.items():
        sides = [pattern.format(side=side, s=side[0]) for side in ("left", "right")]
        left, right = (
            [index for index, name in enumerate(plain) if re.fullmatch(side, name)]
            for side in (_POSE[landmark] if is_pose else sides)
        )
        if left and len(left) == len(right):
            pairs[landmark] = (places_m[:, left].mean(axis=1), places_m[:, right].mean(axis=1))
    return pairs


def _with_body(
    traces: Traces, ahead: np.ndarray | None, pairs: dict[str, Pair], events: Events
) -> Traces:
    out, back = (traces.during([walk]) for walk in events.walks)
    if ahead is None or not (out.any() and back.any()):
        return traces
    if "shoulder" in pairs and "hip" in pairs:
        traces = _with_trunk(traces, ahead, pairs, out, back)
    if "ankle" not in pairs:
        return traces
    lead_m = np.subtract(*pairs["ankle"]) @ ahead
    if traces.heading_deg is None:  # left and right may be swapped, so only the gap is known
        return replace(traces, beats=np.abs(lead_m))
    lead_m = smoothed(lead_m, 0.06)
    widest = np.r_[swings(lead_m, _SHORTEST_STEP_M), swings(-lead_m, _SHORTEST_STEP_M)]
    return replace(traces, steps_s=traces.time_s[np.sort(widest)], even_beats=True)


def _with_trunk(
    traces: Traces, ahead: np.ndarray, pairs: dict[str, Pair], out: np.ndarray, back: np.ndarray
) -> Traces:
    spine = np.sum(pairs["shoulder"], axis=0) - np.sum(pairs["hip"], axis=0)
    up = _unit(spine[out].mean(axis=0) + spine[back].mean(axis=0), ahead)
    lean_deg = np.degrees(np.arctan2(spine @ ahead, spine @ up))
    traces = replace(traces, lean_deg=lean_deg, effort=lean_deg / ATTEMPT_LEAN_DEG)
    leftward = np.subtract(*pairs["shoulder"]) + np.subtract(*pairs["hip"])
    # Left is taken from the body, so that it does not matter which hand the axes follow.
    left = _unit(leftward[out].mean(axis=0), ahead, up)
    heading_deg = np.degrees(np.unwrap(np.arctan2(-leftward @ ahead, leftward @ left)))
    turned_round = smoothed(leftward @ left, 0.1)[back].mean() < 0
    if not turned_round or np.abs(rate_of(heading_deg, 0.05)).max() > _FASTEST_TURN_DPS:
        return traces
    return replace(traces, heading_deg=heading_deg, knows_left=True, follows_trunk=True)


def _unit(vector: np.ndarray, *square_to: np.ndarray) -> np.ndarray:
    vector = vector - sum(axis * (vector @ axis) for axis in square_to)
    return vector / max(float(np.linalg.norm(vector)), 1e-12)
