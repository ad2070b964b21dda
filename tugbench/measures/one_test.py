"""The measures of one test, from every sensor that can tell something about it."""

import json
from collections.abc import Iterator
from numbers import Real

import numpy as np
import xarray as xr

from tugbench.measures.gait import gait_measures
from tugbench.measures.traces import Events, Traces
from tugbench.measures.tracked import tracked_traces
from tugbench.measures.transfers import transfer_measures
from tugbench.measures.turns import turn_measures
from tugbench.measures.worn import worn_traces
from tugbench.model.events import PHASES
from tugbench.model.segmentation import spans_s
from tugbench.model.session import UNKNOWN, sensor_names, streams

_CONTEXT_S = 2.0  # on each side of a test, for filters to settle
_LONGEST_TEST_S = 900.0
# Where several sensors give a measure, the earliest of these is believed.
_TRUST = ("trunk", "position", "pocket", "chair", "wrist", "cane")


def sensor_roles(session: xr.DataTree, segmentation: xr.Dataset) -> dict[str, str]:
    """Each sensor's placement (as stated, or else as the method found it) or kind, best first."""
    found = json.loads(segmentation.attrs.get("placements", "{}"))
    roles = {}
    for name in sensor_names(session):
        attrs = session.children[name].attrs
        stated = attrs.get("placement", UNKNOWN) if attrs["kind"] == "imu" else attrs["kind"]
        roles[name] = found.get(name, UNKNOWN) if stated == UNKNOWN else stated
    rank = {role: index for index, role in enumerate(_TRUST)}
    return dict(sorted(roles.items(), key=lambda item: rank.get(item[1], len(rank))))


def measure_test(session: xr.DataTree, roles: dict[str, str], events: Events) -> dict[str, float]:
    found = dict(zip((f"{phase}_s" for phase in PHASES), np.diff(events), strict=True))
    found["total_s"] = events.sit_end - events.stand_start
    found["turn_to_sit_s"] = events.sit_end - events.turn2_start
    stated = session.attrs.get("course_m")
    course_m = float(stated) if isinstance(stated, Real) else np.nan
    for traces in _traces(session, roles, events):
        seen = transfer_measures(traces, events) | turn_measures(traces, events)
        seen |= gait_measures(traces, events, course_m)
        seen = {name: value for name, value in seen.items() if np.isfinite(value)}
        if traces.along_m is not None and "gait_speed_mps" in seen:
            found.pop("gait_speed_mps", None)  # a measured distance beats a stated one
        found = seen | found
    return found


def _traces(session: xr.DataTree, roles: dict[str, str], events: Events) -> Iterator[Traces]:
    start_s, end_s = spans_s(np.array(events))
    if not 0 < end_s - start_s <= _LONGEST_TEST_S:
        return
    span_s = (start_s - _CONTEXT_S, end_s + _CONTEXT_S)
    for sensor, role in roles.items():
        held, traces = streams(session, sensor), None
        if "position" in held:
            traces = tracked_traces(held["position"], events, span_s)
        elif role != "chair":
            traces = worn_traces(session, sensor, role, events, span_s)
        if traces is not None:
            yield traces
