"""What the simulated people do whom the network learns from: tests, and much that is not one."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from tugbench.signals.body_frame import RATE_HZ, Motion, up_direction
from tugbench.simulate import posture, scenes, walking
from tugbench.simulate.people import GROUPS, make_person
from tugbench.simulate.script import Script

ON_FOOT = "on_foot"


def random_script(seed: int, rng: np.random.Generator) -> Script:
    person = make_person(seed, str(rng.choice(GROUPS, p=[0.35, 0.25, 0.2, 0.2])))
    course_m = rng.choice([rng.uniform(2, 3), 3.0, rng.uniform(3, 10)], p=[0.3, 0.55, 0.15])
    fast = person.group in ("young", "older")
    script = Script(person, seed, rng.uniform(0.8, 1.45 if fast else 1.15), course_m)
    if handling := rng.random() < 0.5:
        posture.handle_phone(script, in_hand=True)
    scenes.rest(script, 0.8 + 9 * rng.random() ** 2)
    kind = rng.random()
    if kind < 0.12:
        _on_foot(script)
    else:
        scenes.play(script, "test" if kind > 0.32 else str(rng.choice([*scenes.NEAR_MISSES])))
    scenes.rest(script, 0.8 + 9 * rng.random() ** 2)
    if handling:
        posture.handle_phone(script, put_away=False)
    return script


def _on_foot(script: Script) -> None:
    """Starts and stops with no chair, lest the network take every start for a rise."""
    rng, start_s = script.rng, script.now_s
    posture.rise(script)
    for _ in range(4):
        walking.stand(script, rng.uniform(1, 12))
        if rng.random() < 0.4:
            (posture.bend_over, posture.gesture, posture.fidget)[rng.integers(3)](script)
        for _ in range(rng.integers(1, 3)):
            walking.walk(script, rng.uniform(1, 6))
            if rng.random() < 0.85:
                walking.turn(script, rng.choice([-1, 1]) * min(rng.uniform(1, 4.5), np.pi))
    walking.stand(script, rng.uniform(1, 8))
    posture.sit_down(script)
    script.scenes.append((ON_FOOT, start_s, script.now_s))


def with_stairs(motion: Motion, script: Script, rng: np.random.Generator) -> Motion:
    """Some walks climb or descend, which changes height as a rise does."""
    assert motion.acc is not None
    climb_mps = np.zeros(len(motion.time_s))
    for activity, start_s, end_s in script.activities:
        if activity == "walk" and rng.random() < 0.4:
            climb_mps[slice(*np.searchsorted(motion.time_s, [start_s, end_s]))] = rng.normal(
                0, 0.28
            )
    eased = uniform_filter1d(uniform_filter1d(climb_mps, int(rng.integers(30, 90))), 31)
    lift = np.gradient(eased) * RATE_HZ
    return motion._replace(acc=motion.acc + up_direction(motion) * lift[:, None])
