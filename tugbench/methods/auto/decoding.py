"""From activities frame by frame to candidates: a rise, and all up to a sitting down."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tugbench.kernels.decoding import left_to_right
from tugbench.kernels.runs import runs
from tugbench.methods.auto.activity import Activity
from tugbench.methods.auto.features import FRAME_HZ
from tugbench.methods.auto.network import IDLE, RISE, SIT

# How well each activity (idle, rise, walk, turn, sit) suits each state. People may pause.
_SUITS = np.array(
    [
        [1.0, 0.0, 1.0, 1.0, 1.0],  # before
        [0.1, 1.0, 0.0, 0.0, 0.0],
        [0.9, 0.0, 1.0, 0.02, 0.0],
        [0.4, 0.0, 0.0, 1.0, 0.0],
        [0.9, 0.0, 1.0, 0.02, 0.0],
        [0.5, 0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 1.0],
        [1.0, 1.0, 1.0, 1.0, 0.0],  # after
    ]
).T
# Without a gyroscope, walking and turning are one.
_SUITS_BLIND = _SUITS.copy()
_SUITS_BLIND[:, 2:6] = [[0.9], [0], [1], [1], [0]]
# Without gravity, rising and sitting down look alike but for their place in the test.
_SUITS_WEIGHTLESS = _SUITS.copy()
_SUITS_WEIGHTLESS[SIT, 1] = _SUITS_WEIGHTLESS[RISE, 6] = 0.7
_SUITS_WEIGHTLESS[SIT, 0] = _SUITS_WEIGHTLESS[RISE, 7] = 0.3
_MIN_FRAMES = np.array([0, 4, 3, 4, 3, 3, 3, 0])
_ANCHOR_CHANCE = 0.2
_MARGIN_FRAMES = 3 * FRAME_HZ
_SITTINGS_TRIED = 3
_FLOOR = 0.003
_DOUBT_FRAMES = 0.5
_LOST_SUPPORT = 0.7
_EDGE_REACH_FRAMES = 12


class Candidate(NamedTuple):
    """One way to read a stretch as a test, before anyone asks whether it is one."""

    frames: np.ndarray  # the first frame after each event
    events_s: np.ndarray
    spread_s: np.ndarray  # how unsure the network is of each event's time
    support: np.ndarray  # how well each phase is borne out, from 0 to 1


def anchors(activity: Activity, kind: int) -> np.ndarray:
    """Where the person may be rising, or sitting down."""
    found = runs(activity.chances[:, kind] > _ANCHOR_CHANCE)
    return found[found[:, 1] - found[:, 0] >= 2]


def candidates(activity: Activity, longest_s: float) -> Iterator[Candidate]:
    """Each rise, read through to each of the next few sittings."""
    rises, sittings = anchors(activity, RISE), anchors(activity, SIT)
    for rise in rises:
        after = np.searchsorted(sittings[:, 0], rise[1] + _MIN_FRAMES[2:6].sum())
        for sitting in sittings[after : after + _SITTINGS_TRIED]:
            if sitting[0] - rise[1] <= longest_s * FRAME_HZ:
                # The window takes in whole any rise or sitting down that it would cut through.
                first, stop = max(rise[0] - _MARGIN_FRAMES, 0), sitting[1] + _MARGIN_FRAMES
                first = min(first, rises[np.searchsorted(rises[:, 1], first), 0])
                stop = max(stop, sittings[np.searchsorted(sittings[:, 0], stop) - 1, 1])
                yield _decode(activity, slice(first, stop), rise, sitting)


def _decode(activity: Activity, window: slice, rise: np.ndarray, sitting: np.ndarray) -> Candidate:
    first = window.start
    suits = _SUITS_WEIGHTLESS if np.isnan(activity.up[0, 0]) else _SUITS
    suits = _SUITS_BLIND if activity.yaw_rate is None else suits
    fits = activity.chances[window] @ suits + _FLOOR
    scores = np.log(fits)
    scores[activity.lost[window]] *= 0.3
    # Each candidate keeps to its own rise and sitting, whatever others lie between.
    scores[rise[1] - first :, 0] = scores[: sitting[0] - first, -1] = 2 * np.log(_FLOOR)
    starts, _ = left_to_right(scores, _MIN_FRAMES)
    bounds = np.r_[0, starts, len(fits)]
    edges = np.array([_edge(fits[:, k : k + 2], *bounds[k : k + 3]) for k in range(len(starts))])
    phases = np.split(np.arange(first, first + len(fits)), starts)[1:-1]
    support = [_support(activity, each, suits[:, 1 + k]) for k, each in enumerate(phases)]
    events_s = activity.time_s[first] + (edges[:, 0] - 0.5) / FRAME_HZ
    return Candidate(
        first + starts,
        np.clip(np.maximum.accumulate(events_s), *activity.time_s[[0, -1]]),
        edges[:, 1] / FRAME_HZ,
        np.array(support),
    )


def _support(activity: Activity, frames: np.ndarray, suits: np.ndarray) -> float:
    """The share of a phase's movement that is of the right kind. Stillness is no evidence."""
    lost = activity.lost[frames]
    moving = np.delete(activity.chances[frames[~lost]].sum(axis=0), IDLE)
    right = moving @ np.delete(suits, IDLE) + _LOST_SUPPORT * lost.sum()
    return float((right + _FLOOR) / (moving.sum() + lost.sum() + _DOUBT_FRAMES))


def _edge(fits: np.ndarray, since: int, at: int, until: int) -> tuple[float, float]:
    """Where one state gives way to the next, and the spread of that, in frames.

    The later state's share of a frame is the chance that the event has passed, so the shares
    around the edge sum to the event's place, more finely than one frame.
    """
    low = max(at - _EDGE_REACH_FRAMES, (since + at) // 2)
    high = min(at + _EDGE_REACH_FRAMES, (at + until + 1) // 2)
    passed = fits[low:high, 1] / fits[low:high].sum(axis=1)
    sharp = passed**2 / (passed**2 + (1 - passed) ** 2)
    # In a pause both states fit alike; the decoder's choice stands there.
    decoded = np.arange(low, high) >= at
    sharp = (
        np.where(np.abs(np.gradient(sharp)) < 0.01, decoded, sharp) if len(sharp) > 1 else decoded
    )
    return high - sharp.sum(), float(np.sum(passed * (1 - passed)))
