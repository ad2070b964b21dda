"""What a Bland–Altman plot shows, and that plot as SVG."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tugbench.evaluation.agreement import agreement, complete_pairs
from tugbench.model.events import PHASE_COLOURS
from tugbench.plots.static_svg import WIDTH, rule, svg, text, ticks

_LINES = {"upper_limit": "upper limit", "bias": "bias", "lower_limit": "lower limit"}
_LEFT, _RIGHT, _TOP, _BOTTOM, _HEIGHT = 44, WIDTH - 12, 18, 218, 250


class Line(NamedTuple):
    """A level with its 95 % interval."""

    label: str
    value: float
    low: float
    high: float
    is_bias: bool


class Chart(NamedTuple):
    pairs: pd.DataFrame
    lines: list[Line]
    x_label: str
    y_label: str
    x_range: tuple[float, float]
    y_range: tuple[float, float]


def bland_altman(
    first: ArrayLike, second: ArrayLike, person: ArrayLike | None, names: tuple[str, str], unit: str
) -> Chart:
    found, pairs = agreement(first, second, person=person), complete_pairs(first, second, person)
    lines = [
        Line(
            f"{label} {found[key]:.3g} {unit}".rstrip(),
            *found[[key, f"{key}_low", f"{key}_high"]],
            is_bias=key == "bias",  # type: ignore[misc]
        )
        for key, label in _LINES.items()
    ]
    suffix = f" ({unit})" if unit else ""
    return Chart(
        pairs,
        lines,
        f"mean of {names[0]} and {names[1]}{suffix}",
        f"{names[0]} minus {names[1]}{suffix}",
        _padded(pairs["mean"], 0.04, 0.22),  # room for the labels
        _padded([0, *pairs["difference"], *(line.value for line in lines)], 0.25, 0.25),
    )


def _padded(values: ArrayLike, below: float, above: float) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    size = high - low if high - low > 1e-9 else 1.0
    return low - below * size, high + above * size


def agreement_svg(chart: Chart) -> str:
    def x_of(value: float) -> float:
        return float(np.interp(value, chart.x_range, [_LEFT, _RIGHT]))

    def y_of(value: float) -> float:
        return float(np.interp(value, chart.y_range, [_BOTTOM, _TOP]))

    parts = [text(_LEFT, _TOP - 6, chart.y_label), rule(_LEFT, _BOTTOM, _RIGHT, _BOTTOM, 0.6)]
    parts.append(text((_LEFT + _RIGHT) / 2, _HEIGHT - 4, chart.x_label, "middle"))
    for tick in ticks(*chart.x_range, 10):
        parts.append(rule(x_of(tick), _BOTTOM, x_of(tick), _BOTTOM + 3, 0.6))
        parts.append(text(x_of(tick), _BOTTOM + 13, f"{tick:g}", "middle"))
    for tick in ticks(*chart.y_range, 7):
        parts.append(rule(_LEFT, y_of(tick), _RIGHT, y_of(tick), 0.1))
        parts.append(text(_LEFT - 4, y_of(tick) + 3, f"{tick:g}", "end"))
    for line in chart.lines:
        y, dash = y_of(line.value), "none" if line.is_bias else "5 3"
        parts += [
            f'<rect x="{_LEFT}" y="{y_of(line.high):.1f}" width="{_RIGHT - _LEFT}" '
            f'height="{y_of(line.low) - y_of(line.high):.1f}" fill-opacity="0.07"/>',
            f'<g stroke-dasharray="{dash}">{rule(_LEFT, y, _RIGHT, y, 1)}</g>',
            text(_RIGHT - 3, y - 3, line.label, "end"),
        ]
    dots = "".join(
        f'<circle cx="{x_of(mean):.1f}" cy="{y_of(difference):.1f}" r="2.8"/>'
        for mean, difference in chart.pairs[["mean", "difference"]].values
    )
    parts.append(f'<g fill="{PHASE_COLOURS["walk_back"]}" fill-opacity="0.6">{dots}</g>')
    return svg(parts, WIDTH, _HEIGHT, f"Bland–Altman plot of {chart.y_label}")
