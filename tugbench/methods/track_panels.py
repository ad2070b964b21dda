"""A followed track as a panel: what the tracker gave, what was repaired, and who else was there."""

import numpy as np
import xarray as xr

from tugbench.methods.explanation import Level, Panel
from tugbench.signals.course import Course
from tugbench.signals.following import Followed
from tugbench.signals.tracks import Track


def line(track: Track, values: np.ndarray) -> xr.DataArray:
    return xr.DataArray(values, {"time": track.time_s}, "time")


def track_panel(
    followed: Followed, course: Course | None = None, levels: tuple[Level, ...] = ()
) -> Panel:
    """Without a course, it shows the distance from where the track begins."""
    track, course = followed.track, course or followed.course

    def distance_m(each: Track) -> np.ndarray:
        if course is None:
            return np.linalg.norm(each.place_m - track.place_m[0], axis=1)
        return course.along_m(each)

    lines = {"person": line(track, distance_m(track))}
    if followed.others:
        # One line for all, broken between them.
        time_s = np.concatenate([np.append(o.time_s, o.time_s[-1]) for o in followed.others])
        values = np.concatenate([np.append(distance_m(o), np.nan) for o in followed.others])
        forward = time_s >= np.maximum.accumulate(time_s)
        lines["others"] = xr.DataArray(values[forward], {"time": time_s[forward]}, "time")
    title = "Distance from the chair" if course else "Distance from the first place"
    return Panel(title, "m", lines, levels=levels, spans=track.repairs)
