"""A plan for any table, from its column names, its file's name and what the user states."""

import math
import re
from collections import Counter

from tugbench.io.options import STATE_COLUMNS, Column, Options
from tugbench.io.tables.cells import is_number, number
from tugbench.io.tables.layout import NotATableError, Table
from tugbench.io.tables.names import (
    OTHER,
    Meaning,
    label_and_rank,
    meaning_of,
    quantity_in,
    without_unit,
    words_of,
)
from tugbench.io.tables.plan import Group, Plan
from tugbench.io.tables.time_columns import choose_clock, find_own_clocks, stated_rate_hz
from tugbench.io.units import unit_named
from tugbench.model.errors import InputError

_KEY = re.compile(
    r"(?:(?:sensor|device|tag|marker|joint|point|imu|node|track|tracklet|landmark|data)"
    r"(?: (?:type|name|id))?|type|id|name|quantity|stream|source)"
)
_WORN = ("acc", "linear_acc", "gravity", "gyro")


def plan_for(table: Table, options: Options) -> Plan:
    meanings = [_meaning(name, unit) for name, unit in zip(table.names, table.units, strict=True)]
    stated = {role: [_index(table, c) for c in each] for role, each in options.columns.items()}
    taken = [column for columns in stated.values() for column in columns]
    if repeated := [column for column, count in Counter(taken).items() if count > 1]:
        raise InputError(f"{column_name(table, repeated[0])} is given twice. Give it one role.")
    plan = Plan([], rate_hz=stated_rate_hz(table.preamble))
    choose_clock(plan, table, meanings, stated)
    free = {i: each for i, each in enumerate(meanings) if i not in taken and i != plan.clock}
    plan.key = next((i for i in free if _KEY.fullmatch(words_of(table.names[i]))), None)
    groups = _triples(table, free) or _unnamed(table, free, stated)
    groups = _settle_unknown(groups, table, plan) + _forces(table, free)
    plan.groups = _with_stated(groups, stated, table, meanings)
    if "time" not in stated:
        find_own_clocks(plan, table, meanings)
    return plan


def no_motion(table: Table) -> NotATableError:
    names = ", ".join(repr(name[:30]) for name in table.names[:12]) + ", …" * (table.width > 12)
    held = (
        f"Its columns are {names}" if table.has_names else f"It has {table.width} unnamed columns"
    )
    return NotATableError(
        "no columns of acceleration, angular rate or position were recognised in it. "
        f"{held}. {STATE_COLUMNS}."
    )


def column_name(table: Table, column: int) -> str:
    name = table.names[column]
    return name if name and table.names.count(name) == 1 else f"column {column}"


def _meaning(name: str, unit: str) -> Meaning:
    has_own = without_unit(name)[1] is not None
    return meaning_of(f"{name} [{unit}]" if unit_named(unit) and not has_own else name)


def _index(table: Table, column: Column) -> int:
    if isinstance(column, str):
        spellings = (str, lambda name: words_of(without_unit(name)[0]))
        for spell in spellings:
            found = [i for i, name in enumerate(table.names) if spell(name) == spell(column)]
            if len(found) == 1:
                return found[0]
        if match := re.fullmatch(r"(?:column )?(\d+)", column):
            return _index(table, int(match[1]))
    elif 0 <= column < table.width:
        return column
    names = ", ".join(repr(name) for name in table.names[:30] if name)
    raise InputError(
        f"it has no single column {column!r}. Give a number from 0 to {table.width - 1}"
        + (f", or one of: {names}." if names else ".")
    )


def _triples(table: Table, free: dict[int, Meaning]) -> list[Group]:
    """Columns whose names differ only in their axis. A name that comes again begins another."""
    has_anatomy = any(re.search(r"\bml\b", words_of(name)) for name in table.names[:50])
    found: dict[tuple, list[dict[int, int]]] = {}
    free = _with_numbered_axes(free)
    for column, meaning in free.items():
        if (axis := meaning.axis) is not None:
            if has_anatomy and re.search(r"\b(yaw|roll)\b", words_of(table.names[column])):
                axis = 2 - axis  # yaw is about the vertical, which comes first
            sets = found.setdefault((meaning.role, meaning.stem), [{}])
            if axis in sets[-1]:
                sets.append({})
            sets[-1][axis] = column
    groups = []
    for sets in found.values():
        for index, axes in enumerate(sets):
            columns = [axes[axis] for axis in sorted(axes)]
            first = free[columns[0]]
            units = {free[column].unit for column in columns} - {None}
            if len(units) > 1 and first.role != OTHER:
                raise InputError(f"the axes of {first.stem} differ in unit. Give them one unit.")
            sensor = first.sensor + (f"_{index + 1}" if len(sets) > 1 else "")
            sensor = re.sub(r"^(?=\d+$)", "imu_", sensor.strip("_"))
            group = Group(first.role, columns, sensor, next(iter(units), None))
            group.rank, group.is_letter = first.rank, first.is_letter
            groups.append(group)
    return sorted(groups, key=lambda group: min(group.columns))


def _with_numbered_axes(free: dict[int, Meaning]) -> dict[int, Meaning]:
    """Axes written as acc1, acc2, acc3, or from 0."""
    numbered: dict[str, dict[int, int]] = {}
    for column, meaning in free.items():
        match = re.fullmatch(r"(.+) (\d)", meaning.stem) if meaning.axis is None else None
        if match and quantity_in(match[1])[0] in (*_WORN, "position"):
            numbered.setdefault(match[1], {})[int(match[2])] = column
    meanings = dict(free)
    for stem, columns in numbered.items():
        if sorted(columns) in ([0, 1, 2], [1, 2, 3]):
            for digit, column in columns.items():
                meaning = meaning_of(f"{stem} {'xyz'[digit - min(columns)]}")
                meanings[column] = meaning._replace(unit=free[column].unit)
    return meanings


