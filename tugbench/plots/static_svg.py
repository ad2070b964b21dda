"""Small SVG charts that need no script, so that they show anywhere and print sharply."""

from collections.abc import Sequence
from html import escape
from itertools import pairwise

import numpy as np

from tugbench.model.events import PHASE_COLOURS, PHASES
from tugbench.model.segmentation import spans_s
from tugbench.plots.decimation import min_max
from tugbench.plots.static_signals import Line

WIDTH = 720
_LEFT, _RIGHT = 44, 12
_HEADING, _AXIS = 15, 30
_BINS = 330
_GAP_S = 0.5
_UNDIVIDED = "#999999"


def svg(parts: Sequence[str], width: float, height: float, description: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" role="img" '
        f'aria-label="{escape(description)}" style="width:100%;max-width:{width:g}px" '
        f'font-family="system-ui,sans-serif" font-size="10" fill="currentColor">'
        f"{''.join(parts)}</svg>"
    )


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def rule(x1: float, y1: float, x2: float, y2: float, opacity: float = 0.2) -> str:
    return (
        f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="currentColor" '
        f'stroke-opacity="{opacity}"/>'
    )


def ticks(low: float, high: float, most: int) -> np.ndarray:
    """Round values within the range."""
    rough = (high - low) / most
    step = min(s for s in np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(rough)) if s >= rough)
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step + 0.0


def phase_key() -> str:
    """The phases' colours, as a line of HTML."""
    entries = (
        f'<span style="white-space:nowrap;margin-right:1em"><span style="color:{colour}">■</span> '
        f"{phase.replace('_', ' ').replace('turn', 'turn ')}</span>"
        for phase, colour in PHASE_COLOURS.items()
    )
    return f'<div style="font-size:11px">{" ".join(entries)}</div>'


def signals_svg(
    lines: Sequence[Line], events_s: np.ndarray, span_s: tuple[float, float], height: int = 58
) -> str:
    """A panel for each line, with the phases of each row of `events_s` behind it."""
    start_s, end_s = span_s[0], max(span_s[1], span_s[0] + 1e-3)

    def x_of(time_s: np.ndarray) -> np.ndarray:
        return np.interp(time_s, [start_s, end_s], [_LEFT, WIDTH - _RIGHT])

    bands = [(x_of(span), colour) for span, colour in _bands(events_s, start_s, end_s)]
    edges = sorted({x for span, _ in bands if np.ptp(span) > 6 for x in span} - {_LEFT})
    parts, top = [], 0
    for line in lines or [Line("", np.empty(0), np.empty(0))]:
        parts.append(text(_LEFT, top + _HEADING - 4, line.label))
        top += _HEADING
        parts += [
            f'<rect x="{left:.1f}" y="{top}" width="{max(right - left, 0.6):.1f}" '
            f'height="{height}" fill="{colour}" fill-opacity="0.4"/>'
            for (left, right), colour in bands
        ]
        # These keep the phases apart on a printer without colour.
        parts += [rule(x, top, x, top + height, 0.35) for x in edges]
        kept = (line.time_s >= start_s) & (line.time_s <= end_s) & np.isfinite(line.values)
        if kept.any():
            time_s, values = min_max(line.time_s[kept], line.values[kept], _BINS)
            breaks = np.diff(time_s, prepend=-np.inf) > max(_GAP_S, (end_s - start_s) / 100)
            parts += _curve(x_of(time_s), values, breaks, top, height)
        top += height
    unit, unit_s = ("h", 3600) if end_s - start_s > 3 * 3600 else ("s", 1)
    parts.append(rule(_LEFT, top, WIDTH - _RIGHT, top, 0.6))
    for tick in ticks(start_s / unit_s, end_s / unit_s, 12):
        x = float(x_of(tick * unit_s))
        parts += [rule(x, top, x, top + 3, 0.6), text(x, top + 13, f"{tick:.10g}", "middle")]
    parts.append(text((_LEFT + WIDTH) / 2, top + _AXIS - 4, f"time ({unit})", "middle"))
    return svg(parts, WIDTH, top + _AXIS, "Signals over time, with the phases of the test")


def _bands(events_s: np.ndarray, start_s: float, end_s: float) -> list[tuple[np.ndarray, str]]:
    """A stretch whose phase is not known, or a test too narrow to divide, is one band."""
    bands = []
    for row, span in zip(events_s, spans_s(events_s), strict=True):
        if not (span[0] < end_s and span[1] > start_s):
            continue
        if span[1] - span[0] < (end_s - start_s) / 100:
            bands.append((span, PHASE_COLOURS["walk_back"]))
            continue
        seen = np.flatnonzero(np.isfinite(row))
        for first, last in pairwise(seen):
            colour = PHASE_COLOURS[PHASES[first]] if last == first + 1 else _UNDIVIDED
            bands.append((row[[first, last]], colour))
    return bands


def _curve(
    x: np.ndarray, values: np.ndarray, breaks: np.ndarray, top: float, height: float
) -> list[str]:
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-6 * max(abs(high), 1):
        low, high = low - max(abs(low), 1), high + max(abs(high), 1)
    scale = ([low, high], [top + height - 2, top + 2])
    parts = []
    for tick in ticks(low, high, 4):
        y = float(np.interp(tick, *scale))
        parts += [
            rule(_LEFT, y, WIDTH - _RIGHT, y, 0.12),
            text(_LEFT - 4, y + 3, f"{tick:g}", "end"),
        ]
    points = zip(breaks, x, np.interp(values, *scale), strict=True)
    path = "".join(f"{'M' if fresh else ' '}{x:.1f} {y:.1f}" for fresh, x, y in points)
    return [*parts, f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="0.9"/>']
