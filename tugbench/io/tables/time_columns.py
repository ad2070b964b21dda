"""Which column is a table's clock, and the rate that its title rows state."""

import re
from dataclasses import replace
from itertools import pairwise

from tugbench.io.tables.cells import number
from tugbench.io.tables.layout import Table
from tugbench.io.tables.names import Meaning
from tugbench.io.tables.plan import Plan
from tugbench.io.tables.written_times import is_written_time
from tugbench.io.units import TO_SI

_RATE = re.compile(
    r"(?:(?:sampl\w*|update|output|acquisition|frame|data|capture)[ _]?(?:rate|freq\w*)"
    r"|^\W*(?:rate|frequency|fs|fps)\b|abtast(?:rate|frequenz)|sampled at)"
    r"(?:[\W_]|hz)*?(?P<number>\d+(?:[.,]\d+(?=\s*k?hz|\W*$))?(?:\.\d+)?)\s*(?P<kilo>khz)?",
    re.I,
)
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


def stated_rate_hz(preamble: list[str]) -> float | None:
    """None if there is none, or if there are several."""
    matches = filter(None, (_RATE.search(line[:300]) for line in preamble))
    rates = {float(number(m["number"]) or 0) * (1000 if m["kilo"] else 1) for m in matches}
    return rates.pop() or None if len(rates) == 1 else None


def choose_clock(
    plan: Plan, table: Table, meanings: list[Meaning], stated: dict[str, list[int]]
) -> None:
    taken = {column for columns in stated.values() for column in columns}
    free = [column for column in range(table.width) if column not in taken]
    if "time" in stated:
        column = next(iter(stated["time"]), None)
    else:
        column = _best_time(table, meanings, free)
    if column is None and "time" not in stated:
        named = (i for i in free if meanings[i].role == "counter" and (table.names[i] or not i))
        column = next((i for i in named if table.has_names and _rises(table, i)), None)
    if column is None:
        for i in (i for i in free if meanings[i].role == "time" and table.sample(i)):
            if "time" not in stated:
                plan.why_no_clock = (
                    f"{table.names[i]} holds {table.sample(i)[0][:30]!r}, not a time"
                )
    else:
        use_clock(plan, table, column, meanings[column].unit)
        is_counter = table.has_names and meanings[column].role == "counter" and "time" not in stated
        plan.is_counter = is_counter and not plan.is_written
    if plan.is_written and not _DATE.search(table.sample(plan.clock or 0)[0]):
        plan.date = next((i for i in free if _DATE.fullmatch("".join(table.sample(i)[:1]))), None)


def find_own_clocks(plan: Plan, table: Table, meanings: list[Meaning]) -> None:
    """Streams pasted side by side each follow a time column of their own."""
    times = [i for i, each in enumerate(meanings) if each.role == "time" and table.sample(i)]
    times = [i for i in times if _is_written(table, i) or _rises(table, i)] if times[1:] else []
    before = [max((i for i in times if i < min(g.columns)), default=None) for g in plan.groups]
    if len(set(before)) > 1 and None not in before:
        for group, column in zip(plan.groups, before, strict=True):
            group.clock = None if column is None else (column, meanings[column].unit)


def by_clock(plan: Plan, table: Table) -> list[Plan]:
    """A plan for each time column."""
    plans = []
    for clock in dict.fromkeys(group.clock for group in plan.groups):
        plans.append(replace(plan, groups=[each for each in plan.groups if each.clock == clock]))
        if clock:
            use_clock(plans[-1], table, *clock)
    return plans


def use_clock(plan: Plan, table: Table, column: int, unit: str | None = None) -> None:
    plan.clock, plan.clock_name = column, table.names[column] or f"Column {column}"
    plan.clock_unit = unit if unit in TO_SI["time"] else None
    plan.is_written, plan.is_counter = _is_written(table, column), False


def _is_written(table: Table, column: int) -> bool:
    return any(map(is_written_time, table.sample(column)[:3]))


def _numbers(table: Table, column: int) -> list[float]:
    parsed = (number(cell, table.thousands) for cell in table.sample(column))
    return [value for value in parsed if value is not None]


def _rises(table: Table, column: int) -> bool:
    values = _numbers(table, column)
    steps = [later - earlier for earlier, later in pairwise(values)]
    return (
        sum(step >= 0 for step in steps) >= 0.9 * len(steps) and len(set(values)) > len(values) / 2
    )


def _best_time(table: Table, meanings: list[Meaning], free: list[int]) -> int | None:
    """The finest clock; of equally fine ones, one that tells the date, and numbers before text."""
    named = [column for column in free if meanings[column].role == "time"]
    named = [i for i in named if _is_written(table, i) or _numbers(table, i)]
    if not named:
        first = [i for i in free[:3] if meanings[i].axis is None]
        named = [i for i in first if _is_written(table, i)] or [
            i
            for i in first[:2]
            if (not table.names[i] or not meanings[i].role)
            and (table.has_names or table.width % 3)
            and len(table.sample(i)) > 4
            and _rises(table, i)
            and not (table.has_names and _numbers(table, i)[1] - _numbers(table, i)[0] == 1)
        ]

    def merit(column: int) -> tuple:
        cells, is_written = table.sample(column), _is_written(table, column)
        fineness = len(set(cells)) / len(cells)
        values = [] if is_written else _numbers(table, column)
        is_dated = bool(_DATE.search(cells[0])) if is_written else values[-1] > 9e8
        counts = len(values) > 1 and values[1] - values[0] == 1
        return min(round(fineness, 1), 0.3), not counts, fineness > 0.9, is_dated, not is_written

    return max(named, key=merit) if len(named) > 1 else next(iter(named), None)
