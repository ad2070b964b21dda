"""The right of the tuning view: the cohort's error, and whether the last change helped."""

import time
from collections.abc import Callable, Mapping
from math import isfinite, nan
from typing import Any

import xarray as xr

from tugbench.model.segmentation import warnings_of
from tugbench.plots.errors import ErrorPlot, Figures, figures_of
from tugbench.widgets import markup
from tugbench.widgets.desk import SHIPPED_FROM, is_calibrated
from tugbench.widgets.fits import AS_GIVEN, Setup
from tugbench.widgets.view import stack, text

Sides = Mapping[str, Figures]

# Changes closer together than this are one move of the hand.
_ONE_MOVE_S = 0.7
_FLATTERED = (
    "As shipped, this method may have learned from these people, which flatters its figures. "
    "For fair ones, set Fitted to “other people here”."
)


class CohortPanel:
    def __init__(
        self, on_recording: Callable[[str], object], on_value: Callable[[str, Any], object]
    ) -> None:
        self.plot, self.table, self._notes = ErrorPlot(on_recording, on_value), text(), text()
        self.widget = stack(self.table, self.plot, self._notes, kind="aside")
        self.scores: xr.Dataset | None = None
        self.scored: Setup | None = None
        self.moved = ""
        self._tries: list[tuple[dict[str, Any], Sides]] = []
        self._before: Sides = {}
        self._outdated_s = 0.0

    def note_change(self) -> None:
        if time.monotonic() - self._outdated_s > _ONE_MOVE_S and self._tries:
            self._before = self._tries[-1][1]
        self._outdated_s = time.monotonic()

    def show(self, setup: Setup, scores: xr.Dataset) -> None:
        if not setup.differs_only_in_settings(self.scored):
            self._tries = []
        if self.scored is None or self.scored.cohort is not setup.cohort:
            self._before = {}
        if scores is not self.scores:
            self._tries.append((setup.method.settings(), figures_of(scores)))
        self.scores, self.scored = scores, setup
        now, sides = self._tries[-1]
        moved = setup.method.parameters().get(self.moved)
        tries = {
            settings[self.moved]: figures
            for settings, figures in self._tries
            if moved and settings | {self.moved: None} == now | {self.moved: None}
        }
        self.table.value = _table(sides, self._before, setup.cohort.simulated)
        self.plot.show(scores, setup.recording.id, moved, now.get(self.moved), tries)
        self.plot.layout.display = None
        self._notes.value = markup.warning_list([*_caveats(setup), *warnings_of(scores)])

    def show_none(self, why: str) -> None:
        self.scores = self.scored = None
        self.table.value, self._notes.value = markup.paragraph(why), ""
        self.plot.layout.display = "none"


def _table(sides: Sides, before: Sides, is_simulated: bool) -> str:
    def change(side: str) -> str:
        difference_s = sides[side].error_s - before[side].error_s if side in before else nan
        if not abs(difference_s) >= 0.00005:
            return "same" if isfinite(difference_s) else markup.MISSING
        size = markup.milliseconds(abs(difference_s), ".1f")
        return f"{size} {'better' if difference_s < 0 else 'worse'}"

    rows = [
        ["People, tests", *(f"{each.people}, {each.tests}" for each in sides.values())],
        ["Event error (ms)", *(markup.milliseconds(each.error_s) for each in sides.values())],
        ["Last change (ms)", *map(change, sides)],
        ["Total time (ms)", *(markup.milliseconds(e.total_error_s) for e in sides.values())],
        ["Missed, extra", *(f"{each.missed}, {each.extra}" for each in sides.values())],
    ]
    return markup.table(["Simulated" if is_simulated else "", *sides], rows)


def _caveats(setup: Setup) -> list[str]:
    method = setup.method
    is_shipped = setup.teacher == AS_GIVEN and method.can_fit() and method.state is None
    is_shipped = is_shipped and not is_calibrated(method)
    notes = [_FLATTERED] if is_shipped and setup.cohort.name == SHIPPED_FROM else []
    if setup.templates:
        ids = ", ".join(each.id for each in setup.templates)
        notes.append(f"Templates, which are not scored: {ids}.")
    return [*notes, *setup.cohort.warnings]
