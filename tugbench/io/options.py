"""What a user may state about a file: its rate, its columns and their units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

from tugbench.io.units import TO_SI, unit_named
from tugbench.model.errors import InputError, check_choice

ROLES = tuple(TO_SI)
UNITS = {role: tuple(units) for role, units in TO_SI.items()}
STATE_RATE = "Give the sampling rate with --rate HZ (rate_hz= in Python)"
STATE_COLUMNS = (
    "Name them with --columns, as in --columns acc=A,B,C --columns gyro=D,E,F (columns= in Python)"
)

Column = str | int


@dataclass(frozen=True)
class Options:
    """Checked options. A role with no columns is left out."""

    rate_hz: float | None = None
    columns: Mapping[str, tuple[Column, ...]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)


def check_options(
    rate_hz: float | None = None,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
) -> Options:
    is_number = isinstance(rate_hz, Real) and not isinstance(rate_hz, bool)
    if rate_hz is not None and not (is_number and 0 < rate_hz < math.inf):
        raise InputError(f"rate_hz cannot be {rate_hz!r}. Give a number above zero.")
    for name, stated in (("columns", columns), ("units", units)):
        if not isinstance(stated, Mapping | None):
            raise InputError(f"{name} cannot be {stated!r}. Give a mapping from: {ROLES}.")
        for role in stated or ():
            check_choice(f"A role in {name}", role, ROLES)
    return Options(
        rate_hz,
        {role: _columns(role, stated) for role, stated in (columns or {}).items()},
        {role: _unit(role, stated) for role, stated in (units or {}).items()},
    )


def _columns(role: str, stated: Any) -> tuple[Column, ...]:
    if stated is None:
        return ()
    listed = [stated] if isinstance(stated, str) or not hasattr(stated, "__iter__") else [*stated]
    is_right, wanted = {
        "time": (len(listed) == 1, "one column"),
        "force": (True, "columns"),
        "position": (len(listed) % 3 == 0, "three columns (x, y, z) for each point"),
    }.get(role, (len(listed) == 3, "three columns (x, y, z)"))
    if listed and not (is_right and all(isinstance(each, str | Integral) for each in listed)):
        raise InputError(
            f"The columns of {role} cannot be {stated!r}. Give {wanted}, by name or by number."
        )
    return tuple(each if isinstance(each, str) else int(each) for each in listed)


def _unit(role: str, stated: str) -> str:
    unit = unit_named(str(stated))
    check_choice(f"The unit of {role}", unit if unit in UNITS[role] else stated, UNITS[role])
    return str(unit)


def state_unit(role: str) -> str:
    return f"--units {role}=UNIT (units= in Python)"
