"""What tells a test from other ways of leaving a chair and coming back."""

from typing import NamedTuple

import numpy as np

from tugbench.kernels.runs import runs
from tugbench.methods.auto.activity import Activity
from tugbench.methods.auto.decoding import Candidate
from tugbench.methods.auto.features import FRAME_HZ
from tugbench.methods.auto.network import IDLE, RISE, SIT, WALK

_LEAST_SUPPORT = 0.3
_CLEAR_SUPPORT = 0.7
_LEAST_TRANSFER_S = 0.3
_LEAST_TRANSFER_SHARE = 0.022  # of the time in motion
_LEAST_WALK_SHARE = 0.15  # of the time in the other phases
_WALK_IMBALANCE = 3.0
_WIDEST_TURN_DEG = 290.0
_STRAY_TURN_DEG = 70.0
_POSTURE_CHANGE_DEG = 60.0
_SEATED_FRAMES = 15
_WRIST_SLACK = 0.45  # an arm adds rotation of its own
_WEIGHTLESS_SLACK = 0.75  # without gravity, the rotation of a leaning trunk reads short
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
    if np.count_nonzero(between == IDLE) / FRAME_HZ > limits.max_pause_s:
        return "the person stood for longer than max_pause_s"
    # Seconds in each phase. Lost frames get the benefit of the doubt.
    walking_s = np.add.reduceat(np.where(lost, 1, chances[:, WALK]), np.r_[0, cuts]) / FRAME_HZ
    moving_s = np.add.reduceat(np.where(lost, 1, 1 - chances[:, IDLE]), np.r_[0, cuts]) / FRAME_HZ
    whole = np.add.reduceat(lost, np.r_[0, cuts]) == 0
    slack = _WRIST_SLACK if placement in ("wrist", "cane") else 1.0
    if activity.yaw_rate is None:
        reason = _blind_objection(moving_s, limits)
    else:
        if np.isnan(activity.up[0, 0]):
            limits = limits._replace(min_turn_deg=limits.min_turn_deg * _WEIGHTLESS_SLACK)
        heading_deg = np.degrees(np.cumsum(activity.yaw_rate[span])) / FRAME_HZ
        reason = _turn_objection(heading_deg, frames - frames[0], whole, slack, limits)
        reason = reason or _walk_objection(walking_s[[1, 3]], moving_s, whole.all(), limits)
    transfer_s = (found.support * moving_s)[[0, -1]].min()
    faint = transfer_s < max(_LEAST_TRANSFER_S, _LEAST_TRANSFER_SHARE * moving_s.sum())
    if reason is None and (faint or found.support.min() < _LEAST_SUPPORT):
        return "its phases are unclear"
    # An arm rests in any way it likes, and a phone can turn over in a loose pocket.
    clear = found.support.min() > _CLEAR_SUPPORT
    loose = slack < 1 or (placement == "pocket" and clear)
    return reason or _seat_objection(activity, frames[0], frames[-1], loose)


def _seat_objection(activity: Activity, first: int, stop: int, loose: bool) -> str | None:
    around = slice(max(first - _SEATED_FRAMES, 0), first), slice(stop, stop + _SEATED_FRAMES)
    if all(np.sum(1 - activity.chances[side, IDLE]) > 0.75 * _SEATED_FRAMES for side in around):
        return "the person was seated neither before nor after"
    cosine = np.clip(activity.up[first] @ activity.up[stop - 1], -1, 1)
    if not loose and np.degrees(np.arccos(cosine)) > _POSTURE_CHANGE_DEG:
        return "the person began or ended lying down, or the sensor shifted"
    return None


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


def _walk_objection(
    walks_s: np.ndarray, moving_s: np.ndarray, whole: bool, limits: Limits
) -> str | None:
    others_s = moving_s[[0, 2, 4, 5]].sum()
    if walks_s.sum() < _LEAST_WALK_SHARE * others_s:
        return _NO_WALK
    if walks_s.mean() > limits.max_walk_ratio * others_s:
        return _TOO_FAR
    if whole and walks_s.max() > _WALK_IMBALANCE * walks_s.min() + 0.2 * others_s:
        return "the walks out and back differed too much in length"
    return None


def _longest_s(mask: np.ndarray) -> float:
    return float(np.diff(runs(mask)).max(initial=0)) / FRAME_HZ
