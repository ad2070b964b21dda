"""Templates: labelled tests on template time, and where they are kept."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import xarray as xr

from tugbench.methods.dtw.channels import (
    CHANNELS,
    MARGIN_S,
    TEMPLATE_RATE_HZ,
    TEST_S,
    all_channels,
    sums_of,
)
from tugbench.model.errors import InputError
from tugbench.model.events import EVENTS
from tugbench.model.memo import stage
from tugbench.model.recording import Recording
from tugbench.model.session import UNKNOWN, sensor_names

FORMAT_VERSION = 1
SHIPPED = Path(__file__).with_name("templates.npz")
CLOCK_S = np.arange(round((TEST_S + 2 * MARGIN_S) * TEMPLATE_RATE_HZ)) / TEMPLATE_RATE_HZ - MARGIN_S

_SHORTEST_TEST_S = 2.0


@dataclass(frozen=True, eq=False)
class Bank:
    """Templates in rows, the best of each placement first."""

    shapes: np.ndarray  # (template, channel, sample) on CLOCK_S
    events_s: np.ndarray  # (template, event) on CLOCK_S; NaN where the labels have none
    seen: np.ndarray  # (template, channel): what its sensor could give
    placement: np.ndarray
    name: np.ndarray
    pinned: np.ndarray  # picked by the user, so that it always votes

    def rows(self, which: np.ndarray | slice | list[int]) -> "Bank":
        return Bank(*(column[which] for column in vars(self).values()))

    def to_state(self) -> dict[str, np.ndarray]:
        return {"format_version": np.array(FORMAT_VERSION), **vars(self)}


def joined(banks: Iterable[Bank]) -> Bank:
    return Bank(*map(np.concatenate, zip(*(vars(bank).values() for bank in banks), strict=True)))


@stage
def bank_of(state: Mapping[str, np.ndarray] | None) -> Bank:
    """The templates in a fitted method's state, or else those that ship."""
    if state is None:
        return _shipped()
    if int(state.get("format_version", 0)) > FORMAT_VERSION:
        raise InputError(
            f"These are dtw templates of version {int(state['format_version'])}, and this "
            f"tugbench reads up to version {FORMAT_VERSION}. Upgrade tugbench."
        )
    count = len(np.atleast_1d(state.get("name", ())))
    sizes = ((len(CHANNELS), len(CLOCK_S)), (len(EVENTS),), (len(CHANNELS),), (), (), ())
    for key, size in zip(Bank.__dataclass_fields__, sizes, strict=True):
        if not count or key not in state or state[key].shape != (count, *size):
            raise InputError(f"The dtw templates are damaged (see {key!r}). Fit dtw again.")
    return Bank(*(state[key] for key in Bank.__dataclass_fields__))


@cache
def _shipped() -> Bank:
    with np.load(SHIPPED, allow_pickle=False) as stored:
        return bank_of({**stored, "shapes": stored["shapes"].astype(np.float32)})


def placement_of(session: xr.DataTree, sensor: str) -> str:
    return str(session.children[sensor].attrs.get("placement", UNKNOWN))


@stage
def examples_in(recording: Recording) -> list[Bank]:
    """One template for each worn sensor and each test whose start and end are labelled."""
    session, reference = recording.read()
    examples: list[Bank] = []
    for sensor in sensor_names(session, "imu") if reference is not None else ():
        assert reference is not None
        sums = sums_of(session, sensor)
        for events_s in reference["events_s"].values if sums else ():
            assert sums is not None
            start_s, end_s = events_s[0], events_s[-1]
            covered = start_s > sums.start_s - MARGIN_S and end_s < sums.end_s + MARGIN_S
            if covered and end_s - start_s >= _SHORTEST_TEST_S:
                slowing = (end_s - start_s) / TEST_S
                shape = all_channels(sums, start_s + CLOCK_S * slowing, slowing, (start_s, end_s))
                row = (
                    shape.astype(np.float32),
                    (events_s - start_s) / slowing,
                    sums.seen,
                    placement_of(session, sensor),
                    recording.id,
                    False,
                )
                examples.append(Bank(*(np.array([value]) for value in row)))
    return examples
