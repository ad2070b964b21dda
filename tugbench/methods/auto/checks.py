"""What tells a test from other ways of leaving a chair and coming back."""

from typing import NamedTuple

import numpy as np

from tugbench.methods.auto.activity import Activity
from tugbench.methods.auto.decoding import Candidate, runs
from tugbench.methods.auto.features import FRAME_HZ
from tugbench.methods.auto.network import IDLE, RISE, SIT, TURN, WALK

_LEAST_SUPPORT = 0.3
_LEAST_WALK_S = 0.3
_WALK_IMBALANCE = 3.0
_WIDEST_TURN_DEG = 290.0
_STRAY_TURN_DEG = 75.0
_WRIST_SLACK = 0.45  # an arm adds rotation of its own


class Limits(NamedTuple):
    """The method's parameters that bear on what counts as a test."""

    max_test_s: float
    max_pause_s: float
    min_turn_deg: float
    max_walk_ratio: float


def objection(activity: Activity, found: Candidate, placement: str, limits: Limits) -> str | None:
    """Why the candidate is not a test, in words that follow "not counted, because"."""
    frames = found.frames
    doing = activity.chances[frames[0] : frames[-1]].argmax(axis=1)
    doing[activity.lost[frames[0] : frames[-1]]] = -1
    phases = np.split(doing, frames[1:-1] - frames[0])
    between = np.concatenate(phases[1:-1])
    if _longest_s(between == RISE) > 0.5 and _longest_s(between == SIT) > 0.5:
        return "the person sat down on the way"
    if found.events_s[-1] - found.events_s[0] > limits.max_test_s:
        return "it lasted longer than max_test_s"
    if _longest_s(between == IDLE) > limits.max_pause_s:
        return "the person stood for longer than max_pause_s"
    moving_s = np.array([np.count_nonzero(each != IDLE) for each in phases]) / FRAME_HZ
    if activity.yaw_rate is None:
        return _blind_objection(found, moving_s, limits)
    return (
        _turn_objection(activity, found, phases, placement, limits)
        or _walk_objection(phases, moving_s, limits)
        or ("its phases are unclear" if _unclear(found, phases) else None)
    )


def _unclear(found: Candidate, phases: list[np.ndarray]) -> bool:
    seen = np.array([np.mean(each >= 0) > 0.5 for each in phases])
    return bool((found.support[seen] < _LEAST_SUPPORT).any())


def _blind_objection(found: Candidate, moving_s: np.ndarray, limits: Limits) -> str | None:
    transfers_s, walk_s = moving_s[[0, -1]].sum(), moving_s[1:-1].sum()
    if walk_s < max(2.5, 0.7 * transfers_s):
        return "there was hardly a walk"
    # The two turns take about as long as rising and sitting down.
    if (walk_s - transfers_s) / 2 > limits.max_walk_ratio * 2 * transfers_s:
        return "the walk was too long for a course of 10 m (see max_walk_ratio)"
    return "its phases are unclear" if found.support.min() < _LEAST_SUPPORT else None


def _turn_objection(
    activity: Activity, found: Candidate, phases: list[np.ndarray], placement: str, limits: Limits
) -> str | None:
    assert activity.yaw_rate is not None
    frames, slack = found.frames, _WRIST_SLACK if placement == "wrist" else 1.0
    heading_deg = np.degrees(np.cumsum(activity.yaw_rate[frames[0] : frames[-1]])) / FRAME_HZ
    edges = np.minimum(frames - frames[0], len(heading_deg) - 1)
    # A labelled turn leaves out its gentle start and end, so take in some of what adjoins it.
    out, back = np.diff(edges)[[1, 3]] // 3
    turns = [(edges[2] - out, edges[3] + back), (edges[4] - back, edges[6] - 1)]
    whole = [(each >= 0).all() for each in phases]
    angles_deg = [np.ptp(heading_deg[first : last + 1]) for first, last in turns]
    if whole[2] and not limits.min_turn_deg * slack <= angles_deg[0] <= _WIDEST_TURN_DEG / slack:
        return "there was no half turn at the far end (see min_turn_deg)"
    if whole[4] and whole[5] and angles_deg[1] < 0.8 * limits.min_turn_deg * slack:
        return "there was no half turn at the chair (see min_turn_deg)"
    for phase in (1, 3):
        for first, last in edges[phase] + runs(phases[phase] == TURN):
            if abs(heading_deg[last] - heading_deg[first]) > _STRAY_TURN_DEG / slack:
                return "the person turned on the way"
    return None


def _walk_objection(phases: list[np.ndarray], moving_s: np.ndarray, limits: Limits) -> str | None:
    walks_s = np.array([np.isin(phases[k], (WALK, -1)).sum() for k in (1, 3)]) / FRAME_HZ
    others_s = moving_s[[0, 2, 4, 5]].sum()
    if walks_s.min() < _LEAST_WALK_S or walks_s.sum() < 0.15 * others_s:
        return "there was hardly a walk"
    if walks_s.mean() > limits.max_walk_ratio * others_s:
        return "the walk was too long for a course of 10 m (see max_walk_ratio)"
    if walks_s.max() > _WALK_IMBALANCE * walks_s.min() + 0.2 * others_s:
        return "the walks out and back differed too much in length"
    return None


def _longest_s(mask: np.ndarray) -> float:
    return float(np.diff(runs(mask)).max(initial=0)) / FRAME_HZ
