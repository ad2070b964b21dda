"""The body's joints, named as a Kinect names them, and a depth camera's view of them."""

import numpy as np

from tugbench.model.session import Sensor, make_stream
from tugbench.simulate.body import ANKLE, FOREARM, SPINE, THIGH, Body
from tugbench.simulate.curves import Y, Z, at_times, on_floor, rotation, wander
from tugbench.simulate.gait import LEFT, RIGHT
from tugbench.simulate.imu import clock_s

_CAMERA_RATE_HZ = 30.0


def joints(body: Body) -> dict[str, np.ndarray]:
    """The true place of each joint, over (time, axis), in room axes on the body's clock."""
    height_m, chest = body.height_m, body.chest
    places = {
        "SpineBase": body.pelvis.origin_m,
        "SpineMid": chest.point(0, 0, -0.42 * SPINE * height_m),
        "SpineShoulder": chest.origin_m,
        "Neck": chest.point(0, 0, 0.04 * height_m),
        "Head": chest.point(0.01, 0, 0.12 * height_m),
    }
    for side, name in ((LEFT, "Left"), (RIGHT, "Right")):
        (upper, forearm), thigh, foot = body.arm(side), body.thigh(side), body.feet[side]
        places |= {
            f"Shoulder{name}": upper.origin_m,
            f"Elbow{name}": forearm.origin_m,
            f"Wrist{name}": forearm.point(0, 0, -FOREARM * height_m),
            f"Hand{name}": forearm.point(0, 0, -(FOREARM + 0.045) * height_m),
            f"Hip{name}": thigh.origin_m,
            f"Knee{name}": thigh.point(0, 0, -THIGH * height_m),
            f"Ankle{name}": foot.place_m + np.array([0, 0, ANKLE * height_m]),
            f"Foot{name}": foot.place_m + on_floor(foot.heading, 0.08 * height_m),
        }
    return places


def skeleton(body: Body) -> Sensor:
    """From a tilted camera beyond the far mark: y is roughly up, and z points at the chair."""
    rng, places = body.rng("skeleton"), joints(body)
    room = np.stack(list(places.values()), axis=1)
    room = room + 0.004 * wander(rng, body.count, 0.15, room[0].size).reshape(room.shape)
    time_s = clock_s(body.count, _CAMERA_RATE_HZ)
    room = at_times(room, time_s) - [body.script.course_m + 1.5, 0, rng.uniform(0.8, 1.5)]
    camera = rotation((Z, np.pi + rng.normal(0, 0.04)), (Y, rng.uniform(0, 0.15)))[0]
    seen = (room @ camera)[..., [1, 2, 0]] + rng.normal(0, 0.002, room.shape)
    stream = make_stream("position", time_s, seen, point=list(places))
    return Sensor("position", [stream], attrs={"layout": "skeleton"})
