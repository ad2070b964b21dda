"""The statistics of a cohort. Each section is there only if the recordings allow it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tugbench.evaluation.agreement import agreement
from tugbench.evaluation.groups import compare_groups
from tugbench.evaluation.reliability import icc
from tugbench.evaluation.visits import change
from tugbench.measures.catalogue import MEASURES, MISSING, is_direction, shown
from tugbench.model.errors import InputError
from tugbench.plots.static_agreement import agreement_svg, bland_altman
from tugbench.report.entries import Entry
from tugbench.report.tables import (
    DURATIONS,
    Grid,
    Section,
    by_topic,
    counted,
    label,
    measured_names,
    missing_note,
    number,
)

# Chosen beforehand, so that the correction is not spent on every measure there is.
_KEY_MEASURES = (
    "total_s",
    "stand_up_s",
    "turn1_s",
    "turn_to_sit_s",
    "cadence_per_min",
    "gait_speed_mps",
)
_FEWEST_PEOPLE = 3
_MOST_GROUPS_ACROSS = 4


def summary_section(table: pd.DataFrame) -> Section | None:
    if table.empty:
        return None
    names = [name for name in measured_names(table) if not is_direction(name)]
    groups = table["group"].fillna("").astype(str)
    groups = groups.replace("", "No group" if (groups != "").any() else "All")
    rows: list[tuple] = [
        (name, group, means[name].count(), *means[name].quantile([0.5, 0.25, 0.75]))
        for group, tests in table.groupby(groups, sort=False)
        for means in [tests.groupby("person")[names].mean()]
        for name in names
    ]
    data = pd.DataFrame(rows, columns=["measure", "group", "people", "median", "q1", "q3"])
    people = table.groupby(groups, sort=False)["person"].nunique()
    cells = {
        (name, group): _spread(name, *values) + (f" [{count}]" if 0 < count < people[group] else "")
        for name, group, count, *values in rows
    }
    grids = []
    for first in range(0, len(people), _MOST_GROUPS_ACROSS):
        part = people.iloc[first : first + _MOST_GROUPS_ACROSS]
        heads = [f"{group} ({counted(n, 'person', 'people')})" for group, n in part.items()]
        printed = by_topic((name, [cells[name, group] for group in part.index]) for name in names)
        grids.append(Grid(["", *heads], printed))
    note = (
        "Median (quartiles) over people, each of whom counts once, by the mean of their tests. "
        "A number in square brackets says in how many people it was measured, if not in all."
    )
    return Section("summary", "Measures", data, grids, [note, *missing_note(table)])


def _spread(name: str, median: float, low: float, high: float) -> str:
    if np.isnan(median):
        return MISSING
    is_count = not MEASURES[name].unit
    median_, low_, high_ = (shown(name, value, is_count) for value in (median, low, high))
    return f"{median_} ({low_}{' to ' if low < 0 else '–'}{high_})"


def groups_section(table: pd.DataFrame) -> Section | None:
    try:
        data = compare_groups(table, _key_measures(table)).dropna(subset="p")
    except InputError:
        return None
    if data.empty:
        return None
    rows = []
    for name, comparisons in data.groupby("measure", sort=False):
        rows.append([label(str(name))])
        rows += [
            [
                f"{row['first']} against {row['second']}",
                f"{row['people_first']}, {row['people_second']}",
                shown(str(name), row["shift"]),
                number(row["rank_biserial"]),
                *(_p(row[key]) for key in ("p", "p_corrected")),
            ]
            for row in comparisons.to_dict("records")
        ]
    heads = ["Groups", "People", "Shift", "Rank-biserial r", "p", "p (Holm)"]
    note = (
        "Two-sided rank-sum tests of each person's mean. The shift (Hodges–Lehmann) and r are "
        "positive when the first group's values are the larger. Holm's correction covers "
        f"{counted(len(data), 'comparison')}: this table."
    )
    return Section("groups", "Groups", data, [Grid(heads, rows)], [note])


def _p(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def _key_measures(table: pd.DataFrame) -> list[str]:
    return [name for name in measured_names(table) if name in _KEY_MEASURES]


def agreement_section(entries: Sequence[Entry]) -> Section | None:
    """Found against labelled durations."""
    held = [(e, e.labelled_s, e.answered_s) for e in entries if e.labelled_s is not None]
    people = np.array([entry.person for entry, labelled_s, _ in held for _ in labelled_s])
    if len(set(people)) < _FEWEST_PEOPLE:
        return None
    labelled_s, answered_s = (np.concatenate([each[i] for each in held]) for i in (1, 2))
    if np.array_equal(labelled_s, answered_s, equal_nan=True):
        return None  # the report is of the labels themselves
    found, labelled = (np.c_[t[:, -1] - t[:, 0], np.diff(t)].T for t in (answered_s, labelled_s))
    rows, figures = [], []
    for name, first, second in zip(DURATIONS, found, labelled, strict=True):
        if len(set(people[np.isfinite(first - second)])) < _FEWEST_PEOPLE:
            continue
        means = pd.DataFrame(np.c_[first, second], people).dropna().groupby(level=0).mean()
        form = icc(means).loc["ICC(A,1)", ["icc", "low", "high"]].add_prefix("icc_")
        rows.append({"measure": name, **agreement(first, second, person=people), **form})
        if name == "total_s":
            names = ("found", "labelled total time")
            figures.append(agreement_svg(bland_altman(first, second, people, names, "s")))
    printed = [
        [
            label(row["measure"]),
            f"{row['pairs']:.0f}",
            _within(row["bias"], row["bias_low"], row["bias_high"]),
            f"{number(row['lower_limit'])} to {number(row['upper_limit'])}",
            _within(row["icc_icc"], row["icc_low"], row["icc_high"]),
        ]
        for row in rows
    ]
    heads = ["", "Tests", "Bias (95 % interval)", "Limits of agreement", "ICC(A,1) (95 % interval)"]
    missed, extra = np.isnan(answered_s).all(axis=1).sum(), sum(e.extra for e in entries)
    notes = [
        f"Of {counted(len(people), 'labelled test')}, {missed} missed; "
        f"{counted(extra, 'other detection')}. The figures are of found minus labelled, over the "
        "tests found. The limits allow for repeated tests of a person, and the ICC (two-way, "
        "absolute agreement) is of each person's means. Shading marks 95 % intervals.",
        "The method was not fitted anew for this report. If it was fitted to these people, these "
        "figures flatter it: tugbench.evaluate scores it on people it has not seen.",
    ]
    data = pd.DataFrame(rows).rename(columns={"icc_icc": "icc"})
    grids = [Grid(heads, printed)] if rows else []
    return Section("agreement", "Agreement with the labels", data, grids, notes, figures)


def _within(value: float, low: float, high: float) -> str:
    return f"{number(value)} ({number(low)} to {number(high)})"


def reliability_section(table: pd.DataFrame) -> Section | None:
    """Repeated tests within each person's first visit, so that real change is not error."""
    first_visit = table["visit"].eq(table.groupby("person")["visit"].transform("first"))
    rows = []
    for name in _key_measures(table):
        try:
            form = icc(table[first_visit], name).loc["ICC(A,1)"]
        except InputError:
            continue
        if form["people"] >= _FEWEST_PEOPLE:
            rows.append({"measure": name, "form": "ICC(A,1)", **form})
    if not rows:
        return None
    printed = [
        [
            label(row["measure"]),
            f"{row['people']} × {row['ratings']}",
            _within(row["icc"], row["low"], row["high"]),
            row["grade"],
            *(shown(row["measure"], row[key]) for key in ("sem", "sdc")),
        ]
        for row in rows
    ]
    heads = ["", "People × tests", "ICC(A,1) (95 % interval)", "Grade", "SEM", "SDC"]
    note = (
        "ICC(A,1) is two-way, of absolute agreement and a single test; the grade follows its "
        "interval (Koo and Li 2016, PMC4913118). SEM is the standard error of measurement, and "
        "SDC the smallest detectable change (95 %). All groups are pooled, which raises an ICC."
    )
    grid = Grid(heads, printed, (0, 3))
    return Section("reliability", "Repeated tests", pd.DataFrame(rows), [grid], [note])


def change_section(table: pd.DataFrame) -> Section | None:
    visited = table[table["visit"].astype(str) != ""]
    visited = visited[visited.groupby("person")["visit"].transform("nunique") > 1]
    if not visited["total_s"].count():
        return None
    data = change(visited)
    rows = [
        [str(person), str(visit), str(tests), number(total_s), *(number(d, 2, "+") for d in since)]
        for person, visit, tests, total_s, *since in data.itertuples(index=False)
    ]
    heads = ["Person", "Visit", "Tests", "Total time (s)", "Since the last", "Since the first"]
    return Section("change", "Change over visits", data, [Grid(heads, rows, (0, 1))])
