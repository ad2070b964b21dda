"""What a report keeps of each recording, so that only one session is in memory at a time."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from tugbench.evaluation.matching import match
from tugbench.measures.one_test import sensor_roles
from tugbench.measures.sources import Segmenter, with_attrs
from tugbench.measures.table import add_measures, rows_of
from tugbench.model.notes import notes_of
from tugbench.model.recording import Recording
from tugbench.model.segmentation import spans_s
from tugbench.model.session import time_span_s
from tugbench.plots.static import all_warnings, session_svg

MOST_TESTS_DRAWN = 30


@dataclass(frozen=True)
class Entry:
    id: str
    person: str
    group: str
    attrs: dict  # the session's
    roles: dict[str, str]
    duration_s: float
    found: xr.Dataset
    rows: list[tuple]  # of the table of measures
    warnings: list[str]
    figures: list[tuple[str, str]]  # caption and SVG
    # The events of each labelled test, and of the found test that answers it (NaN if none does).
    labelled_s: np.ndarray | None = None
    answered_s: np.ndarray | None = None
    extra: int = 0

    @property
    def tests(self) -> int:
        return self.found.sizes["test"]


def entry_of(
    recording: Recording, segment: Segmenter, course_m: float | None, *, in_detail: bool
) -> Entry:
    session, reference = recording.read()
    session = with_attrs(session, course_m=course_m)
    given = segment(recording, session, reference)
    found = add_measures(session, given)
    start_s, end_s = time_span_s(session)
    warnings = all_warnings(found)
    # Labels know nothing of the faults that reading the file brought to light.
    said = "\n".join(warnings)
    warnings += [note.text for note in notes_of(session) if note.text not in said]
    return Entry(
        recording.id,
        recording.person,
        recording.group,
        dict(session.attrs),
        sensor_roles(session, found),
        end_s - start_s,
        found,
        rows_of(recording, session, found),
        warnings,
        _figures(session, found, in_detail),
        *_beside_labels(found, reference),
    )


def _figures(session: xr.DataTree, found: xr.Dataset, in_detail: bool) -> list[tuple[str, str]]:
    count = found.sizes["test"]
    if not in_detail:
        return [("", session_svg(session, found, 0 if count == 1 else None, compact=True))]
    figures = [("The whole recording", session_svg(session, found))]
    starts_s = spans_s(found["events_s"].values)[:MOST_TESTS_DRAWN, 0]
    for position in np.flatnonzero(np.isfinite(starts_s)):
        caption = f"Test {found['test'].values[position]}"
        figures.append((caption, session_svg(session, found, int(position))))
    return figures


def _beside_labels(
    found: xr.Dataset, reference: xr.Dataset | None
) -> tuple[np.ndarray | None, np.ndarray | None, int]:
    if reference is None:
        return None, None, 0
    labelled_s, found_s = reference["events_s"].values, found["events_s"].values
    matched, answered_s = match(found_s, labelled_s), np.full(labelled_s.shape, np.nan)
    for position, labelled in matched.pairs:
        answered_s[labelled] = found_s[position]
    return labelled_s, answered_s, len(matched.extra)
