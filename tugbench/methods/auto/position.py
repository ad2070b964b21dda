"""`auto` for one tracked point, a skeleton or a set of markers, in any axes."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter1d

from tugbench.kernels.runs import runs
from tugbench.methods.auto import position_seat as seat
from tugbench.methods.auto import position_turns as turns
from tugbench.methods.explanation import Panel
from tugbench.methods.track_panels import line, track_panel
from tugbench.model.segmentation import in_order, make_segmentation
from tugbench.signals.course import LONGEST_COURSE_M, Course, Trip, level
from tugbench.signals.following import follow
from tugbench.signals.tracks import RATE_HZ, Track

_LEAST_LIKENESS = 0.3
_AROUND_S = 30.0  # of the stay at the chair, on either side of a walk
_LONGEST_HALT_S = 13.0  # after more, the person has been doing something else
_NOISY_HEIGHT_M = 0.03
_EDGE_S = 0.15
_NO_HEIGHT = "The track shows no clear height, so stand_end and sit_start come from the path alone."


class _Test(NamedTuple):
    events_s: np.ndarray
    confidence: float
    warnings: list[str]


class _View(NamedTuple):
    """One trip in the course's own axes."""

    time_s: np.ndarray
    floor_m: np.ndarray  # (sample, along and aside)
    out: seat.Leg
    back: seat.Leg
    askew_deg: np.ndarray | None


def find_in_positions(session: xr.DataTree, sensor: str) -> xr.Dataset:
    """Every test that this position sensor saw."""
    followed = follow(session, sensor)
    if followed is None:
        return make_segmentation(warnings=[f"{sensor} did not see anyone for long enough."])
    track, found = followed.track, list[_Test]()
    longest_m = max(LONGEST_COURSE_M, float(session.attrs.get("course_m", 0)) + 2)
    taken = np.zeros(len(track.time_s), bool)
    for course in followed.courses:
        for trip in course.trips if _is_seat(course, followed.courses[0]) else ():
            walk = slice(trip.leaves, trip.returns)
            likely = trip.likeness >= _LEAST_LIKENESS and trip.length_m <= longest_m
            if likely and not taken[walk].any() and (test := _test(track, course, trip)):
                found.append(test)
                taken[walk] = True
    found.sort(key=lambda test: test.events_s[0])
    return make_segmentation(
        [test.events_s for test in found],
        confidence=[test.confidence for test in found],
        test_warnings=[test.warnings for test in found],
        warnings=followed.notes,
        method="auto",
    )


def explain_positions(session: xr.DataTree, sensor: str) -> list[Panel]:
    """The repaired track along the course, its height, and how the shoulders lie."""
    followed = follow(session, sensor)
    if followed is None:
        return []
    track, course, panels = followed.track, followed.course, [track_panel(followed)]
    if course is not None and course.up is not None:
        height = line(track, (track.place_m - course.chair_m) @ course.up)
        panels.append(Panel("Height above sitting", "m", {"height": height}))
    if course is not None and track.across_m is not None:
        askew = turns.askew_deg(track.across_m, course.ahead, _aside(track, course, course.ahead))
        panels.append(
            Panel("Shoulders, from square to the course", "°", {"angle": line(track, askew)})
        )
    return panels


def _is_seat(course: Course, main: Course) -> bool:
    """The chair may be moved between tests, but not to another height."""
    if course is main:
        return main.up is not None or main.is_blind
    if main.up is None or course.up is None:
        return False
    return course.up @ main.up > 0.85 and abs((course.chair_m - main.chair_m) @ main.up) < 0.15


def _aside(track: Track, course: Course, ahead: np.ndarray) -> np.ndarray:
    if course.up is not None:
        return np.cross(course.up, ahead)
    offset_m = track.place_m - course.chair_m
    return np.linalg.svd(offset_m - np.outer(offset_m @ ahead, ahead), full_matrices=False)[2][0]


def _smoothed(values: np.ndarray, sigma_s: float, order: int = 0) -> np.ndarray:
    smooth = gaussian_filter1d(values, sigma_s * RATE_HZ, axis=0, order=order, mode="nearest")
    return smooth * RATE_HZ**order


def _roughness_m(values_m: np.ndarray, rows: np.ndarray) -> float:
    """What a smooth curve leaves over in these rows: noise, and in a walk a little of each step."""
    rough_m = values_m - 2 * _smoothed(values_m, 0.2) + _smoothed(values_m, 0.2 * np.sqrt(2))
    return float(np.median(np.abs(rough_m[rows])))


def _height_m(raw_m: np.ndarray, walk: np.ndarray) -> np.ndarray | None:
    """None if it is too noisy to time anything by."""
    height_m = _smoothed(raw_m, 0.08)
    wavers_m = np.median(np.abs(height_m[walk] - np.median(height_m[walk])))
    return height_m if max(wavers_m, 1.2 * _roughness_m(raw_m, walk)) < _NOISY_HEIGHT_M else None


