"""One recording's result as plain data: an object of the command line's JSON, or table rows."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import xarray as xr

from tugbench.batch.runner import StudyRunner
from tugbench.datasets.cohort import Cohort
from tugbench.evaluation.jobs import Failure, Job
from tugbench.io.reading import find_recordings, read
from tugbench.measures.catalogue import MEASURES
from tugbench.measures.table import add_measures
from tugbench.methods.contract import Method
from tugbench.model.errors import InputError
from tugbench.model.events import EVENTS, PHASES
from tugbench.model.progress import Progress
from tugbench.model.recording import Loaded, Recording
from tugbench.model.segmentation import warnings_of
from tugbench.model.session import with_placement

Input = str | os.PathLike[str] | Recording | xr.DataTree
Source = Path | Recording
Record = dict[str, Any]

_TIMES = (*(f"{event}_s" for event in EVENTS), "total_s")
_OTHER_MEASURES = tuple(name for name in MEASURES if name not in _TIMES)
COLUMNS = (
    *("source", "start", "method", "test"),
    *(*_TIMES, "confidence", *_OTHER_MEASURES),
    *("warnings", "error"),
)


@dataclass(frozen=True)
class Reading:
    """How every file of a run is opened."""

    rate_hz: float | None = None
    placement: str | None = None
    columns: Mapping[str, Any] | None = None
    units: Mapping[str, str] | None = None
    course_m: float | None = None

    def open(self, source: Source) -> xr.DataTree:
        if isinstance(source, Path):
            session = read(
                source,
                rate_hz=self.rate_hz,
                placement=self.placement,
                columns=self.columns,
                units=self.units,
            )
        elif self.placement is not None:
            session = with_placement(source.session, self.placement)
        else:
            session = source.session
        if self.course_m is not None:
            session = session.copy()
            session.attrs["course_m"] = self.course_m
        return session


def sources_of(inputs: Input | Iterable[Input] | Cohort) -> list[tuple[str, Source]]:
    """Each recording's name and where it is. A folder of many stands for all of them."""
    is_one = isinstance(inputs, str | xr.DataTree) or not isinstance(inputs, Iterable)
    sources: list[tuple[str, Source]] = []
    for each in [inputs] if is_one else inputs:  # type: ignore[union-attr]
        if isinstance(each, xr.DataTree):
            name = str(each.attrs.get("source") or f"session {len(sources) + 1}")
            sources.append((name, Recording.of(each, id=name, person=name)))
        elif isinstance(each, Recording):
            sources.append((each.id, each))
        elif isinstance(each, str | os.PathLike):
            found, given = find_recordings(each), Path(each).expanduser()
            sources += [(os.fspath(each) if p == given else str(p), p.absolute()) for p in found]
        else:
            raise InputError(
                f"A {type(each).__name__} cannot be segmented. Give paths, sessions or a cohort."
            )
    return sources


def cohort_of(sources: Sequence[tuple[str, Source]], reading: Reading) -> Cohort:
    """Unlabelled recordings, each counted as a person of its own."""
    recordings = (
        Recording(name, name, partial(_unlabelled, source, reading))
        for name, source in dict(sources).items()
    )
    return Cohort("recordings", tuple(recordings))


def _unlabelled(source: Source, reading: Reading) -> Loaded:
    return reading.open(source), None


def segment_each(
    sources: Sequence[tuple[str, Source]],
    method: Method,
    reading: Reading,
    runner: StudyRunner,
    progress: Progress,
    take: Callable[[Record], None],
) -> None:
    """Hand each recording's record to `take`, in order, as soon as it is known."""
    jobs = [
        Job(f"Segmenting {name}", _segment, (source, method, reading)) for name, source in sources
    ]
    turns = iter(sources)
    runner.stream(jobs, progress, lambda result: take(record_of(*next(turns), method, result)))


def _segment(source: Source, method: Method, reading: Reading, _: Progress) -> Record:
    session = reading.open(source)
    found = add_measures(session, method.segment(session))
    return {
        "start": session.attrs.get("start"),
        "simulated": bool(session.attrs.get("simulated")),
        "warnings": warnings_of(found),
        "tests": [_test(found, test) for test in range(found.sizes["test"])],
    }


def _test(found: xr.Dataset, test: int) -> dict[str, Any]:
    events_s, measures = found["events_s"].values[test], found["measures"].values[test]
    return {
        "events_s": _numbers(EVENTS, events_s),
        "phases_s": _numbers(PHASES, events_s[1:] - events_s[:-1]),
        "total_s": number(events_s[-1] - events_s[0]),
        "confidence": number(found["confidence"].values[test]),
        "warnings": warnings_of(found, test),
        "measures": _numbers(found["measure"].values.tolist(), measures),
    }


def _numbers(names: Iterable[str], values: Iterable[float]) -> dict[str, float | None]:
    return dict(zip(names, map(number, values), strict=True))


def number(value: float) -> float | None:
    """As JSON has it: None for what is missing."""
    return round(float(value), 4) if math.isfinite(value) else None


def record_of(name: str, source: Source, method: Method, result: Record | Failure) -> Record:
    """What a segment job gave, under the name that the user knows."""
    record: Record = {"source": name, "start": None, "method": method.name, "error": None}
    record |= {"warnings": [], "tests": [], "simulated": False}
    if isinstance(result, Failure):
        return record | {"error": named_error(name, source, result.message)}
    return record | result


def named_error(name: str, source: Source, message: str) -> str:
    message = message.replace(str(source), name) if isinstance(source, Path) else message
    return message if Path(name).name in message else f"{name}: {message}"


def rows_of(record: Record) -> Iterator[tuple]:
    """A row of COLUMNS for each test. A recording with none still has a row."""
    known = {name: record[name] for name in ("source", "start", "method", "error")}
    for index, test in enumerate(record["tests"] or [None]):
        row, warnings = dict(known), record["warnings"]
        if test is not None:
            row |= test["measures"] | {f"{name}_s": t for name, t in test["events_s"].items()}
            row |= {"test": index, "total_s": test["total_s"], "confidence": test["confidence"]}
            warnings = [*warnings, *test["warnings"]]
        row["warnings"] = " | ".join(dict.fromkeys(warnings))
        yield tuple(row.get(column) for column in COLUMNS)
