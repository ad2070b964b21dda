"""A thigh or a wrist hardly feels the trunk lean, so the usual length of a transfer helps."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

TYPICAL = "typical_s"
_PULL = np.array([0.4, 0.25])  # on the start of rising, and on the end of sitting down
_REACH_S = 1.0  # someone much slower than the labelled people is not like them
_FEWEST_TESTS = 20


def typical_lengths_s(references: Iterable[xr.Dataset]) -> np.ndarray:
    """The median lengths of standing up and of sitting down; NaN if too few are labelled."""
    lengths_s = np.concatenate([np.diff(each["events_s"].values) for each in references])
    known = [column[np.isfinite(column)] for column in lengths_s.T[[0, -1]]]
    return np.array([np.median(each) if len(each) >= _FEWEST_TESTS else np.nan for each in known])


def toward_typical(events_s: np.ndarray, typical_s: np.ndarray) -> np.ndarray:
    short_s = np.nan_to_num(typical_s - np.diff(events_s)[[0, -1]])
    moved_s = events_s.copy()
    moved_s[[0, -1]] += [-1, 1] * _PULL * short_s * np.exp(-((short_s / _REACH_S) ** 2))
    return moved_s
