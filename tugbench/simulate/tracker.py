"""A radio tracker, which follows a centre of motion, and the faults that Green met in his.

It stands beyond the far mark: y is the distance from it, x is to the side, and z is up. Each
tracklet is one point of the position stream, NaN outside its life.
"""

from collections.abc import Sequence

import numpy as np

from tugbench.kernels.runs import runs
from tugbench.model.session import Sensor, make_stream
from tugbench.simulate.body import FOREARM, SPINE, Body
from tugbench.simulate.curves import X, Y, Z, at_times, smooth, wander
from tugbench.simulate.gait import LEFT, RIGHT
from tugbench.simulate.imu import clock_s

FAULTS = ("split", "overlap", "gap", "frozen", "oscillation", "dropout", "bystander")
TRACKER_RATE_HZ = 50.0
_BEYOND_MARK_M = 1.5
_FAULTY_SHARE = {"split": 0.5, "overlap": 0.35, "gap": 0.3, "frozen": 0.07, "oscillation": 0.07}
_LOST_AFTER_S = 3.0  # of keeping still

Fault = tuple[str, float, float]  # its name, start and end


def tracker(body: Body, faults: Sequence[str] = ()) -> Sensor:
    """Its attribute `faults` lists what went wrong, a line each: name, start and end."""
    time_s = clock_s(body.count, TRACKER_RATE_HZ)
    track = _as_seen(body, at_times(_centre_of_motion(body), time_s))
    rng, planned = body.rng("tracker damage"), _plan(body, faults)
    for name, start_s, end_s in planned:
        _damage(track, name, _rows(start_s, end_s), rng)
    tracklets = _fracture(track, planned, rng)
    if "bystander" in faults:
        tracklets += _bystander(body, time_s)
    tracklets.sort(key=lambda tracklet: tracklet[0])
    values = np.full((len(time_s), len(tracklets), 3), np.nan, np.float32)
    for number, (first, places) in enumerate(tracklets):
        values[first : first + len(places), number] = places[: len(time_s) - first]
    names = [f"tracklet{number + 1}" for number in range(len(tracklets))]
    listed = "\n".join(f"{name} {start_s:.2f} {end_s:.2f}" for name, start_s, end_s in planned)
    stream = make_stream("position", time_s, values, point=names)
    return Sensor("position", [stream], attrs={"layout": "point", "faults": listed})


def _centre_of_motion(body: Body) -> np.ndarray:
    """The trunk, pulled towards whichever hand moves more than it does, with noise."""
    rng = body.rng("tracker")
    place = body.chest.point(0.05, 0, -0.5 * SPINE * body.height_m)
    side = (LEFT, RIGHT)[rng.integers(2)]
    hand = body.arm(side)[1].point(0, 0, -FOREARM * body.height_m)
    place = place + (hand - place) * 0.5 * smooth(body.restless, 0.3)[:, None]
    moving = np.minimum(body.vigour + body.effort + body.restless, 1)[:, None]
    # Range is measured far better than either angle.
    place += wander(rng, body.count, 0.5) * (0.3 + 0.7 * moving) * [0.02, 0.05, 0.11]
    place += wander(rng, body.count, 0.1) * (0.25 + 0.75 * moving) * [0.014, 0.025, 0.05]
    return place + rng.normal(0, 0.003, place.shape)


def _as_seen(body: Body, room: np.ndarray) -> np.ndarray:
    return np.c_[room[:, Y], body.script.course_m + _BEYOND_MARK_M - room[:, X], room[:, Z]]


def _rows(start_s: float, end_s: float) -> slice:
    return slice(round(start_s * TRACKER_RATE_HZ), round(end_s * TRACKER_RATE_HZ))


