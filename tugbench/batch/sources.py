"""What a study is given (paths, sessions, recordings), and how each is opened."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import xarray as xr

from tugbench.datasets.cohort import Cohort
from tugbench.io.reading import find_recordings, read
from tugbench.measures.sources import with_attrs
from tugbench.model.errors import InputError, check_choice
from tugbench.model.recording import Loaded, Recording
from tugbench.model.session import PLACEMENTS, with_placement

Input = str | os.PathLike[str] | Recording | xr.DataTree
Source = Path | Recording


@dataclass(frozen=True)
class Reading:
    """How every file of a run is opened."""

    rate_hz: float | None = None
    placement: str | None = None
    columns: Mapping[str, Any] | None = None
    units: Mapping[str, str] | None = None
    course_m: float | None = None

    def __post_init__(self) -> None:
        """A wrong option is refused once, rather than for each of a thousand files."""
        if self.placement is not None:
            check_choice("placement", self.placement, PLACEMENTS)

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
        return with_attrs(session, course_m=self.course_m)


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


def named_error(name: str, source: Source, message: str) -> str:
    """The message, with the file called what the user called it."""
    message = message.replace(str(source), name) if isinstance(source, Path) else message
    return message if Path(name).name in message else f"{name}: {message}"
