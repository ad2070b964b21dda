"""Several methods' errors side by side, with their intervals."""

from itertools import cycle

import numpy as np
import pandas as pd
from bokeh.models import ColumnDataSource, HoverTool, Range1d, Span
from bokeh.plotting import figure

from tugbench.evaluation.baseline import BASELINE
from tugbench.plots.errors import event_rows
from tugbench.plots.style import GREY, LINE_COLOURS, add_heading, plain_figure

_MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "hex")
_LONGEST_LABEL = 40


def interval_figure(table: pd.DataFrame, column: str, title: str, order: list[str]) -> figure:
    """`table` is over (method, event or phase), with `column`, low_s and high_s.

    A method's place in `order` fixes its colour and marker.
    """
    labels, rows = (table.index.unique(level).tolist() for level in (0, 1))
    height_px = 50 + len(rows) * max(30, 7 * len(labels)) + 16 * len(labels)
    plot = plain_figure(height_px, name=column, y_range=Range1d(len(rows) - 0.5, -0.5))
    plot.xaxis.axis_label = title
    event_rows(plot, rows)
    looks = dict(zip(order, zip(cycle(LINE_COLOURS[1:-1]), cycle(_MARKERS)), strict=False))
    key = []
    for place, label in enumerate(labels):
        own_ms = 1000 * table.loc[label].reindex(rows)[[column, "low_s", "high_s"]]
        row = np.arange(len(rows)) + 0.7 * ((place + 0.5) / len(labels) - 0.5)
        points = dict(zip(("x", "low", "high"), own_ms.to_numpy().T, strict=True))
        data = ColumnDataSource({**points, "row": row, "method": [label] * len(rows)})
        colour, marker = (GREY, "x") if label == BASELINE else looks[label]
        lines = plot.segment("low", "row", "high", "row", source=data, color=colour, line_width=1.5)
        dots = plot.scatter("x", "row", source=data, color=colour, marker=marker, size=7)
        key.append((label[:_LONGEST_LABEL] + "…" * (len(label) > _LONGEST_LABEL), [lines, dots]))
    plot.scatter([0], [0], alpha=0)  # keeps zero in view
    plot.add_layout(Span(location=0, dimension="height", line_color=GREY))
    tooltip = "@method: @x{0} ms (@low{0} to @high{0})"
    plot.add_tools(HoverTool(renderers=[dots for _, (_, dots) in key], tooltips=tooltip))
    add_heading(plot, "", key)
    plot.x_range.only_visible = True
    plot.legend.update(orientation="vertical", spacing=0)
    return plot
