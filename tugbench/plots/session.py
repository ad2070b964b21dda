"""A session's signals, phases and a method's reasoning, on one time axis that zooms."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
import xarray as xr

from tugbench.methods.contract import Method
from tugbench.methods.explanation import Panel
from tugbench.methods.registry import get
from tugbench.model.errors import InputError
from tugbench.model.memo import Memo
from tugbench.model.recording import Recording
from tugbench.model.segmentation import spans_s
from tugbench.model.session import check_session, time_span_s
from tugbench.plots.bands import events_of, phase_columns, timeline_columns
from tugbench.plots.canvas import Canvas, Gesture
from tugbench.plots.panels import Drawn, emptied
from tugbench.plots.signals import signal_panels
from tugbench.plots.time_figures import Shape, time_layout

FOUND, REFERENCE = "found", "reference"
_TIMELINE_FROM_S = 120.0
_CLOCK_TIME_FROM_S = 1200.0
_CLOSE_UP_MARGIN = 0.15
_PANELS_WHILE_TUNING = 6  # more would not fit a small screen beside the sliders

Rows = Mapping[str, xr.Dataset | None]


def plot(
    session: xr.DataTree | Recording,
    segmentation: xr.Dataset | None = None,
    reference: xr.Dataset | None = None,
    *,
    method: str | Method | None = None,
) -> "SessionPlot":
    """Signals with the phases as bands, for a notebook. Ctrl + wheel zooms; a drag pans.

    A recording brings its own reference. `method` adds that method's reasoning, and its phases
    unless a segmentation is given. The result's `figure` is the Bokeh layout.

    >>> import tugbench as tb
    >>> made = tb.simulate.recording(seed=0)
    >>> len(plot(made.session, reference=made.reference).figure.children)
    3
    """
    if isinstance(session, Recording):
        session, labels = session.read()
        reference = labels if reference is None else reference
    check_session(session)
    for given in (segmentation, reference):
        if given is not None and not (isinstance(given, xr.Dataset) and "events_s" in given):
            raise InputError(
                f"A {type(given).__name__} is not a segmentation. Pass what tugbench.segment "
                "returned, or name a method as method=."
            )
    reasoning: list[Panel] = []
    if method is not None:
        with Memo().active():
            segmentation = get(method).segment(session) if segmentation is None else segmentation
            reasoning = get(method).explain(session)
    rows = {FOUND: segmentation, REFERENCE: reference}
    shown = SessionPlot(height_px=380 + 100 * len(reasoning))
    shown.show(session, {name: each for name, each in rows.items() if each is not None}, reasoning)
    return shown


class SessionPlot(Canvas):
    """Levels can be dragged if `on_level(parameter, value)` is given."""

    backdrop_prefix = "signal"

    def __init__(
        self,
        height_px: int,
        most_signals: int = 6,
        on_level: Callable[[str, float], None] | None = None,
    ) -> None:
        super().__init__()
        self._height_px, self._most_signals, self._on_level = height_px, most_signals, on_level
        self._session: xr.DataTree | None = None
        self._shape: Shape | None = None
        self._all_signals: dict[str, Drawn] = {}
        self._signals: dict[str, Drawn] = {}
        self._reasoning: dict[str, Drawn] = {}
        self._rows: Rows = {}
        self._whole_s = self._view_s = (0.0, 1.0)
        self.on_gesture(self._follow)

    def show(
        self,
        session: xr.DataTree,
        rows: Rows,
        reasoning: Sequence[Panel] | None,
        *,
        close_up: bool = False,
    ) -> None:
        """The first of `rows` gives the bands. No `reasoning` yet keeps its panels, empty.

        With `close_up`, a short session opens on its tests.
        """
        with self._drawing:
            is_new = session is not self._session
            if is_new:
                self._open(session)
            if reasoning is None:
                reasoning = [emptied(each.panel) for each in self._reasoning.values()]
            self._reasoning, self._rows = self._named("reasoning", reasoning), rows
            room = _PANELS_WHILE_TUNING - len(reasoning) if self._on_level else self._most_signals
            self._signals = dict(islice(self._all_signals.items(), max(room, 1)))
            length_s = self._whole_s[1] - self._whole_s[0]
            tests_s = self._tests_s()
            if is_new and close_up and len(tests_s) and length_s <= _TIMELINE_FROM_S:
                margin_s = _CLOSE_UP_MARGIN * np.ptp(tests_s) + 1
                self._look_at(tests_s.min() - margin_s, tests_s.max() + margin_s)
            shape = Shape(
                signals=tuple(each.shape for each in self._signals.values()),
                reasoning=tuple(each.shape for each in self._reasoning.values()),
                rows=tuple(rows),
                has_timeline=length_s > _TIMELINE_FROM_S and bool(rows),
                clock_time=length_s > _CLOCK_TIME_FROM_S,
            )
            is_reshaped, self._shape = shape != self._shape, shape
            everything = is_new or is_reshaped
            columns, properties = self._panel_parts(with_signals=everything)
            self._add_phases(columns, properties)
            if everything:
                properties |= self._time_properties()
            if is_reshaped:
                self.draw(time_layout(shape, self._height_px), columns, properties)
            else:
                self.update(columns, properties)

    def clear(self) -> None:
        with self._drawing:
            self._session, self._shape, self._signals, self._reasoning = None, None, {}, {}
            self.draw(None)

    def zoom(self, start_s: float, end_s: float) -> None:
        with self._drawing:
            self._look_at(start_s, end_s)
            columns, properties = self._panel_parts(with_signals=True)
            self.update(columns, properties | self._time_properties())

    def _look_at(self, start_s: float, end_s: float) -> None:
        view_s = (float(max(start_s, self._whole_s[0])), float(min(end_s, self._whole_s[1])))
        self._view_s = view_s if view_s[0] < view_s[1] else self._whole_s

    def _tests_s(self) -> np.ndarray:
        return spans_s(np.concatenate([events_of(each) for each in (None, *self._rows.values())]))

    def _open(self, session: xr.DataTree) -> None:
        self._session = session
        self._all_signals = self._named("signal", signal_panels(session, self._most_signals))
        start_s, end_s = time_span_s(session)
        self._whole_s = self._view_s = (start_s, max(end_s, start_s + 0.2))

    def _named(self, kind: str, panels: Sequence[Panel]) -> dict[str, Drawn]:
        names = (f"{kind} {index}" for index in range(len(panels)))
        can_drag = self._on_level is not None
        return {n: Drawn(n, panel, can_drag) for n, panel in zip(names, panels, strict=True)}

    def _panel_parts(self, with_signals: bool) -> tuple[dict[str, Any], dict[str, Any]]:
        columns: dict[str, Any] = {}
        properties: dict[str, Any] = {}
        for each in {**(self._signals if with_signals else {}), **self._reasoning}.values():
            each.fill(columns, properties, *self._view_s)
        if self._signals and self._session is not None and self._session.attrs.get("simulated"):
            title = self._signals["signal 0"].panel.title
            properties["signal 0 heading"] = {"title": f"Simulated {title}"}
        return columns, properties

    def _add_phases(self, columns: dict[str, Any], properties: dict[str, Any]) -> None:
        rows = list(self._rows.values())
        bands = phase_columns(rows[:1])
        columns["bands"] = {key: bands[key] for key in ("start", "end", "colour")}
        columns["phases"] = phase_columns(rows)
        found = self._rows.get(FOUND)
        columns |= timeline_columns(found, self._rows.get(REFERENCE))
        count = "Tests" if found is None else f"{found.sizes['test']} found"
        properties["timeline heading"] = {"title": f"{count} (click to zoom)"}

    def _time_properties(self) -> dict[str, Any]:
        (start_s, end_s), (first_s, last_s) = self._view_s, self._whole_s
        return {
            "time": {"bounds": (first_s, last_s), "start": start_s, "end": end_s},
            "whole time": {"start": first_s, "end": last_s},
            "window": {"left": start_s, "right": end_s},
        }

    def _follow(self, gesture: Gesture) -> None:
        kind, name = gesture["type"], gesture["name"]
        if kind == "range":
            with self._drawing:
                self._view_s = (gesture["start"], gesture["end"])
                self.update(*self._panel_parts(with_signals=True))
        elif kind == "doubletap":
            self.zoom(*self._whole_s)
        elif kind == "tap" and name == "timeline" and gesture["x"] is not None:
            self._zoom_near(gesture["x"])
        elif kind == "drag" and self._on_level is not None:
            panel, _, index = name.partition(" level ")
            levels = self._reasoning[panel].panel.levels if panel in self._reasoning else ()
            for level in levels[int(index) : int(index) + 1]:
                self._on_level(str(level.parameter), gesture["location"])
            if gesture["done"]:  # a line dropped out of range must come back
                with self._drawing:
                    self.update(*self._panel_parts(with_signals=False))

    def _zoom_near(self, time_s: float) -> None:
        """To the test that was clicked, or else to the minute around the click."""
        tests_s = self._tests_s()
        reach_s = 0.015 * (self._whole_s[1] - self._whole_s[0])
        distances_s = abs(tests_s.mean(axis=1) - time_s) - np.diff(tests_s)[:, 0] / 2
        if len(tests_s) and distances_s.min() < reach_s:
            start_s, end_s = tests_s[distances_s.argmin()]
            self.zoom(start_s - 5, end_s + 5)
        else:
            self.zoom(time_s - 30, time_s + 30)
