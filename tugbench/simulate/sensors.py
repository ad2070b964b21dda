"""From a body to a session: each sensor by name."""

from collections.abc import Sequence
from dataclasses import replace

import xarray as xr

from tugbench.model.errors import InputError, check_choice
from tugbench.model.segmentation import make_segmentation
from tugbench.model.session import Sensor, make_session, make_stream
from tugbench.simulate import worn
from tugbench.simulate.body import Body
from tugbench.simulate.cane import cane, load_n
from tugbench.simulate.chair import chair
from tugbench.simulate.imu import imu, sampled
from tugbench.simulate.people import generator
from tugbench.simulate.script import Script
from tugbench.simulate.skeleton import skeleton
from tugbench.simulate.tracker import tracker

WORN = {"trunk": worn.trunk, "pocket": worn.pocket, "wrist": worn.wrist, "cane": cane}
SENSORS = (*WORN, "tracker", "skeleton", "chair")


def checked_names(sensors: str | Sequence[str], allowed: Sequence[str] = SENSORS) -> list[str]:
    names = [sensors] if isinstance(sensors, str) else list(dict.fromkeys(sensors))
    if not names:
        raise InputError(f"sensors is empty. Choose from: {', '.join(allowed)}.")
    for name in names:
        check_choice("A sensor", name, allowed)
    return names


def worn_sensor(body: Body, name: str, rate_hz: float, wearing: int) -> Sensor:
    """Bodies that share the seed `wearing` carry the same device, mounted in the same way."""
    fit = generator(wearing, f"{body.person.name} {name} fit")
    carried, mounting = WORN[name](body, fit)
    sensor = imu(carried, name, mounting, rate_hz, fit, body.rng(f"{name} noise"))
    if name != "cane":
        return sensor
    time_s, load = sensor.streams[0]["time"].values, sampled(load_n(body)[:, None], rate_hz)
    force = make_stream("force", time_s, load, channel=["load"])
    return replace(sensor, streams=[*sensor.streams, force])


def observe(
    body: Body,
    sensors: str | Sequence[str] = ("trunk",),
    *,
    rate_hz: float = 100.0,
    faults: Sequence[str] = (),
) -> xr.DataTree:
    """The session that these sensors record of the body. `faults` are the tracker's."""
    made = {}
    for name in checked_names(sensors):
        if name in WORN:
            made[name] = worn_sensor(body, name, rate_hz, body.script.seed)
        elif name == "tracker":
            made[name] = tracker(body, faults)
        else:
            made[name] = {"skeleton": skeleton, "chair": chair}[name](body)
    return session_of(made, body.script)


def session_of(sensors: dict[str, Sensor], script: Script) -> xr.DataTree:
    source = f"simulated {script.person.name}-{script.seed}"
    return make_session(sensors, source=source, simulated=1, course_m=float(script.course_m))


def reference_of(script: Script) -> xr.Dataset:
    """The exact events of the script's complete tests."""
    return make_segmentation([test.events_s for test in script.tests], confidence=1.0)