def _view(track: Track, course: Course, trip: Trip) -> _View:
    around = int(_AROUND_S * RATE_HZ)
    rows = slice(max(trip.since, trip.leaves - around), min(trip.until, trip.returns + around))
    walk = slice(trip.leaves - rows.start, trip.returns - rows.start)
    ahead = level(trip.ahead, course.up)
    aside, offset_m = _aside(track, course, ahead), track.place_m[rows] - course.chair_m
    floor_m = offset_m @ np.array([ahead, aside]).T
    raw_m = floor_m[:, 0]
    seen = walk.start + np.flatnonzero(track.measured[rows][walk])
    seen = seen if len(seen) else np.arange(walk.start, walk.stop)
    height_m = None if course.up is None else _height_m(offset_m @ course.up, seen)
    # Steps look like noise, so the walk is asked only if the height is known to be noisy.
    noise_m = _roughness_m(raw_m, seen if height_m is None else raw_m < raw_m.min() + 0.15)
    along_m = _smoothed(raw_m, np.clip(12 * noise_m, 0.08, 0.2))
    pace_s_per_m = (walk.stop - walk.start) / RATE_HZ / (2 * trip.length_m - 1.8)
    speed_mps = _smoothed(raw_m, 0.2 * np.sqrt(np.clip(pace_s_per_m, 1, 4)), order=1)
    far = walk.start + int(np.argmax(along_m[walk]))
    out, back = (
        seat.Leg(
            along_m[part],
            way * speed_mps[part],
            None if height_m is None else height_m[part],
            noise_m,
        )
        for way, part in ((1, slice(far + 1)), (-1, slice(None, far - 1, -1)))
    )
    across_m = track.across_m
    askew = None if across_m is None else turns.askew_deg(across_m[rows], ahead, aside)
    return _View(track.time_s[rows], floor_m, out, back, askew)


def _test(track: Track, course: Course, trip: Trip) -> _Test | None:
    view = _view(track, course, trip)
    out, back, whole_s = view.out, view.back, view.time_s[-1] - view.time_s[0]
    rise, descent = seat.transfer(out, rising=True), seat.transfer(back, rising=False)
    if (
        rise is None
        or descent is None
        or max(_halt_s(out, rise), _halt_s(back, descent)) > _LONGEST_HALT_S
    ):
        return None
    stay = turns.Turn(turns.braking_s(out), whole_s - turns.braking_s(back))
    usual_s = turns.usual_turn_s(out)
    if stay.end_s - stay.start_s > _LONGEST_HALT_S + usual_s:
        return None
    upright_s, lowering_s = seat.upright_s(out, rise), whole_s - seat.lowering_s(back, descent)
    turn1 = turns.turn_from_path(stay, view.floor_m, out)
    turn2_s = whole_s - turns.turn_to_seat_s(back, descent, lowering_s - upright_s)
    if view.askew_deg is not None:
        at_mark = turns.Turn(stay.start_s - 0.5, stay.end_s + 0.5)
        at_chair = turns.Turn(whole_s - seat.passes_s(back, 1.5), whole_s - descent.halfway_s)
        turn1 = turns.with_trunk(turn1, view.askew_deg, at_mark, out.slowness)
        turn2 = turns.Turn(turn2_s, lowering_s)
        turn2_s = turns.with_trunk(turn2, view.askew_deg, at_chair, out.slowness).start_s
    start_s, end_s = rise.moves_s, whole_s - seat.settled_s(back, descent)
    events_s = np.array([start_s, upright_s, *turn1, turn2_s, lowering_s, end_s])
    events_s = view.time_s[0] + events_s.clip(0, whole_s)
    events_s = in_order(events_s)
    return _judged(track, view, events_s, trip.likeness)


def _halt_s(leg: seat.Leg, transfer: seat.Transfer) -> float:
    """The longest time for which the person stands about, short of the far end."""
    on_foot = slice(int(transfer.halfway_s * RATE_HZ), int(turns.braking_s(leg) * RATE_HZ))
    halts = runs(np.abs(leg.speed_mps[on_foot]) < 0.25 * leg.cruise_mps)
    return float(np.diff(halts).max(initial=0) / RATE_HZ)


def _judged(track: Track, view: _View, events_s: np.ndarray, likeness: float) -> _Test:
    start_s, end_s = events_s[[0, -1]]
    warnings = track.warnings(start_s, end_s)
    confidence = 0.97 * likeness * (0.45 if track.faults(start_s, end_s) else 0.7 ** len(warnings))
    if view.out.height_m is None:
        warnings.append(_NO_HEIGHT)
        confidence *= 0.9
    if np.isnan(events_s[2]):
        warnings.append(
            "The person waited at the far end, and the track hides when the turn began."
        )
    for end, spare_s in (("start", start_s - track.time_s[0]), ("end", track.time_s[-1] - end_s)):
        if spare_s < _EDGE_S:
            warnings.append(f"The recording may not hold the {end} of the test.")
            confidence *= 0.9
    return _Test(events_s, confidence, warnings)
