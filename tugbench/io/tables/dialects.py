"""What sets each device's table apart from any other: a mark to know it by, and a few facts."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from tugbench.io.options import Options
from tugbench.io.tables.cells import split
from tugbench.io.tables.layout import Table
from tugbench.io.tables.mapping import plan_for
from tugbench.io.tables.names import words_of
from tugbench.io.tables.plan import Group, Plan
from tugbench.io.tables.time_columns import use_clock
from tugbench.io.tables.written_times import unix_s

_CLEAN = re.compile(r"((acc|gyro|linear_acc)_)?x")
_SI = {"acc": "m/s^2", "linear_acc": "m/s^2", "gravity": "m/s^2", "gyro": "rad/s", "position": "m"}


@dataclass(frozen=True)
class Dialect:
    """`mark` is searched for in the title rows and then the names, each closed by a bar."""

    format: str
    mark: str
    units: dict[str, str] = field(default_factory=dict)
    sensor: str = ""
    amend: Callable[[Plan, Table, Options], None] | None = None


def _sensor_logger(plan: Plan, table: Table, options: Options) -> None:
    """Its Accelerometer has no gravity, and a watch or a headphone reports in g."""
    words = words_of(table.file.stem)
    for group in plan.groups:
        is_plain = not re.search("total|uncal", words)
        if group.role == "acc" and is_plain and "acc" not in options.columns:
            group.role = "linear_acc" if re.search("accel|wrist|headphone", words) else "acc"
        if not group.sensor and (worn := re.search("wrist|watch|headphone", words)):
            group.sensor = "headphone" if worn[0] == "headphone" else "watch"
        if re.search("wrist|headphone", words) and group.role == "linear_acc":
            group.usual_unit = "g"
    plan.usual_clock_unit, plan.notes = "ns", []


def _physics_toolbox(plan: Plan, table: Table, options: Options) -> None:
    """It writes a row whenever any sensor updates; ax, ay and az have no gravity."""
    for group in plan.groups:
        first = words_of(table.names[group.columns[0]])
        if first.startswith("ax") and "acc" not in options.columns:
            group.role, group.is_letter = "linear_acc", False
        elif first.startswith("gf"):
            group.usual_unit = "g"
    plan.usual_clock_unit, plan.expects_repeats = "s", True


def _movesense(plan: Plan, table: Table, options: Options) -> None:
    """A stamp is the milliseconds since the sensor was switched on."""
    plan.usual_clock_unit, plan.has_own_clock = "ms", True


def _xsens(plan: Plan, table: Table, options: Options) -> None:
    """SampleTimeFine counts µs on a DOT (at most 120 Hz), and tenths of a ms on an MT."""
    if "time" not in options.columns:
        plan.clock = None
        for name in ("Counter", "PacketCounter", "SampleTimeFine"):
            if name in table.names and table.sample(table.names.index(name)):
                use_clock(plan, table, table.names.index(name))
                plan.is_counter = name != "SampleTimeFine"
        plan.tick_s = lambda step: 1e-6 if step > 2500 else 1e-4
    if plan.format == "Xsens DOT":
        plan.has_own_clock = not any(re.search(r"SyncStatus:\W*Synced", x) for x in table.preamble)
    for line in table.preamble:
        if match := re.match(r"\W*StartTime:\W*(\d[^,;\t\"]+)", line):
            plan.start_unix_s = unix_s(match[1])
    # Some modes export only the increments of velocity and of orientation.
    for role, pattern, factor in (
        ("acc", r"dv[\[_]?[123]\]?|VelInc_[XYZ]", 1.0),
        ("gyro", r"dq_[XYZ]|OriInc_q[123]", 2.0),
    ):
        columns = [i for i, name in enumerate(table.names) if re.fullmatch(pattern, name, re.I)]
        if len(columns) == 3 and role not in [*options.columns, *(g.role for g in plan.groups)]:
            plan.groups = [group for group in plan.groups if group.columns != columns]
            plan.groups.append(Group(role, columns, unit=_SI[role], per_sample=factor))


def _shimmer(plan: Plan, table: Table, options: Options) -> None:
    """Names begin with the device's, and the 9150 and 9250 chips add a third accelerometer."""
    for group in plan.groups:
        name = table.names[group.columns[0]]
        if match := re.match(r"(.*?)_?(Accel|Gyro)", name):
            group.sensor, group.rank = match[1], group.rank + ("MPU" in name)


DIALECTS = (
    Dialect("table", rf"\|time_s\|(.*\|)?{_CLEAN.pattern}\|", _SI),
    Dialect("Sensor Logger", r"\|seconds_elapsed\|", _SI, "phone", _sensor_logger),
    Dialect(
        "phyphox",
        r"\|(Time|t) \(s\)\|((Linear )?Acceleration x|Gyroscope x|X) \((m/s\^2|rad/s)\)\|",
        sensor="phone",
    ),
    Dialect(
        "Physics Toolbox",
        r"\|time\|(.*\|)?(gFx|(aT|atotal)( \(m/s\^2\))?|wx \(rad/s\))\|",
        _SI,
        "phone",
        _physics_toolbox,
    ),
    Dialect(
        "Movesense",
        r"\|timestamp\|x\|y\|z\|\n[^|]+\|.*\n\|",
        _SI | {"gyro": "deg/s"},
        "",
        _movesense,
    ),
    Dialect(
        "Xsens MT", r"(?s)^\|?//.*\|(Packet)?Counter\||^\|?//.*SampleTimeFine", _SI, "", _xsens
    ),
    Dialect("Xsens DOT", r"\|SampleTimeFine\|", _SI | {"gyro": "deg/s"}, "", _xsens),
    Dialect("Shimmer", r"(?i)timestamp\w*_(un)?cal\|", {}, "", _shimmer),
    Dialect("MetaBase", r"\|epoch? \(ms\)\|.*axis", {}),
    Dialect("APDM", r"/Acceleration/X\||^\W*Format=7|\|Sync Count\|", _SI),
)


def planned(table: Table, options: Options) -> tuple[Table, Plan]:
    """The table as its dialect names it, and the plan for it."""
    rows = ["|" + "|".join(table.names), *("|".join(row) for row in table.rows[:2])]
    text = "\n".join([*table.preamble[:40], *(row + "|" for row in rows)])
    dialect = next((each for each in DIALECTS if re.search(each.mark, text)), Dialect("table", ""))
    if dialect.format == "APDM" and "Format=7" in table.preamble[0]:
        table = _apdm_names(table)
    plan = plan_for(table, options)
    plan.format = dialect.format
    if dialect.amend:
        dialect.amend(plan, table, options)
    for group in plan.groups:
        if dialect is DIALECTS[0] and not _CLEAN.fullmatch(table.names[group.columns[0]]):
            continue
        group.usual_unit = group.usual_unit or dialect.units.get(group.role)
        group.sensor = group.sensor or dialect.sensor
        if not group.role and dialect is DIALECTS[0]:
            group.role, group.usual_unit, group.labels = "position", "m", ("body",)
    return table, plan


def _apdm_names(table: Table) -> Table:
    """The first row has each sensor's label over the first column of its gyroscope."""
    labels = split(table.preamble[0], table.separator) + [""] * (table.width + 3)
    names, sensor = [], ""
    for column, name in enumerate(table.names):
        if re.match(r"Accel\w* X", name):
            sensor = labels[column + 3] or labels[column]
        names.append(f"{sensor} {name}".strip())
    return table.renamed(names)
