"""A panel as the columns and properties that fill its figure."""

from itertools import cycle
from typing import Any

import numpy as np

from tugbench.methods.explanation import Panel
from tugbench.plots.decimation import Trace
from tugbench.plots.style import CLASS_COLOURS, LINE_COLOURS, words
from tugbench.plots.time_figures import PanelShape

_MOST_NOTES = 24
_NOTE_ROWS = (0.99, 0.8, 0.61)


class Drawn:
    """One panel, with its lines ready to be thinned."""

    def __init__(self, name: str, panel: Panel, can_drag: bool) -> None:
        self.name, self.panel = name, panel
        self._traces = [Trace(line["time"].values, line.values) for line in panel.lines.values()]
        others = cycle(LINE_COLOURS)
        self.shape = PanelShape(
            name,
            tuple(CLASS_COLOURS.get(line) or next(others) for line in panel.lines),
            tuple(can_drag and level.parameter is not None for level in panel.levels),
        )

    def fill(self, columns: dict, properties: dict, start_s: float, end_s: float) -> None:
        name, panel = self.name, self.panel
        visible = [np.array([level.value for level in panel.levels])]
        for index, (label, trace) in enumerate(zip(panel.lines, self._traces, strict=True)):
            time_s, values = trace.within(start_s, end_s)
            columns[f"{name} line {index}"] = {"time": time_s, "value": values}
            properties[f"{name} key {index}"] = {"label": {"value": words(label)}}
            visible.append(values[(time_s >= start_s) & (time_s <= end_s)])
        for index, level in enumerate(panel.levels):
            value = float(level.value) if np.isfinite(level.value) else None
            text = "" if value is None else f"{level.label} {value:.3g}"
            properties[f"{name} level {index}"] = {"location": value}
            properties[f"{name} level {index} label"] = {"y": value or 0, "text": text}
        properties[f"{name} heading"] = {"title": panel.title}
        properties[f"{name} axis"] = {"axis_label": panel.unit or " "}
        properties[f"{name} range"] = _range_of(np.concatenate(visible), bool(panel.levels))
        columns[f"{name} marks"] = {"time": [time_s for _, time_s in panel.marks]}
        starts_s, ends_s = ([span[side] for span in panel.spans] for side in (1, 2))
        columns[f"{name} spans"] = {"start": starts_s, "end": ends_s}
        columns[f"{name} notes"] = _notes(panel, start_s, end_s)


def _range_of(values: np.ndarray, has_levels: bool) -> dict[str, float]:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    margin = 0.1 * (high - low) or 0.5
    # A level's label stands above it.
    return {"start": low - margin, "end": high + margin * (3 if has_levels else 1)}


def _notes(panel: Panel, start_s: float, end_s: float) -> dict[str, list[Any]]:
    """The words of marks and spans, once few enough are in view to be read."""
    named = [*((t, text) for text, t in panel.marks), *((t, text) for text, t, _ in panel.spans)]
    shown = sorted(each for each in named if start_s <= each[0] <= end_s)
    shown = shown if len(shown) <= _MOST_NOTES else []
    return {
        "time": [time_s for time_s, _ in shown],
        "share": [_NOTE_ROWS[index % len(_NOTE_ROWS)] for index in range(len(shown))],
        "text": [words(text) for _, text in shown],
    }


def emptied(panel: Panel) -> Panel:
    lines = {name: line[:0] for name, line in panel.lines.items()}
    return Panel(panel.title, panel.unit, lines, panel.levels)
