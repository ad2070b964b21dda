"""Measures of the two turns."""

import numpy as np

from tugbench.measures.smoothness import sparc
from tugbench.measures.traces import Events, Traces, rate_of, smoothed

_SWAY_S = 0.2  # smoothing that takes out the pelvis's and the thigh's swivel with each step
_REACH_S = 1.0  # how far outside its phase a rotation is followed
_STOPPED_SHARE = 0.05  # of the peak rate
_DONE_SHARE = 0.95  # of the angle: what is left after it is too little to see


def turn_measures(traces: Traces, events: Events) -> dict[str, float]:
    if traces.heading_deg is None:
        return {}
    first, _ = _turn(traces, events.turn1_start, events.turn1_end, events.turn1_end + _REACH_S)
    second, end_s = _turn(traces, events.turn2_start, events.sit_start, events.sit_end)
    if traces.on_arm:
        second.pop("angle_deg", None)
    found = {f"turn1_{name}": value for name, value in first.items()}
    found |= {f"turn2_{name}": value for name, value in second.items()}
    if second and traces.follows_trunk:
        found["turn_sit_overlap_s"] = max(end_s - events.sit_start, 0.0)
    return found


def _turn(
    traces: Traces, start_s: float, end_s: float, latest_s: float
) -> tuple[dict[str, float], float]:
    """The measures of the rotation that a phase lies in, and when that rotation is done."""
    assert traces.heading_deg is not None
    phase = traces.span(start_s, end_s)
    if phase is None or traces.span(start_s, min(latest_s, traces.time_s[-1])) is None:
        return {}, np.nan
    change_deg = traces.heading_deg[phase][-1] - traces.heading_deg[phase][0]
    onward_deg = np.sign(change_deg) * traces.heading_deg
    rate_dps = rate_of(onward_deg, _SWAY_S)
    reach = np.searchsorted(traces.time_s, [start_s - _REACH_S, latest_s])
    whole = _widened(phase, rate_dps < _STOPPED_SHARE * rate_dps[phase].max(), *reach)
    turned_deg = smoothed(onward_deg, _SWAY_S)[whole]
    angle_deg = turned_deg[-1] - turned_deg[0]
    if not angle_deg > 0:
        return {}, np.nan
    found = {"angle_deg": angle_deg, "mean_rate_dps": abs(change_deg) / (end_s - start_s)}
    if traces.knows_left:
        found["direction"] = np.sign(change_deg)
    if traces.follows_trunk:
        found["peak_rate_dps"] = rate_of(onward_deg, 0.1)[whole].max()
    if traces.lean_deg is not None:
        found["smoothness_sparc"] = sparc(np.abs(rate_of(onward_deg, 0.06)[whole]))
    done = smoothed(onward_deg, 0.1)[whole] >= turned_deg[0] + _DONE_SHARE * angle_deg
    return found, float(traces.time_s[whole][done.argmax()]) if done.any() else end_s


def _widened(phase: slice, stopped: np.ndarray, earliest: int, latest: int) -> slice:
    """The phase, out to the nearest standstill of the rotation on either side."""
    before = np.flatnonzero(stopped[earliest : phase.start + 1])
    after = np.flatnonzero(stopped[phase.stop - 1 : latest])
    return slice(
        earliest + (before[-1] if len(before) else 0),
        phase.stop + after[0] if len(after) else max(latest, phase.stop),
    )
