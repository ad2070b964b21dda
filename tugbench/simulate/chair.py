"""Frenken's chair: two light barriers, a force sensor in each leg, and a laser under the seat."""

import numpy as np

from tugbench.model.session import GRAVITY_MPS2, Sensor, make_stream
from tugbench.simulate.body import SHANK, THIGH, Body
from tugbench.simulate.curves import X, Y, at_times, ringing, smooth, wander
from tugbench.simulate.gait import LEFT, RIGHT
from tugbench.simulate.imu import clock_s

BARRIERS = ("backrest", "far")
FORCES = ("front_left", "front_right", "back_left", "back_right")
_RATE_HZ, _SCAN_RATE_HZ = 50.0, 10.0
_ANGLES = np.radians(np.linspace(-90, 90, 513))  # 0.35 degrees apart, positive to the left
_LASER_M = np.array([-0.35, 0.0])
_SHORTEST_REACH_M = 5.6
_UP_THE_SHANK = 0.5  # where the laser's plane cuts the leg
_BARRIER_BEFORE_MARK_M = 0.55  # so that even those who turn short pass it
_HALF_DEPTH_M = 0.12  # of the trunk


def chair(body: Body) -> Sensor:
    """The chair on which the script begins. Other seats are not watched."""
    time_s, scan_s = clock_s(body.count, _RATE_HZ), clock_s(body.count, _SCAN_RATE_HZ)
    here = np.hypot(*body.path_m[:, :2].T) < 0.6
    streams = [
        make_stream("barrier", time_s, _barriers(body, here, time_s), channel=list(BARRIERS)),
        make_stream("force", time_s, _forces_n(body, here, time_s), channel=list(FORCES)),
        make_stream("range", scan_s, _scans_m(body, scan_s), angle=_ANGLES),
    ]
    return Sensor("chair", streams)


def _barriers(body: Body, here: np.ndarray, time_s: np.ndarray) -> np.ndarray:
    """1 while a beam is blocked: by the back near the backrest, and by the trunk at the far end."""
    clear_at = body.script.initial["lean"] + body.person.habit("backrest").uniform(0.13, 0.22)
    against = here & (body.sink > 0.9) & (body.lean < clear_at)
    beam_m = body.script.course_m - _BARRIER_BEFORE_MARK_M
    ahead_m, aside_m = body.pelvis.origin_m[:, X], body.pelvis.origin_m[:, Y]
    crossing = (np.abs(ahead_m - beam_m) < _HALF_DEPTH_M) & (np.abs(aside_m) < 1.5)
    return np.round(at_times(np.c_[against, crossing].astype(float), time_s))


def front_share(body: Body) -> np.ndarray:
    """The part of the load that the front legs bear: it moves forward with the trunk."""
    return np.clip(0.47 + 0.45 * body.lean + 0.8 * (1 - body.sink), 0.2, 0.92)


def _forces_n(body: Body, here: np.ndarray, time_s: np.ndarray) -> np.ndarray:
    """With the chair's own weight taken off, as nearly as its gauges allow."""
    rng, person = body.rng("chair forces"), body.person
    landings = np.reshape(body.script.landings, (-1, 2))
    share = body.curve("seat_load") + body.curve("arm_load")
    share *= 1 + ringing(body.count, landings[:, 0] + 0.1, 0.25 * landings[:, 1:], 3, 0.15)[:, 0]
    share *= (
        1 + (0.003 + 0.03 * (body.effort + body.restless)) * wander(rng, body.count, 0.15)[:, 0]
    )
    total = np.maximum(share, 0) * here * person.mass_kg * GRAVITY_MPS2
    pushing = smooth(body.effort, 0.2)
    left = 0.5 + (person.left_load_share - 0.5) * pushing - 0.4 * body.curve("side_lean")
    front, left = front_share(body), np.clip(left, 0.05, 0.95)
    shares = np.c_[front * left, front * (1 - left), (1 - front) * left, (1 - front) * (1 - left)]
    forces = at_times(total[:, None] * shares, time_s) * rng.normal(1, 0.01, 4)
    return forces + rng.normal(0, 1.5, 4) + rng.normal(0, 0.8, forces.shape)


def shins_m(body: Body) -> np.ndarray:
    """Where each leg crosses the laser's plane, from the laser, over (time, leg, axis)."""
    legs = []
    for side in (LEFT, RIGHT):
        knee = body.thigh(side).point(0, 0, -THIGH * body.height_m)[:, :2]
        ankle = body.feet[side].place_m[:, :2]
        shank = np.clip(knee - ankle, -SHANK * body.height_m, SHANK * body.height_m)
        legs.append(ankle + _UP_THE_SHANK * shank - _LASER_M)
    return np.stack(legs, axis=1)


def _scans_m(body: Body, scan_s: np.ndarray) -> np.ndarray:
    """Rays cast at two round legs in a furnished room. NaN is no return."""
    rng, radius_m = body.rng("laser"), body.person.habit("calves").uniform(0.048, 0.068)
    ranges = np.tile(_room_m(body, rng), (len(scan_s), 1))
    for centres in at_times(shins_m(body), scan_s).transpose(1, 0, 2):
        ranges = np.minimum(ranges, _cast(centres, radius_m))
    # A beam that grazes an edge reads somewhere between the near and the far surface.
    steps = np.diff(ranges, axis=1)
    scans, beams = np.nonzero(np.abs(steps) > 0.3)
    grazed = rng.random(len(scans)) < 0.25
    scans, beams = scans[grazed], beams[grazed]
    ranges[scans, beams] += steps[scans, beams] * rng.random(len(scans))
    ranges += (0.005 + 0.003 * ranges) * rng.standard_normal(ranges.shape, np.float32)
    reach_m = max(_SHORTEST_REACH_M, body.script.course_m + 2)
    ranges[(ranges > reach_m) | (rng.random(ranges.shape, np.float32) < 0.01)] = np.nan
    return ranges


def _cast(centres_m: np.ndarray, radius_m: float) -> np.ndarray:
    """The range of each beam to a circle, over (circle, beam); infinite where it misses."""
    centres_m = centres_m.astype(np.float32)
    along = centres_m @ np.array([np.cos(_ANGLES), np.sin(_ANGLES)], np.float32)
    inside = along**2 + (np.float32(radius_m**2) - (centres_m**2).sum(axis=1, keepdims=True))
    near = along - np.sqrt(np.maximum(inside, 0))
    return np.where((inside > 0) & (near > 0.02), near, np.inf)


def _room_m(body: Body, rng: np.random.Generator) -> np.ndarray:
    """Three walls, and the legs of a table beside the course."""
    left_m, right_m = rng.uniform(1.8, 3.5, 2)
    end_m = body.script.course_m + rng.uniform(1.8, 4)
    with np.errstate(divide="ignore"):
        sides = np.where(_ANGLES > 0, left_m, right_m) / np.abs(np.sin(_ANGLES))
    walls = np.minimum(sides, end_m / np.cos(_ANGLES))
    table = np.array([[0, 0], [0.9, 0], [0, 0.45], [0.9, 0.45]]) + rng.uniform([0.5, 1.2], [2, 1.3])
    return np.minimum(walls, _cast(table, 0.03).min(axis=0)).astype(np.float32)
