"""A cohort's error under tuning: for each event, and against the parameter being moved."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from bokeh.models import Column, FixedTicker, HoverTool, Range1d, Span, TapTool
from bokeh.plotting import figure

from tugbench.evaluation.scores import event_errors_s, total_errors_s
from tugbench.methods.parameters import Parameter
from tugbench.model.events import EVENTS
from tugbench.plots.canvas import Canvas, Gesture
from tugbench.plots.style import (
    ACCENT,
    GLYPH_TEXT,
    GREY,
    INK,
    add_heading,
    plain_figure,
    source,
    words,
)

TUNING, HELD_OUT = "tuning", "held out"
_COLOURS = {TUNING: INK, HELD_OUT: ACCENT}
_ROW_SHIFT = {TUNING: -0.2, HELD_OUT: 0.2}
_SCALES_MS = (100, 200, 400, 600, 1000, 2000, 4000, 10_000)
_IN_SCALE_PERCENT = 97
_UNIT_SUFFIX = re.compile(r"_(s|ms|hz|deg|dps|m|mm|mps|mps2|n)$")
_GOLDEN = 0.618034


class Figures(NamedTuple):
    """How some people fared. Errors cover the tests that were found."""

    people: int
    tests: int
    missed: int
    extra: int
    error_s: float
    total_error_s: float


def figures_of(scores: xr.Dataset) -> dict[str, Figures]:
    """For the first method of a LiveScorer's scores. A side with no one on it is left out."""
    errors_s, totals_s = abs(event_errors_s(scores)[0]), abs(total_errors_s(scores)[0])
    return {
        side: Figures(
            people=len(set(scores["person"].values[rows])),
            tests=int(scores["tests"].values[rows].sum()),
            missed=int(scores["missed"].values[0, rows].sum()),
            extra=int(scores["extra"].values[0, rows].sum()),
            error_s=_mean(errors_s[rows]),
            total_error_s=_mean(totals_s[rows]),
        )
        for side, rows in _sides(scores).items()
        if rows.any()
    }


def worst_first(scores: xr.Dataset) -> list[str]:
    """Recordings by their missed and extra tests, and then by their mean error."""
    errors_s = [np.nan_to_num(_mean(each)) for each in abs(event_errors_s(scores)[0])]
    order = np.lexsort((errors_s, (scores["missed"].values + scores["extra"].values)[0]))
    return scores["recording"].values[order[::-1]].tolist()


def _sides(scores: xr.Dataset) -> dict[str, np.ndarray]:
    return {TUNING: ~scores["held_out"].values, HELD_OUT: scores["held_out"].values}


def _mean(values: np.ndarray) -> float:
    known = values[np.isfinite(values)]
    return float(known.mean()) if known.size else np.nan


class ErrorPlot(Canvas):
    """A click on an event calls `on_recording(id)`, and one on a try `on_value(name, value)`."""

    def __init__(
        self, on_recording: Callable[[str], object], on_value: Callable[[str, Any], object]
    ) -> None:
        super().__init__(Column(_events_figure(), _tries_figure(), sizing_mode="stretch_width"))
        self._on_recording, self._on_value = on_recording, on_value
        self._ids: dict[str, np.ndarray] = {}
        self._tried: tuple[str, list[Any]] = ("", [])
        self.on_gesture(self._follow)

    def show(
        self,
        scores: xr.Dataset,
        recording_id: str,
        moved: Parameter | None,
        value: Any,
        tries: Mapping[Any, Mapping[str, Figures]],
    ) -> None:
        """`tries` has the figures for each value of `moved`, which now stands at `value`."""
        with self._drawing:
            columns, properties = self._event_parts(scores, recording_id)
            self._add_tries(columns, properties, moved, value, tries)
            self.update(columns, properties)

    def _event_parts(self, scores: xr.Dataset, recording_id: str) -> tuple[dict, dict]:
        errors_ms, ids = 1000 * abs(event_errors_s(scores)[0]), scores["recording"].values
        where, _, event = np.nonzero(np.isfinite(errors_ms))
        sizes_ms = errors_ms[np.isfinite(errors_ms)]
        most_ms = np.percentile(sizes_ms, _IN_SCALE_PERCENT) if sizes_ms.size else 0
        end_ms = next((each for each in _SCALES_MS if each >= most_ms), _SCALES_MS[-1])
        shift = np.where(_sides(scores)[TUNING][where], *_ROW_SHIFT.values())
        row = event + shift + 0.26 * spread(where)
        points = {"x": np.minimum(sizes_ms, end_ms), "row": row, "error": sizes_ms}
        columns: dict[str, Any] = {"open": _taken(points, ids[where] == recording_id)}
        for side, rows in _sides(scores).items():
            self._ids[side] = ids[where][rows[where]]
            columns[side] = _taken(points, rows[where]) | {"id": self._ids[side].astype(str)}
            means_ms = np.array([_mean(errors_ms[rows, :, i]) for i in range(len(EVENTS))])
            columns[f"{side} means"] = {
                "x": np.minimum(means_ms, end_ms),
                "row": np.arange(len(EVENTS)) + _ROW_SHIFT[side],
            }
        return columns, {"error range": {"start": -0.02 * end_ms, "end": 1.04 * end_ms}}

    def _add_tries(
        self,
        columns: dict,
        properties: dict,
        moved: Parameter | None,
        value: Any,
        tries: Mapping[Any, Mapping[str, Figures]],
    ) -> None:
        values = sorted(tries)
        self._tried = (moved.name if moved else "", values)
        is_number = moved is not None and moved.choices is None and type(value) in (int, float)
        places = np.array(values if is_number else range(len(values)), dtype=float)
        heights_ms = []
        for side in _COLOURS:
            own = [tries[each].get(side) for each in values]
            heights_ms.append([1000 * each.error_s if each else np.nan for each in own])
            markers = ["x" if each and each.missed + each.extra else "circle" for each in own]
            columns[f"{side} tries"] = {"x": places, "error": heights_ms[-1], "marker": markers}
        low_ms, high_ms = _padded(np.array(heights_ms), least=5.0)
        names = [] if is_number else [str(each) for each in values]
        columns["choices"] = {"x": places[: len(names)], "y": [low_ms] * len(names), "text": names}
        start, end = _padded(places, (moved and is_number and moved.step) or 0.5)
        label = f"{title_of(moved)}{f' ({moved.unit})' * bool(moved.unit)}" if moved else ""
        properties |= {
            "tries x": {"start": start, "end": end},
            "tries y": {"start": low_ms, "end": high_ms},
            "tries axis": {
                "axis_label": label or "Move a parameter to trace its effect",
                "major_label_text_alpha": float(is_number),
            },
            "tries y axis": {"major_label_text_alpha": float(bool(values))},
            "now": {"location": float(places[values.index(value)]) if value in tries else None},
        }

    def _follow(self, gesture: Gesture) -> None:
        if gesture["type"] != "select":
            return
        index, (name, values) = gesture["index"], self._tried
        if gesture["name"].endswith("tries"):
            for value in values[index : index + 1]:
                self._on_value(name, value)
        else:
            for recording_id in self._ids[gesture["name"]][index : index + 1]:
                self._on_recording(str(recording_id))


