"""Measures of rising from the chair and of sitting down."""

import numpy as np

from tugbench.measures.smoothness import sparc
from tugbench.measures.traces import Events, Traces, rate_of, smoothed
from tugbench.signals.peaks import swings

_MARGIN_S = 0.3  # a movement has begun a little before it is plain enough to be an event
_SMOOTHING_S = 0.06
_SHORTEST_RISE_S = 0.5


def transfer_measures(traces: Traces, events: Events) -> dict[str, float]:
    found: dict[str, float] = {}
    rise = traces.span(events.stand_start, events.stand_end, _MARGIN_S)
    if rise and traces.effort is not None:
        # The last attempt is the one that succeeds, whether or not its trace falls back again.
        early = traces.time_s[rise] < events.stand_end - _SHORTEST_RISE_S
        found["rise_attempts"] = 1 + len(_failures(smoothed(traces.effort, 0.1)[rise], early))
    if traces.lean_deg is None:
        return found
    lean_deg = smoothed(traces.lean_deg, _SMOOTHING_S)
    speed_dps = np.abs(rate_of(traces.lean_deg, _SMOOTHING_S))
    sit = traces.span(events.sit_start, events.sit_end, _MARGIN_S)
    for name, span in (("rise", rise), ("sit", sit)):
        if span:
            found[f"{name}_lean_deg"] = np.ptp(lean_deg[span])
            found[f"{name}_peak_rate_dps"] = speed_dps[span].max()
    if rise:
        found["rise_smoothness_sparc"] = sparc(speed_dps[rise])
    return found


def _failures(effort: np.ndarray, early: np.ndarray) -> np.ndarray:
    """Where effort sank back, having climbed, and then climbed again."""
    peaks, troughs = swings(effort, 1), swings(-effort, 1)
    return troughs[early[troughs] & (troughs > peaks.min(initial=len(effort)))]
