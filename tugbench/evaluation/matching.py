"""Which found test answers which labelled one."""

from math import inf, isnan
from typing import NamedTuple

import numpy as np
import xarray as xr

from tugbench.model.segmentation import spans_s

_APART = -inf


class Match(NamedTuple):
    """Positions along ``test``."""

    pairs: list[tuple[int, int]]  # (found, reference), in the reference's order
    missed: list[int]  # references that no found test answers
    extra: list[int]  # found tests that answer no reference


def match(found: xr.Dataset | np.ndarray, reference: xr.Dataset | np.ndarray) -> Match:
    """Give each found test to the reference that it overlaps most.

    A reference keeps the one that overlaps it most, and any others are extra. Either argument
    is a segmentation or its ``events_s`` as an array.
    """
    found_s, reference_s = _spans_s(found), _spans_s(reference)
    best: dict[int, tuple[float, int]] = {}
    for index, span_s in enumerate(found_s):
        overlaps_s = [_overlap_s(span_s, each) for each in reference_s]
        overlap_s = max(overlaps_s, default=_APART)
        if overlap_s > _APART:
            nearest = overlaps_s.index(overlap_s)
            if nearest not in best or overlap_s > best[nearest][0]:
                best[nearest] = (overlap_s, index)
    used = {index for _, index in best.values()}
    return Match(
        pairs=[(best[nearest][1], nearest) for nearest in sorted(best)],
        missed=[index for index in range(len(reference_s)) if index not in best],
        extra=[index for index in range(len(found_s)) if index not in used],
    )


def _overlap_s(one: list[float], other: list[float]) -> float:
    if isnan(one[0]) or isnan(other[0]):
        return _APART
    overlap_s = min(one[1], other[1]) - max(one[0], other[0])
    # A test of which one event is known has no length, so lying inside must do.
    is_instant = one[0] == one[1] or other[0] == other[1]
    return overlap_s if overlap_s > 0 or (overlap_s == 0 and is_instant) else _APART


def _spans_s(tests: xr.Dataset | np.ndarray) -> list[list[float]]:
    return spans_s(tests["events_s"].values if isinstance(tests, xr.Dataset) else tests).tolist()
