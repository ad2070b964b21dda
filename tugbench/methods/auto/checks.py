"""What tells a test from other ways of leaving a chair and coming back."""

from typing import NamedTuple

import numpy as np

from tugbench.methods.auto.activity import Activity
from tugbench.methods.auto.decoding import Candidate, runs
from tugbench.methods.auto.features import FRAME_HZ
from tugbench.methods.auto.network import IDLE, RISE, SIT, WALK

_LEAST_SUPPORT = 0.3
_LEAST_TRANSFER_S = 0.3
_LEAST_TRANSFER_SHARE = 0.022  # of the time in motion
_LEAST_WALK_SHARE = 0.15  # of the time in the other phases
_WALK_IMBALANCE = 3.0
_WIDEST_TURN_DEG = 290.0
_STRAY_TURN_DEG = 70.0
_POSTURE_CHANGE_DEG = 55.0
_WRIST_SLACK = 0.45  # an arm adds rotation of its own
_TOO_FAR = "the walk was too long for a course of 10 m (see max_walk_ratio)"
_NO_WALK = "there was hardly a walk"


class Limits(NamedTuple):
    """The method's parameters that bear on what counts as a test."""

    max_test_s: float
    max_pause_s: float
    min_turn_deg: float
    max_walk_ratio: float


def objection(activity: Activity, found: Candidate, placement: str, limits: Limits) -> str | None:
    """Why the candidate is not a test, in words that follow "it is not counted"."""
    frames = found.frames
    span, cuts = slice(frames[0], frames[-1]), frames[1:-1] - frames[0]
    chances, lost = activity.chances[span], activity.lost[span]
    between = np.where(lost, -1, chances.argmax(axis=1))[cuts[0] : cuts[-1]]
    if _longest_s(between == RISE) > 0.5 and _longest_s(between == SIT) > 0.5:
        return "the person sat down on the way"
    if found.events_s[-1] - found.events_s[0] > limits.max_test_s:
        return "it lasted longer than max_test_s"
    if _longest_s(between == IDLE) > limits.max_pause_s:
        return "the person stood for longer than max_pause_s"
    # Seconds over (phase, activity). Lost frames get the benefit of the doubt.
    spent_s = np.add.reduceat(np.where(lost[:, None], 1, chances), np.r_[0, cuts]) / FRAME_HZ
    moving_s = np.add.reduceat(np.where(lost, 1, 1 - chances[:, IDLE]), np.r_[0, cuts]) / FRAME_HZ
    whole = np.add.reduceat(lost, np.r_[0, cuts]) == 0
    slack = _WRIST_SLACK if placement in ("wrist", "cane") else 1.0
    if activity.yaw_rate is None:
        reason = _blind_objection(moving_s, limits)
    else:
        heading_deg = np.degrees(np.cumsum(activity.yaw_rate[span])) / FRAME_HZ
        reason = _turn_objection(heading_deg, frames - frames[0], whole, slack, limits)
        reason = reason or _walk_objection(spent_s[[1, 3], WALK], moving_s, limits)
    transfer_s = min(spent_s[0, RISE], spent_s[-1, SIT])
    faint = transfer_s < max(_LEAST_TRANSFER_S, _LEAST_TRANSFER_SHARE * moving_s.sum())
    if reason is None and (faint or (found.support[whole] < _LEAST_SUPPORT).any()):
        return "its phases are unclear"
    if (
        reason is None
        and slack == 1
        and _posture_change_deg(activity, frames) > _POSTURE_CHANGE_DEG
    ):
        return "the person ended in another posture than they began in"
    return reason


def _blind_objection(moving_s: np.ndarray, limits: Limits) -> str | None:
    transfers_s, walk_s = moving_s[[0, -1]].sum(), moving_s[1:-1].sum()
    if walk_s < max(2.5, 0.7 * transfers_s):
        return _NO_WALK
    # The two turns take about as long as rising and sitting down.
    too_far = (walk_s - transfers_s) / 2 > limits.max_walk_ratio * 2 * transfers_s
    return _TOO_FAR if too_far else None


def _turn_objection(
    heading_deg: np.ndarray, edges: np.ndarray, whole: np.ndarray, slack: float, limits: Limits
) -> str | None:
    # A labelled turn leaves out its gentle start and end, so take in some of what adjoins it.
    out, back = np.minimum(np.diff(edges)[[1, 3]] // 3, np.diff(edges)[2])
    far_deg = np.ptp(heading_deg[edges[2] - out : edges[3] + back])
    near_deg = np.ptp(heading_deg[edges[4] - back :])
    if whole[2] and not limits.min_turn_deg * slack <= far_deg <= _WIDEST_TURN_DEG / slack:
        return "there was no half turn at the far end (see min_turn_deg)"
    if whole[4:].all() and near_deg < 0.8 * limits.min_turn_deg * slack:
        return "there was no half turn at the chair (see min_turn_deg)"
    for phase, margin in ((1, out // 2), (3, back // 2)):
        walk_deg = heading_deg[edges[phase] + margin : edges[phase + 1] - margin]
        if whole[phase] and np.ptp(walk_deg) > _STRAY_TURN_DEG / slack:
            return "the person turned on the way"
    return None


def _walk_objection(walks_s: np.ndarray, moving_s: np.ndarray, limits: Limits) -> str | None:
    others_s = moving_s[[0, 2, 4, 5]].sum()
    if walks_s.sum() < _LEAST_WALK_SHARE * others_s:
        return _NO_WALK
    if walks_s.mean() > limits.max_walk_ratio * others_s:
        return _TOO_FAR
    if walks_s.max() > _WALK_IMBALANCE * walks_s.min() + 0.2 * others_s:
        return "the walks out and back differed too much in length"
    return None


def _posture_change_deg(activity: Activity, frames: np.ndarray) -> float:
    """Between sitting before and sitting after. It is large if one of them was lying."""
    before, after = activity.up[frames[0]], activity.up[frames[-1] - 1]
    return float(np.degrees(np.arccos(np.clip(before @ after, -1, 1))))


def _longest_s(mask: np.ndarray) -> float:
    return float(np.diff(runs(mask)).max(initial=0)) / FRAME_HZ
