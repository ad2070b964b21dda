"""What someone who relies on an answer should know about the sensor behind it."""

import numpy as np
import xarray as xr

from tugbench.methods.thesis.examples import sensor_type
from tugbench.model.segmentation import spans_s
from tugbench.model.session import UNKNOWN
from tugbench.signals.following import follow


def doubts(
    session: xr.DataTree, sensor: str, learned_from: str, events_s: np.ndarray
) -> tuple[list[str], list[list[str]] | None]:
    """Warnings about the whole recording, and about each test."""
    given = sensor_type(session, sensor)
    if given == "position" and (followed := follow(session, sensor)):
        return followed.notes, [followed.track.warnings(*span) for span in spans_s(events_s)]
    if learned_from == given or UNKNOWN in (learned_from, given):
        return [], None
    return [f"The method learned from a {learned_from} sensor, but this is a {given} sensor."], None
