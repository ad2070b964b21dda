"""When an on-or-off signal is on: a blocked beam, or an empty seat."""

from typing import NamedTuple

import numpy as np

from tugbench.kernels.runs import runs

_LONGEST_GAP_S = 0.5
_SLOWEST_SAMPLING_S = 0.2  # rows further apart than this were logged only on a change


class Stretch(NamedTuple):
    """An edge is not seen if it lies in a gap of the data, or outside the recording."""

    start_s: float
    end_s: float
    start_seen: bool = True
    end_seen: bool = True

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    @property
    def seen_s(self) -> tuple[float, float]:
        return self.start_s if self.start_seen else np.nan, self.end_s if self.end_seen else np.nan

    def overlap_s(self, other: "Stretch") -> float:
        return min(self.end_s, other.end_s) - max(self.start_s, other.start_s)

    def until_end_of(self, other: "Stretch") -> "Stretch":
        return self._replace(end_s=other.end_s, end_seen=other.end_seen)


def stretches(time_s: np.ndarray, on: np.ndarray, bridge_s: float) -> list[Stretch]:
    """Breaks shorter than `bridge_s` are bounces. An open end lies at infinity."""
    if len(time_s) < 2:
        return []
    steps_s = np.diff(time_s)
    watched = (steps_s <= _LONGEST_GAP_S) | (np.median(steps_s) > _SLOWEST_SAMPLING_S)
    watched, edge_s = np.r_[False, watched, False], np.r_[-np.inf, time_s[1:], np.inf]
    found: list[Stretch] = []
    for first, last in runs(on):
        new = Stretch(edge_s[first], edge_s[last], watched[first], watched[last])
        if found and new.start_s - found[-1].end_s < bridge_s:
            new = found.pop().until_end_of(new)
        found.append(new)
    return found
