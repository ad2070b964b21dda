"""Each track's role and unit, settled against its values. Every guess becomes a note."""

from dataclasses import replace

import numpy as np

from tugbench.io import physics
from tugbench.io.options import STATE_COLUMNS, Options, state_unit
from tugbench.io.tracks import Track
from tugbench.io.units import RAW, TO_SI
from tugbench.model.errors import InputError
from tugbench.model.session import GRAVITY_MPS2

_FASTEST_RAD_S = 20.0  # no limb turns faster for a quarter of a second; any turn in deg/s does
_FASTEST_DEG_S = 3000.0
_DEGREES_RATIO = 7.5  # halfway, as a factor, between 1 and 57


def settle_roles(tracks: list[Track]) -> None:
    """Tell what unnamed columns are, and whether gx is a gyroscope or a g-force."""
    for track in [track for track in tracks if track.role == "gyro?"]:
        accs = [each for each in tracks if each.role == "acc" and each.sensor == track.sensor]
        is_pull = _has_gravity(track) and not any(map(_has_gravity, accs))
        track.role = ("gravity" if accs else "acc") if is_pull else "gyro"
        if is_pull:
            _note_role(track)
    if len(tracks) == 1 and tracks[0].labels == ("body",) and tracks[0].usual_unit:
        _doubt_position(tracks[0])
    unknown = [track for track in tracks if not track.role]
    for track in unknown:
        if not any(each.role == "acc" for each in tracks) and _has_gravity(track):
            track.role, track.sensor = "acc", ""
            _note_role(track)
    for track in [track for track in unknown if not track.role]:
        roles, swings = {each.role for each in tracks}, physics.swings_about_zero(track)
        if swings and "acc" in roles and "gyro" not in roles and len(tracks) == 2:
            track.role, track.sensor = "gyro", next(t.sensor for t in tracks if t.role == "acc")
        elif not swings and len(tracks) == 1 and not track.has_own_clock:
            track.role, track.labels, track.sensor = "position", ("body",), ""
            track.values = track.values[:, None]
        elif roles == {""}:
            raise InputError(
                f"{', '.join(track.columns)} may be an angular rate, or acceleration without "
                f"gravity, and no name says which. {STATE_COLUMNS}."
            )
        if track.role:
            _note_role(track)
        else:
            known = next(each for each in tracks if each.role)
            known.note(f"{', '.join(track.columns)}: not recognised, and left out.")


def _doubt_position(track: Track) -> None:
    """The clean form of a position is also what many would call an accelerometer's columns."""
    flat = replace(track, values=track.values[:, 0])
    if track.unit or physics.top_speed(flat) < 5:
        return
    if physics.is_gravity(physics.steady_level(flat, strictly=True), "m/s^2"):
        track.role, track.values, track.usual_unit = "acc", flat.values, None
        _note_role(track)
    elif physics.swings_about_zero(flat):
        track.note(
            f"x, y and z were read as a position, but do not move like one. {STATE_COLUMNS}."
        )


def _has_gravity(track: Track) -> bool:
    """Strict, since a position can also lie 1 m or 10 m from its origin for a while."""
    if not physics.gravity_unit(level := physics.steady_level(track)):
        return False
    levels = physics.sizes(physics.block_means(track, 1.0)[1])
    return bool(level and np.percentile(levels, 99) < 1.3 * level)


def _note_role(track: Track) -> None:
    track.note(
        f"{', '.join(track.columns)} were read as {track.role}, judging by their values. "
        "If that is wrong, give --columns (columns= in Python)."
    )


def convert_to_si(tracks: list[Track], options: Options) -> None:
    """Scale one sensor's tracks in place. Each keeps the unit that it was read in."""
    order = ("gravity", "acc", "linear_acc", "gyro", "position", "force")
    for track in sorted(tracks, key=lambda track: order.index(track.role)):
        stated = options.units.get(track.role)
        said = track.unit if track.unit in TO_SI[track.role] else None
        if track.role == "force" and not (stated or said):
            track.unit = None
            track.note("The force has no unit, and is taken as uncalibrated.")
            continue
        if track.role == "gyro":
            acc = next((each for each in tracks if each.role == "acc"), None)
            unit = stated or _gyro_unit(track, said, acc)
        elif track.role == "position":
            unit = stated or _position_unit(track, said)
        elif track.role == "force":
            unit = str(stated or said)
        else:
            unit = _acceleration_unit(track, stated, said, tracks)
        if said and unit != said and not stated:
            track.note(
                f"{track.title} is labelled {said}, but its values fit {unit} and were read so. "
                f"If that is wrong, give {state_unit(track.role)}."
            )
        elif not (stated or said) and unit != track.usual_unit:
            track.note(f"{track.title} has no unit and was read as {unit}.")
        if (factor := TO_SI[track.role][unit]) != 1:
            with np.errstate(over="ignore"):
                track.values *= factor
        track.unit = unit


