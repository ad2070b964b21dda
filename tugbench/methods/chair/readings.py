"""What a session's chair recorded, made ready, and what it lacks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr

from tugbench.methods.chair.seat import Seat, weigh
from tugbench.methods.chair.walker import Walker, follow
from tugbench.model.memo import stage
from tugbench.model.session import sensor_names, streams

_WHOLE = (-np.inf, np.inf)


class Beam(NamedTuple):
    time_s: np.ndarray
    blocked: np.ndarray


@dataclass(frozen=True)
class Readings:
    """A sensor that is absent, or that shows nothing, is None and has a note."""

    backrest: Beam | None
    far: Beam | None
    seat: Seat | None
    walker: Walker | None
    notes: tuple[str, ...]


@stage
def read_chair(session: xr.DataTree, span_s: tuple[float, float] = _WHOLE) -> Readings:
    """Each quantity comes from the first chair sensor that has it."""
    held: dict[str, xr.DataArray] = {}
    in_newtons = True
    for name in sensor_names(session, "chair"):
        if "force" not in held:
            in_newtons = bool(session.children[name].attrs.get("force_calibrated", 1))
        held = streams(session, name) | held
    held = {quantity: _in_order(values, span_s) for quantity, values in held.items()}
    notes: list[str] = []
    backrest = _beam(held.get("barrier"), "backrest", "LB1 and LB4", notes)
    far = _beam(held.get("barrier"), "far", "LB2 and LB3", notes)
    seat = _seat(held.get("force"), in_newtons, notes)
    return Readings(backrest, far, seat, _walker(held.get("range"), notes), tuple(notes))


def _in_order(values: xr.DataArray, span_s: tuple[float, float]) -> xr.DataArray:
    time_s, rows = np.unique(values["time"].values, return_index=True)
    rows = rows[(time_s >= span_s[0]) & (time_s <= span_s[1])]
    return values if np.array_equal(rows, np.arange(len(values))) else values[rows]


def _beam(values: xr.DataArray | None, name: str, events: str, notes: list[str]) -> Beam | None:
    if values is None or name not in values["channel"].values:
        notes.append(f"There is no light barrier named {name}, so {events} are not seen.")
        return None
    state = values.sel(channel=name).values
    known = np.isfinite(state)
    blocked = state[known] > 0.5
    if blocked.all() or not blocked.any():
        notes.append(f"The {name} barrier never changes, so {events} are not seen.")
        return None
    return Beam(values["time"].values[known], blocked)


def _seat(values: xr.DataArray | None, in_newtons: bool, notes: list[str]) -> Seat | None:
    if values is None:
        notes.append("There is no force sensor, so FS1 and FS2 are not seen.")
        return None
    alive = np.isfinite(values.values).any(axis=0)
    names = values["channel"].values.astype(str)
    if alive.any() and not alive.all():
        notes.append(
            f"These force sensors are empty and were left out: {', '.join(names[~alive])}."
        )
    forces = values.values[:, alive]
    known = np.isfinite(forces).all(axis=1) & alive.any()
    time_s = values["time"].values[known]
    seat = weigh(time_s, forces[known], tuple(names[alive]), in_newtons=in_newtons)
    if seat is None:
        notes.append(
            "The force does not show the seat both empty and taken, so FS1 and FS2 are not seen."
        )
    elif seat.reversed:
        notes.append("The force falls under load, so its sign was reversed.")
    return seat


def _walker(values: xr.DataArray | None, notes: list[str]) -> Walker | None:
    if values is None:
        notes.append("There is no laser, so LRS1 to LRS4 and the steps are not seen.")
        return None
    order = np.argsort(values["angle"].values)
    walker = follow(values["time"].values, values.values[:, order], values["angle"].values[order])
    if walker is None:
        notes.append(
            "The laser shows no moving legs straight ahead (at angle 0), so LRS1 to LRS4 and the "
            "steps are not seen."
        )
    return walker
