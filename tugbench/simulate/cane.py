"""A cane in the right hand, which lands with the left foot. Its handle holds the sensors."""

import numpy as np

from tugbench.model.session import GRAVITY_MPS2
from tugbench.simulate.body import Body
from tugbench.simulate.curves import X, Y, Z, at_times, on_floor, ringing, rotation, smooth, wander
from tugbench.simulate.gait import LEFT
from tugbench.simulate.imu import Carried

_LENGTH = 0.5  # of the person's height
_OWN_WEIGHT_N = 4.0  # hangs from the handle while the tip is in the air
# The share of body weight that each group leans on it in walking.
_RELIANCE = {"young": 0.06, "older": 0.09, "frail": 0.17, "parkinsons": 0.08}


def cane(body: Body, fit: np.random.Generator) -> tuple[Carried, np.ndarray]:
    """The handle's motion, with z up the shaft, and the sensor's mounting in it."""
    rng, habit, foot = body.rng("cane"), body.person.habit("cane"), body.feet[LEFT]
    length_m, ahead_m = _LENGTH * body.height_m, habit.uniform(0.05, 0.25)
    tip = smooth(foot.place_m + on_floor(foot.heading, ahead_m, -habit.uniform(0.36, 0.46)), 0.09)
    tip[:, Z] *= habit.uniform(0.6, 1.4)

    # The hand goes with the body and gives a little towards the tip. Seated, it draws back.
    drawn_m = habit.uniform(0.05, 0.4) * body.sink - habit.uniform(0.05, 0.25) * body.lean
    hand = body.path_m + on_floor(body.heading, 0.7 * ahead_m - drawn_m, -0.27)
    busy = 0.02 + body.vigour + body.effort + 1.5 * body.restless
    hand += busy[:, None] * (
        0.018 * wander(rng, body.count, 0.3) + 0.001 * wander(rng, body.count, 0.08)
    )
    slant = (hand - tip) * habit.uniform(0.5, 0.85) / length_m

    # A planted tip resists twisting, so the cane takes a turn in stages.
    grip = habit.uniform(0.25, 0.7)
    yaw = smooth(grip * foot.heading + (1 - grip) * body.heading, 0.11)
    yaw += busy * 0.05 * wander(rng, body.count, 0.2, 1)[:, 0] + 0.25 * body.tremor
    axes = rotation((Y, np.arctan(slant[:, X])), (X, -np.arctan(slant[:, Y])), (Z, yaw))

    landed_s = body.steps.time_s[body.steps.side == LEFT]
    sizes = rng.normal([-0.5, 0, 1], 0.3, (len(landed_s), 3))
    sizes *= habit.uniform(4, 12) * (0.3 + at_times(body.speed_mps, landed_s))[:, None]
    shocks = ringing(body.count, landed_s, sizes, habit.uniform(15, 24), 0.035)
    shocks += 0.15 * busy[:, None] * wander(rng, body.count, 0.03)
    mounting = rotation((Z, fit.normal(0, 0.1)), (Y, fit.normal(0, 0.05)))[0]
    return Carried(tip + length_m * axes[:, :, Z], axes, shocks), mounting


def load_n(body: Body) -> np.ndarray:
    """The force down the shaft: with each left stance, and in rising and sitting down."""
    rng, habit, person = body.rng("cane load"), body.person.habit("cane load"), body.person
    reliance = _RELIANCE[person.group] * habit.lognormal(0, 0.35)
    planted = smooth(body.feet[LEFT].planted.astype(float), 0.05)
    # The left foot is down for the first 61 % of a stride, which begins as it lands.
    stance = np.sin(np.pi * np.minimum(body.phase / 2 % 1 / 0.61, 1)) ** 2
    walking = stance * body.stepping + 0.25 * (1 - body.stepping) * (1 - body.sink)
    on_the_way = np.clip(4 * body.sink * (1 - body.sink), 0, 1)
    share = reliance * (walking + habit.uniform(0.2, 1.6) * on_the_way) + 0.008 * body.sink
    share *= np.exp(0.18 * wander(rng, body.count, 0.5, 1)[:, 0])
    load = planted * share * person.mass_kg * GRAVITY_MPS2 - (1 - planted) * _OWN_WEIGHT_N
    return load + rng.normal(0, 0.4, body.count)
