"""A method's own reasoning, in a form that any plot can draw without knowing the method."""

from collections.abc import Mapping
from dataclasses import dataclass

import xarray as xr


@dataclass(frozen=True)
class Level:
    """A horizontal line. One that names a parameter shows its value, and can be dragged."""

    label: str
    value: float
    parameter: str | None = None


@dataclass(frozen=True)
class Panel:
    """One plot on the session's time axis.

    Each line is a DataArray over ``time`` alone; one named after a phase takes its colour.
    `marks` are labelled instants, and `spans` labelled stretches such as a repaired gap.
    """

    title: str
    unit: str
    lines: Mapping[str, xr.DataArray]
    levels: tuple[Level, ...] = ()
    marks: tuple[tuple[str, float], ...] = ()
    spans: tuple[tuple[str, float, float], ...] = ()