def _plan(body: Body, faults: Sequence[str]) -> list[Fault]:
    """Each fault strikes its share of the tests, and at least one; within a test, none meet."""
    tests, planned = body.script.tests, []
    lasts_s = {"split": (0, 0.1), "overlap": (0.4, 1.1), "gap": (0.15, 0.6)}
    slots = [body.rng(f"slots {test}").permutation(5) for test in range(len(tests))]
    for index, (name, share) in enumerate(_FAULTY_SHARE.items()):
        if name not in faults or not tests:
            continue
        rng = body.rng(name)
        for test in rng.choice(len(tests), max(round(share * len(tests)), 1), replace=False):
            first_s, *_, last_s = tests[test].events_s
            slot_s = (last_s - first_s - 1) / 5
            length_s = min(rng.uniform(*lasts_s.get(name, (1.2, 2.0))), 0.9 * slot_s)
            start_s = first_s + 0.5 + slots[test][index] * slot_s
            start_s += rng.uniform(0, 0.95 * slot_s - length_s)
            planned.append((name, start_s, start_s + length_s))
    if "dropout" in faults:
        still = body.vigour + body.effort + body.restless < 0.02
        edges = runs(still)
        for start_s, end_s in body.time_s[np.minimum(edges, body.count - 1)]:
            if end_s - start_s > _LOST_AFTER_S + 1:
                planned.append(("dropout", start_s + _LOST_AFTER_S, end_s))
    return sorted(planned, key=lambda fault: fault[1])


def _damage(track: np.ndarray, name: str, rows: slice, rng: np.random.Generator) -> None:
    part = track[rows]
    if name == "gap":
        part[:] = np.nan
    elif name in ("frozen", "oscillation"):
        part[:] = part[0]
    if name == "oscillation":
        # The tracker stops, and then leaps to and fro as it hunts for the person.
        hunting = part[len(part) // 2 :]
        away = np.arange(len(hunting)) // rng.integers(2, 6) % 2 == 0
        hunting[away] += rng.uniform([-1, 2.7, -0.5], [1, 4.0, 0.5], (away.sum(), 3))


def _fracture(
    track: np.ndarray, planned: list[Fault], rng: np.random.Generator
) -> list[tuple[int, np.ndarray]]:
    """The first row and the places of each tracklet."""
    tracklets, first, error = [], 0, np.zeros_like(track)
    for name, start_s, end_s in planned:
        rows = _rows(start_s, end_s)
        if name in ("split", "dropout"):
            tracklets.append((first, (track + error)[first : rows.start]))
        elif name == "overlap":
            # The old tracklet lags and strays, while the new one closes in on the person.
            old = (track + error)[first : rows.stop]
            both = old[rows.start - first :]
            growing = np.linspace(0, 1, len(both))[:, None] ** 2
            both += growing * (0.6 * (both[0] - both) + rng.normal(0, 0.2, 3))
            tracklets.append((first, old))
            error[rows] = growing[::-1] * rng.normal(0, 0.15, 3)
        else:
            continue
        first = rows.start if name == "overlap" else rows.stop
    tracklets.append((first, (track + error)[first:]))
    return [(first, places) for first, places in tracklets if len(places) > 1]


def _bystander(body: Body, time_s: np.ndarray) -> list[tuple[int, np.ndarray]]:
    """Someone who strolls beside the course, 2 to 3 m from it, and is lost while standing."""
    rng, tracklets = body.rng("bystander"), []
    side = rng.choice([-1, 1])
    low, high = [-0.5, 2.0, 1.1], [body.script.course_m + 0.5, 3.0, 1.15]
    now_s, here = rng.uniform(0, 0.3) * min(time_s[-1], 20), rng.uniform(low, high)
    while now_s < time_s[-1] - 0.5:
        stops = np.repeat([here, *rng.uniform(low, high, (rng.integers(2, 6), 3))], 2, axis=0)
        legs_s = np.linalg.norm(np.diff(stops, axis=0), axis=1) / rng.uniform(0.5, 1.1)
        at_s = np.append(0, np.cumsum(legs_s + rng.uniform(0.3, 1.5, len(legs_s))))
        own_s = np.arange(0, at_s[-1], 1 / TRACKER_RATE_HZ)
        room = smooth(np.stack([np.interp(own_s, at_s, each) for each in stops.T], 1), 0.2)
        room += wander(rng, len(room), 0.15) * [0.02, 0.05, 0.1] + rng.normal(0, 0.003, room.shape)
        tracklets.append((round(now_s * TRACKER_RATE_HZ), _as_seen(body, room * [1, side, 1])))
        now_s, here = now_s + at_s[-1] + rng.uniform(3, 25), stops[-1]
    return tracklets
