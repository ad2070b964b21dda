"""Segmentations as the columns of coloured bands."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import xarray as xr

from tugbench.model.events import EVENTS, PHASE_COLOURS, PHASES
from tugbench.model.segmentation import spans_s
from tugbench.plots.style import GREY, words


def events_of(segmentation: xr.Dataset | None) -> np.ndarray:
    """A row for each test that has an event."""
    if segmentation is None:
        return np.empty((0, len(EVENTS)))
    events_s = segmentation["events_s"].values
    return events_s[np.isfinite(events_s).any(axis=1)]


def phase_columns(rows: Sequence[xr.Dataset | None]) -> dict[str, list[Any]]:
    """A band between each two events that were seen. One that spans several phases is grey."""
    columns: dict[str, list[Any]] = {key: [] for key in ("start", "end", "row", "colour", "text")}
    for row, segmentation in enumerate(rows):
        for times_s in events_of(segmentation):
            for first, last in pairwise(np.flatnonzero(np.isfinite(times_s))):
                start_s, end_s, phases = times_s[first], times_s[last], PHASES[first:last]
                colour = GREY if phases[1:] else PHASE_COLOURS[phases[0]]
                text = f"{words(' + '.join(phases))}: {end_s - start_s:.2f} s from {start_s:.2f} s"
                band = (start_s, end_s, row, colour, text)
                for column, value in zip(columns.values(), band, strict=True):
                    column.append(value)
    return columns


def timeline_columns(
    found: xr.Dataset | None, reference: xr.Dataset | None
) -> dict[str, dict[str, np.ndarray]]:
    """The middle of each test. A method that gives no confidence is drawn at full height."""
    detections = {"time": np.empty(0), "confidence": np.empty(0)}
    if found is not None:
        detections = {
            "time": spans_s(found["events_s"].values).mean(axis=1),
            "confidence": np.nan_to_num(found["confidence"].values, nan=1.0),
        }
    labelled = {"time": spans_s(events_of(reference)).mean(axis=1)}
    return {"detections": detections, "labelled": labelled}