def _acceleration_unit(
    track: Track, stated: str | None, said: str | None, all_: list[Track]
) -> str:
    claimed, roles = stated or said, {each.role: each for each in all_}
    if track.role == "linear_acc":
        unit = claimed or track.usual_unit or _unit_beside(roles)
        level_g = (
            (physics.steady_level(track, strictly=True) or 0) * TO_SI["acc"][unit] / GRAVITY_MPS2
        )
        if not roles.keys() & {"acc", "gravity"} and abs(level_g - 1) < 0.06:  # as in ROS
            track.role = "acc"
            track.note("The acceleration is called linear, but it has gravity and was read so.")
        return unit
    level = physics.steady_level(track)
    if claimed and physics.is_gravity(level, claimed):
        return claimed
    fitting = physics.gravity_unit(level)
    if fitting and not stated:
        return fitting
    if len(track.time_s) < 2 or track.time_s[-1] - track.time_s[0] < 1:
        return claimed or "m/s^2"
    if np.isnan(rows := physics.some_rows(track)).all(axis=0).any():  # gravity may be on that axis
        size = np.nan_to_num(np.abs(rows)).max()
        return claimed or track.usual_unit or ("g" if size < 3 else "m/s^2" if size < 200 else "mg")
    if not fitting and (level is None or level * TO_SI["acc"][claimed or "m/s^2"] < 25):
        track.role = "linear_acc" if track.role == "acc" else track.role
        return claimed or _unit_beside(roles)
    fits = f"; it fits {fitting}" if fitting else ""
    raise InputError(
        f"{track.title} has a steady size of {level:.4g}, which is not gravity in "
        f"{claimed or 'm/s^2, g or mg'}{fits}. Give {state_unit(track.role)}; raw counts must be "
        "calibrated first."
    )


def _unit_beside(roles: dict[str, Track]) -> str:
    """Acceleration without gravity has no scale of its own, so it takes its neighbour's."""
    beside = (roles[role].unit for role in ("gravity", "acc") if role in roles)
    return next((unit for unit in beside if unit and unit in TO_SI["acc"]), "m/s^2")


def _gyro_unit(track: Track, said: str | None, acc: Track | None) -> str:
    if track.unit == RAW:
        raise InputError(
            f"{track.title} is in raw counts. Export calibrated values, or leave it out with "
            "--columns gyro= (columns={'gyro': None})."
        )
    peak, claimed = physics.peak_rate(track), said or track.usual_unit
    if said not in (None, "rad/s", "deg/s"):
        return str(said)
    agreement = physics.tilt_agreement(track, acc) if acc else None
    is_clear = agreement is not None and abs(agreement.correlation) > 0.5
    if peak > _FASTEST_RAD_S * (2 if said else 1):
        unit = "deg/s" if peak < _FASTEST_DEG_S else "mdeg/s"
    elif (
        agreement
        and peak > 0.3
        and (is_clear or agreement.tilts or (claimed != "deg/s" and not said))
    ):
        unit = "deg/s" if agreement.ratio > _DEGREES_RATIO else "rad/s"
    else:
        unit = claimed or "rad/s"
    if agreement and is_clear and not 0.2 < (ratio := agreement.ratio * TO_SI["gyro"][unit]) < 3:
        track.note(
            f"{track.title}, read as {unit}, shows {ratio:.2g} times the tilting that the "
            f"accelerometer does, so its unit or the rate is doubtful. Give {state_unit('gyro')}."
        )
    elif unit == "deg/s" and not agreement and 1 < peak < 8:
        track.note(
            f"{track.title} never exceeds {peak:.1f} deg/s. If the person turned, the unit is "
            "rad/s: give --units gyro=rad/s (units= in Python)."
        )
    return unit


def _position_unit(track: Track, said: str | None) -> str:
    """A body or a course spans a few metres, and nobody walks at 5 m/s."""
    reach, speed = physics.reach_and_speed(track)
    if said:
        factor = TO_SI["position"][said]
        farthest = np.nan_to_num(np.abs(physics.some_rows(track))).max()
        is_too_small = said in ("mm", "cm") and farthest < 20 and reach > 1
        if not is_too_small and (reach * factor < 100 or speed * factor < 10):
            return said
    if speed < 5 and (reach < 100 or speed > 0.3):
        return "m"
    return "cm" if reach < 950 and speed < 400 else "mm"
