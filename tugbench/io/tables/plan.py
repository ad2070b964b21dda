"""Which columns of a table to read, and as what."""

from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Group:
    """The columns of one track: x, y and z (for each point), or force channels.

    The other fields become those of its `Track`.
    """

    role: str
    columns: list[int]
    sensor: str = ""
    unit: str | None = None
    usual_unit: str | None = None
    labels: tuple[str, ...] = ()
    rank: int = 0
    is_letter: bool = False
    clock: tuple[int, str | None] | None = None  # a time column of its own, and its unit
    per_sample: float = 0.0  # increments become a rate: times this, over the period


@dataclass
class Plan:
    """`key` is a column that says which sensor or point each row belongs to."""

    groups: list[Group]
    format: str = "table"
    clock: int | None = None
    clock_name: str = ""
    why_no_clock: str = "it has no time column"
    clock_unit: str | None = None
    usual_clock_unit: str | None = None
    tick_s: Callable[[float], float] | None = None  # a device's own unit, from the usual step
    is_counter: bool = False
    is_written: bool = False
    date: int | None = None
    key: int | None = None
    rate_hz: float | None = None
    start_unix_s: float | None = None
    has_own_clock: bool = False
    expects_repeats: bool = False
    notes: list[str] = field(default_factory=list)
