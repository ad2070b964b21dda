"""The tables that every report has: each as numbers for CSV, and as text for the page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from tugbench.measures.catalogue import MEASURES, MISSING, shown
from tugbench.measures.norms import yardsticks
from tugbench.model.events import EVENTS, PHASES
from tugbench.report.entries import Entry

DURATIONS = ("total_s", *(f"{phase}_s" for phase in PHASES))
_TESTS_ACROSS = 6


class Grid(NamedTuple):
    """A table as printed. A row of one cell is a heading. `words` are the columns of text."""

    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)


@dataclass(frozen=True)
class Section:
    name: str  # of its CSV file
    title: str
    data: pd.DataFrame
    grids: Sequence[Grid] = ()
    notes: Sequence[str] = ()
    figures: Sequence[str] = field(default=(), repr=False)


def number(value: float, digits: int = 2, sign: str = "") -> str:
    return f"{round(value, digits) + 0.0:{sign}.{digits}f}" if np.isfinite(value) else MISSING


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def label(name: str) -> str:
    measure = MEASURES[name]
    return f"{measure.label} ({measure.unit})" if measure.unit else measure.label


def measured_names(table: pd.DataFrame) -> list[str]:
    return [name for name in MEASURES if table[name].notna().any()]


def by_topic(rows: Iterable[tuple[str, list[str]]]) -> list[list[str]]:
    """Rows of measures, labelled, under a heading for each topic."""
    printed, topic = [], None
    for name, cells in rows:
        if MEASURES[name].topic != topic:
            topic = MEASURES[name].topic
            printed.append([topic])
        printed.append([label(name), *cells])
    return printed


def missing_note(table: pd.DataFrame) -> list[str]:
    absent = [name for name in MEASURES if table[name].isna().all()]
    if not absent or table.empty:
        return []
    listed = ", ".join(MEASURES[name].label.lower().replace(":", "") for name in absent)
    hint = " A worn sensor needs the course's length for gait speed." * ("gait_speed_mps" in absent)
    return [f"Not measured, since the sensors or events do not show it: {listed}.{hint}"]


def measures_section(table: pd.DataFrame) -> Section:
    """A column for each test."""
    grids = []
    for first in range(0, len(table), _TESTS_ACROSS):
        part = table.iloc[first : first + _TESTS_ACROSS]
        rows = by_topic((n, [shown(n, value) for value in part[n]]) for n in measured_names(table))
        if table["confidence"].notna().any():
            rows.insert(0, ["Confidence (0 to 1)", *map(number, part["confidence"])])
        grids.append(Grid(["", *(f"Test {test}" for test in part["test"])], rows))
    return Section("measures", "Measures", table, grids, missing_note(table))


def tests_section(table: pd.DataFrame) -> Section:
    """A row for each test, with as many measures as fit across a page."""
    wanted = (*DURATIONS, "cadence_per_min", "gait_speed_mps")
    names = [name for name in measured_names(table) if name in wanted]
    rows = [
        [
            str(row["recording"]),
            str(row["test"]),
            *(shown(name, row[name]) for name in names),
            number(row["confidence"]),
        ]
        for row in table.to_dict("records")
    ]
    grid = Grid(["Recording", "Test", *map(label, names), "Confidence"], rows)
    return Section("measures", "Each test", table, [grid], ["The CSV file has every measure."])


def events_section(entries: Sequence[Entry]) -> Section:
    rows: list[tuple] = [
        (entry.id, test, *times_s)
        for entry in entries
        for test, times_s in zip(
            entry.found["test"].values, entry.found["events_s"].values, strict=True
        )
    ]
    data = pd.DataFrame(rows, columns=["recording", "test", *(f"{event}_s" for event in EVENTS)])
    printed = [[str(test), *map(number, times_s)] for _, test, *times_s in rows]
    grid = Grid(["Test", *(event.replace("_", " ") for event in EVENTS)], printed)
    return Section("events", "Events", data, [grid], ["Seconds from the start of the recording."])


def warnings_section(entries: Sequence[Entry], failures: dict[str, str]) -> Section:
    """In a cohort, recordings that have the same warning share a row."""
    rows = [(name, f"Left out: {cause}") for name, cause in failures.items()]
    rows += [(entry.id, warning) for entry in entries for warning in entry.warnings]
    data = pd.DataFrame(rows, columns=["recording", "warning"])
    if not rows:
        return Section("warnings", "Warnings", data, notes=["None."])
    if len(entries) + len(failures) == 1:
        return Section("warnings", "Warnings", data, notes=list(data["warning"]))
    printed = [
        [str(warning), "All" if len(ids) == len(entries) > 1 else ", ".join(map(str, ids))]
        for warning, ids in data.groupby("warning", sort=False)["recording"]
    ]
    return Section("warnings", "Warnings", data, [Grid(["Warning", "Recordings"], printed, (0, 1))])


def context_section(
    table: pd.DataFrame, age_years: float | None, cut_off_s: float | None
) -> Section | None:
    """Each person counts once, by the mean of their tests."""
    totals_s = table.groupby("person")["total_s"].mean().dropna()
    if totals_s.empty:
        return None
    rows = [
        (name, value_s, totals_s.mean() - value_s, (totals_s >= value_s).sum(), *evidence)
        for name, value_s, evidence in yardsticks(age_years, cut_off_s)
    ]
    columns = ["comparison", "value_s", "difference_s", "people_at_or_above", "source", "limits"]
    data, several = pd.DataFrame(rows, columns=columns), len(totals_s) > 1
    heads = ["Compared with", "Time (s)", "Difference (s)", "People at or above", "Source"]
    printed = [
        [name, number(value_s, 1), number(difference_s, 1, "+")]
        + [f"{count} of {len(totals_s)}" if np.isfinite(value_s) else MISSING] * several
        + [source]
        for name, value_s, difference_s, count, source, _ in rows
    ]
    tests = counted(table["total_s"].count(), "test")
    of = counted(len(totals_s), "person", "people") if several else tests
    notes = [f"The differences are those of the mean total time, {totals_s.mean():.1f} s ({of})."]
    notes += dict.fromkeys(f"{source}: {limits}" for *_, source, limits in rows)
    if not several:
        del heads[3]
        data = data.drop(columns="people_at_or_above")
    grid = Grid(heads, printed, (0, len(heads) - 1))
    return Section("context", "Total time in context", data, [grid], notes)