def _taken(columns: Mapping[str, np.ndarray], rows: np.ndarray) -> dict[str, np.ndarray]:
    return {name: values[rows].astype(np.float32) for name, values in columns.items()}


def _padded(values: np.ndarray, least: float) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (least, least)
    margin = max(0.15 * (high - low), least)
    return low - margin, high + margin


def title_of(declared: Parameter) -> str:
    """The name in words, less a unit that is shown beside it anyway."""
    return words(_UNIT_SUFFIX.sub("", declared.name) if declared.unit else declared.name)


def spread(indices: np.ndarray) -> np.ndarray:
    """Even jitter from -0.5 to 0.5, in which a point keeps its place between redraws."""
    return indices * _GOLDEN % 1 - 0.5


def event_rows(plot: figure, names: Sequence[str] = EVENTS) -> None:
    """Name the rows of a plot whose y is an index."""
    plot.yaxis.update(
        ticker=FixedTicker(ticks=list(range(len(names)))),
        major_label_overrides=dict(enumerate(map(words, names))),
        major_tick_out=0,
    )
    plot.ygrid.ticker = FixedTicker(ticks=[index + 0.5 for index in range(len(names))])


def _events_figure() -> figure:
    ranges = {"x_range": Range1d(0, 400, name="error range"), "y_range": (len(EVENTS) - 0.5, -0.5)}
    plot = plain_figure(235, name="events", x_axis_label="error (ms); a bar is the mean", **ranges)
    plot.frame_align = False
    plot.xaxis.ticker.desired_num_ticks = 4
    event_rows(plot)
    dots, means = [], []
    for side, colour in _COLOURS.items():
        points = source(side, "x", "row", "error", "id", tappable=True)
        look = {"color": colour, "fill_alpha": 0.25, "line_alpha": 0, "hit_dilation": 1.5}
        dots.append(plot.scatter("x", "row", source=points, size=4, **look))
        bar = {"marker": "dash", "angle": np.pi / 2, "size": 11, "line_width": 3, "color": colour}
        means.append(
            (side, plot.scatter("x", "row", source=source(f"{side} means", "x", "row"), **bar))
        )
    ring = {"size": 8, "fill_color": None, "line_color": INK}
    plot.scatter("x", "row", source=source("open", "x", "row", "error"), **ring)
    hover = HoverTool(renderers=dots, tooltips="@id: @error{0} ms", limit=3)
    plot.add_tools(hover, TapTool(renderers=dots))
    add_heading(plot, "", means, clickable=False)
    return plot


def _tries_figure() -> figure:
    ranges = {"x_range": Range1d(0, 1, name="tries x"), "y_range": Range1d(0, 1, name="tries y")}
    plot = plain_figure(140, name="tries", y_axis_label="mean error (ms)", **ranges)
    plot.update(frame_align=False, min_border_left=44, min_border_top=6)
    plot.xaxis.update(name="tries axis", axis_label=" ")
    plot.yaxis.name = "tries y axis"
    for axis in plot.axis:
        axis.ticker.desired_num_ticks = 4
    dots = []
    for side, colour in _COLOURS.items():
        tried = source(f"{side} tries", "x", "error", "marker", tappable=True)
        plot.line("x", "error", source=tried, color=colour)
        look = {"marker": "marker", "size": 7, "line_width": 1.5, "hit_dilation": 1.5}
        dots.append(plot.scatter("x", "error", source=tried, color=colour, **look))
    choices = source("choices", "x", "y", "text")
    plot.text("x", "y", "text", source=choices, text_align="center", **GLYPH_TEXT)
    plot.add_layout(Span(name="now", dimension="height", line_color=GREY, line_dash="dashed"))
    plot.add_tools(HoverTool(renderers=dots, tooltips="@error{0} ms"), TapTool(renderers=dots))
    return plot
