"""Warnings that stay with a session: a gap, a guessed unit, a clipped sensor."""

import json
from collections.abc import Iterable
from typing import NamedTuple

import xarray as xr


class Note(NamedTuple):
    """A warning in words. One with a span concerns only the tests that overlap it."""

    text: str
    start_s: float | None = None
    end_s: float | None = None


def notes_of(session: xr.DataTree) -> list[Note]:
    return [Note(**note) for note in json.loads(session.attrs.get("warnings", "[]"))]


def add_notes(session: xr.DataTree, notes: Iterable[Note]) -> None:
    """Append to the session's warnings, in place and without repeats."""
    if merged := dict.fromkeys([*notes_of(session), *notes]):
        session.attrs["warnings"] = json.dumps([note._asdict() for note in merged])