def _unnamed(table: Table, free: dict[int, Meaning], stated: dict[str, list[int]]) -> list[Group]:
    """Three or six columns of numbers without a header. Their values tell what they are."""
    if table.has_names or any(columns for role, columns in stated.items() if role != "time"):
        return []
    columns = [i for i in free if table.sample(i)]
    if not all(is_number(cell) for i in columns for cell in table.sample(i)[:3]):
        return []
    is_whole = all((number(cell) or 0) % 1 == 0 for i in columns for cell in table.sample(i))
    if len(columns) not in (3, 6) or (is_whole and not quantity_in(words_of(table.file.stem))[0]):
        return []
    return [Group("", columns[start : start + 3]) for start in range(0, len(columns), 3)]


def _settle_unknown(groups: list[Group], table: Table, plan: Plan) -> list[Group]:
    for group in groups:
        if group.is_letter < len(group.columns) < 3 and group.role in _WORN:
            names = ", ".join(table.names[column] for column in group.columns)
            plan.notes.append(f"{names}: left out, since {group.role} needs three axes.")
    groups = [group for group in groups if len(group.columns) == 3]
    unknown = [group for group in groups if not group.role]
    if len(groups) == 1:
        _take_hint(groups[0], table.file.stem, plan)
    elif len(groups) == 2 and any(_may_be_gravity(group, table) for group in unknown):
        pass  # all their values will tell
    elif table.has_names and len(unknown) > sum(group.role in _WORN for group in groups):
        for group in groups:  # a body's points, some of which may be called A or G
            if not group.role or group.is_letter:
                group.role = "position"
    points = [group for group in groups if group.role == "position"]
    groups = [group for group in groups if group.role not in ("position", OTHER)]
    if len({group.unit for group in points}) > 1:
        raise InputError("its points differ in unit. Give them one unit.")
    if points:
        columns = [column for group in points for column in group.columns]
        groups.append(
            Group("position", columns, "", points[0].unit, labels=_points(table, columns))
        )
    return groups


def _may_be_gravity(group: Group, table: Table) -> bool:
    size = math.hypot(*(number(table.rows[-1][column]) or 0 for column in group.columns))
    return 9 < size < 10.6 or 0.96 < size < 1.04


def _take_hint(group: Group, file_stem: str, plan: Plan) -> None:
    """Apps write a file for each quantity, and often only its name tells which."""
    words = words_of(file_stem)
    role, rest = quantity_in(re.sub(r"\b(no|without) (?!g\b|grav)\w+", "", words))
    if role == OTHER and not re.search(r"\b(mag|compass|orient|euler|rotation vector)", words):
        return
    is_finer = group.role == "acc" and role in ("linear_acc", "gravity")
    if role and (is_finer or not group.role) and plan.key is None:
        if not group.role and role != OTHER:
            plan.notes.append(f"The columns were read as {role}, as the file's name says.")
        group.role, group.sensor = role, group.sensor if is_finer else ""
    if role == group.role:
        group.rank += label_and_rank(rest)[1]


def _points(table: Table, columns: list[int]) -> tuple[str, ...]:
    """Each point as the file spells it."""
    labels: list[str] = []
    for column in columns[::3]:
        name = without_unit(table.names[column])[0]
        name = re.sub(r"(?i)[\W_]*(pos(ition)?[\W_]*)?x$|^x[\W_]+|^x(?=\d)|_x(?=_)", "", name)
        labels.append(name.rpartition(":")[2] or f"p{len(labels) + 1}")
    return tuple(labels) if len(labels) > 1 else ("body",)


def _forces(table: Table, free: dict[int, Meaning]) -> list[Group]:
    on_seat = [i for i, m in free.items() if m.axis == 2 and re.fullmatch(r"f\w* seat", m.stem)]
    columns = on_seat or [i for i, meaning in free.items() if meaning.role == "force"]
    return [_stated_group("force", columns, table, free[columns[0]])] if columns else []


def _stated_group(role: str, columns: list[int], table: Table, first: Meaning) -> Group:
    labels: tuple[str, ...] = _points(table, columns) if role == "position" else ()
    if role == "force":
        names = (words_of(without_unit(column_name(table, column))[0]) for column in columns)
        labels = tuple(re.sub(r"\b(force|fz)\b", "", name).strip() or "seat" for name in names)
        labels = tuple(label.replace(" ", "_") for label in labels)
    return Group(role, columns, "", first.unit, labels=labels)


def _with_stated(
    groups: list[Group], stated: dict[str, list[int]], table: Table, meanings: list[Meaning]
) -> list[Group]:
    """Stated roles replace inferred ones. Of several sensors, only the stated one is kept."""
    chosen = [
        _stated_group(role, columns, table, meanings[columns[0]])
        for role, columns in stated.items()
        if columns and role != "time"
    ]
    groups = [group for group in groups if group.role not in stated and (group.role or not chosen)]
    if worn := [meanings[group.columns[0]] for group in chosen if group.role in _WORN]:
        sensor = worn[0].sensor if worn[0].role in _WORN else ""
        groups = [each for each in groups if each.role not in _WORN or each.sensor == sensor]
        for group in chosen:
            group.sensor = sensor if group.role in _WORN else ""
    return chosen + groups
