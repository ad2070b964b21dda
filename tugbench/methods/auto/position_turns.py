"""The two turns, from the path of one point and from the line of the shoulders."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from tugbench.kernels.runs import runs
from tugbench.methods.auto.position_seat import Leg, Transfer, last, lowering_s, passes_s, reaches_s
from tugbench.signals.tracks import RATE_HZ

_BRAKING = 0.8  # of the walking speed: a turn takes the speed below this
_LONGEST_REACH_M = 0.9  # from where a turn begins to its far point
_USUAL_REACH_M = 0.565  # the mean over the 120 tests of Green, whose people walked 1 m/s
_TURN2_SHARE = 0.133  # of the time on foot, up to lowering: the median in uji-tug
_SHORTEST_PAUSE_S = 0.8
_STILL_MPS = 0.035
_TURNING_DEG, _ASKEW_DEG, _SIDE_ON_DEG = 20.0, 35.0, 72.0
_AGREE_S = 0.5


class Turn(NamedTuple):
    """In seconds from the first sample given."""

    start_s: float
    end_s: float


def usual_turn_s(leg: Leg) -> float:
    """Whoever walks slowly turns slowly."""
    return 1.6 / leg.cruise_mps


def braking_s(leg: Leg) -> float:
    """When the walk gives way to the turn, or to a halt, at the far end."""
    close = last(leg.along_m < leg.along_m[-1] - _LONGEST_REACH_M)
    return max(last(leg.speed_mps > _BRAKING * leg.cruise_mps), close) / RATE_HZ


def turn_from_path(stay: Turn, floor_m: np.ndarray, out: Leg) -> Turn:
    """The stay at the far end less any pause. `floor_m` is over (sample, along and aside).

    The start is NaN if the stay is far too long for a turn and noise hides where it begins.
    """
    since, until = (round(time_s * RATE_HZ) for time_s in stay)
    usual_s = usual_turn_s(out)
    velocity = gaussian_filter1d(floor_m, 0.2 * RATE_HZ, axis=0, order=1, mode="nearest") * RATE_HZ
    velocity = velocity[since : until + 1]
    speed_mps = gaussian_filter1d(np.hypot(*velocity.T), 0.15 * RATE_HZ, mode="nearest")
    still = runs(speed_mps < _STILL_MPS * min(2.5 / usual_s, 1))
    pauses = [run for run in still if np.ptp(run) > _SHORTEST_PAUSE_S * RATE_HZ]
    start_s, end_s = stay
    if pauses and end_s - start_s > 1.3 * usual_s:
        # A turn, even on the spot, moves the body sideways; stopping and starting hardly do.
        edges = np.r_[0, np.ravel(pauses), len(velocity)].reshape(-1, 2)
        sideways = [np.abs(velocity[a:b, 1]).sum() / RATE_HZ for a, b in edges]
        sideways[-1] += 0.05  # people mostly wait before they turn
        main = int(np.argmax(sideways))
        start, end = edges[main]
        # Someone who turns in steps may halt between them.
        for later in range(main + 1, len(edges)):
            end = edges[later, 1] if edges[later, 1] - start < 1.5 * usual_s * RATE_HZ else end
        start_s, end_s = (since + start) / RATE_HZ, (since + end) / RATE_HZ
        lead_s = 0.0 if start_s > stay.start_s else 0.1 * (end_s - start_s)
        return Turn(start_s + lead_s, end_s - 0.08 * (end_s - start_s))
    trim_s = 0.09 * min(end_s - start_s, 1.5 * usual_s)
    too_long = end_s - start_s > 2.0 * usual_s + 1
    # Speed swells and fades with each step, so the place is a second witness.
    near_s = passes_s(out, out.along_m[-1] - _USUAL_REACH_M * min(out.cruise_mps, 1))
    start_s = (start_s + trim_s + np.clip(near_s, start_s - 0.5, start_s + 0.5)) / 2
    return Turn(np.nan if too_long else start_s, end_s - trim_s)


def turn_to_seat_s(leg: Leg, descent: Transfer, on_foot_s: float) -> float:
    """On a reversed leg, when the second turn begins.

    It needs its time before lowering. Someone who halts to turn gives two more signs: they are a
    step from the seat, and slow down. Someone who turns in their stride gives neither.
    """
    lowers_s, near_s = lowering_s(leg, descent), passes_s(leg, descent.seat_m + 0.66)
    in_time_s = lowers_s + min(_TURN2_SHARE * on_foot_s, 1.2 * usual_turn_s(leg))
    before = slice(max(int(lowers_s * RATE_HZ), 0), max(leg.leaves, int(lowers_s * RATE_HZ)) + 1)
    if leg.speed_mps[before].min(initial=np.inf) > 0.25 * leg.cruise_mps:
        return in_time_s
    return float(np.median([near_s, reaches_s(leg, 0.6), in_time_s]))


def askew_deg(across_m: np.ndarray, ahead: np.ndarray, aside: np.ndarray) -> np.ndarray:
    """How far the shoulders are from square to the course: 0 facing either way, 90 side on.

    A depth camera takes a back for a front, so the angle is doubled, which makes them the same.
    """
    doubled = (across_m @ aside + 1j * (across_m @ ahead)) ** 2
    return np.abs(np.angle(gaussian_filter1d(doubled, 0.1 * RATE_HZ, mode="nearest"), deg=True)) / 2


def with_trunk(by_path: Turn, askew: np.ndarray, within: Turn, slowness: float) -> Turn:
    """The turn as the shoulders show it within a stretch, steadied by the path if that agrees."""
    since, until = (max(round(time_s * RATE_HZ), 0) for time_s in within)
    turned = runs(askew[since:until] > _ASKEW_DEG) + since
    if not len(turned):
        return by_path
    main = turned[np.argmax([askew[a:b].sum() for a, b in turned])]
    slack = 0.5 * RATE_HZ
    close = turned[(turned[:, 1] > main[0] - slack) & (turned[:, 0] < main[1] + slack)]
    enters, leaves = close[0, 0], close[-1, 1]
    reach = int(0.4 * slowness * RATE_HZ + (leaves - enters) / 2)
    start_s = max(last(askew[:enters] < _TURNING_DEG), enters - reach) / RATE_HZ
    end = min(len(askew) - 1 - last(askew[leaves:][::-1] < _TURNING_DEG), leaves + reach)
    if askew[enters:leaves].max() < _SIDE_ON_DEG:
        # One camera loses the shoulders before they are side on, and has them wrong from behind.
        # So only a start that the path bears out is believed.
        start_s -= 0.16 * np.ptp(by_path) - 0.12
        agrees = abs(start_s - by_path.start_s) < _AGREE_S
        return Turn((start_s + by_path.start_s) / 2 if agrees else by_path.start_s, by_path.end_s)
    beyond_s = 0.22 * (end / RATE_HZ - start_s) - 0.12
    by_trunk = np.array([start_s - beyond_s, end / RATE_HZ + beyond_s])
    return Turn(*np.where(abs(by_trunk - by_path) < _AGREE_S, (by_trunk + by_path) / 2, by_trunk))
