"""The forms in which a table or a report takes its recordings and their segmentations."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath
from typing import Any

import xarray as xr

from tugbench.measures.norms import check_positive
from tugbench.methods import Method, get
from tugbench.model.errors import InputError
from tugbench.model.recording import Recording
from tugbench.model.session import check_session

Data = xr.DataTree | Recording | Iterable[Recording | xr.DataTree]
Segmenting = xr.Dataset | Mapping[str, xr.Dataset] | Method | str
Segmenter = Callable[[Recording, xr.DataTree, xr.Dataset | None], xr.Dataset]


def recordings_of(data: Data) -> list[Recording]:
    """A bare session is named after its source, and counts as a person of its own."""
    several = isinstance(data, Iterable) and not isinstance(data, xr.DataTree | xr.Dataset | str)
    recordings: dict[str, Recording] = {}
    items: Any = data if several else [data]
    for number, item in enumerate(items, start=1):
        if not isinstance(item, Recording):
            check_session(item)
            name = PurePath(str(item.attrs.get("source", ""))).name or "session"
            name = f"{name} ({number})" if name in recordings else name
            item = Recording.of(item, id=name, person=name)
        if item.id in recordings:
            raise InputError(f"The recording {item.id!r} is given twice. Give each its own id.")
        recordings[item.id] = item
    return list(recordings.values())


def segmenter(segmentation: Segmenting, recordings: list[Recording]) -> Segmenter:
    """A function from a recording, its session and its reference to the segmentation to use."""
    if isinstance(segmentation, xr.Dataset):
        if len(recordings) != 1:
            raise InputError(
                f"One segmentation cannot serve {len(recordings)} recordings. Give a method, "
                '"reference", or a mapping from each recording\'s id to its segmentation.'
            )
        segmentation = {recordings[0].id: segmentation}
    if isinstance(segmentation, Mapping):
        given = segmentation
        return lambda recording, *_: _checked(given.get(recording.id), recording)
    if segmentation == "reference":
        return lambda recording, _, reference: _checked(reference, recording)
    method = get(segmentation)
    return lambda _, session, __: method.segment(session)


def _checked(segmentation: object, recording: Recording) -> xr.Dataset:
    if not isinstance(segmentation, xr.Dataset) or "events_s" not in segmentation:
        raise InputError(
            f"{recording.id} has no segmentation to measure. Give one from tugbench.segment or "
            "tugbench.read_labels, or name a method, such as auto."
        )
    return segmentation


def with_attrs(session: xr.DataTree, **stated: float | None) -> xr.DataTree:
    """The session with what the caller knows of it. None leaves a fact as it is."""
    known = {name: value for name, value in stated.items() if value is not None}
    for name, value in known.items():
        check_positive(name, value)
    if known:
        session = session.copy()
        session.attrs |= known
    return session
