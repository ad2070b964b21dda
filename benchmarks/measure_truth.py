"""Each measure as the simulated body had it, read from the body and not from any sensor."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from tugbench.measures.smoothness import sparc
from tugbench.measures.table import add_measures
from tugbench.model.events import PHASES
from tugbench.simulate.body import Body
from tugbench.simulate.chair import front_share
from tugbench.simulate.curves import RATE_HZ
from tugbench.simulate.sensors import observe, reference_of
from tugbench.simulate.trials import trial_script


def true_measures(body: Body) -> dict[str, float]:
    """Those of the body's first test."""
    truth = body.script.tests[0]
    stand_start, stand_end, turn1_start, turn1_end, turn2_start, sit_start, sit_end = truth.events_s
    found = {f"{p}_s": t for p, t in zip(PHASES, np.diff(truth.events_s), strict=True)}
    found |= {"total_s": sit_end - stand_start, "turn_to_sit_s": sit_end - turn2_start}

    def during(start_s: float, end_s: float) -> np.ndarray:
        return (body.time_s >= start_s) & (body.time_s <= end_s)

    def steps_in(start_s: float, end_s: float) -> np.ndarray:
        return body.steps.time_s[(body.steps.time_s > start_s) & (body.steps.time_s <= end_s)]

    lean_deg, heading_deg = np.degrees(body.lean), np.degrees(body.heading)
    lean_dps, turn_dps = (np.abs(np.gradient(each)) * RATE_HZ for each in (lean_deg, heading_deg))
    rise, sit = during(stand_start - 0.3, stand_end + 0.3), during(sit_start - 0.3, sit_end + 0.3)
    for name, span in (("rise", rise), ("sit", sit)):
        found[f"{name}_lean_deg"] = np.ptp(lean_deg[span])
        found[f"{name}_peak_rate_dps"] = lean_dps[span].max()
    found["rise_attempts"] = truth.rise_attempts
    found["rise_smoothness_sparc"] = sparc(lean_dps[rise])
    found["turn1_smoothness_sparc"] = sparc(turn_dps[during(turn1_start - 0.5, turn1_end + 0.5)])

    turns = {"turn1": (turn1_start, turn1_end), "turn2": (turn2_start, sit_start)}
    for (name, (start_s, end_s)), angle_deg in zip(
        turns.items(), truth.turn_angles_deg, strict=True
    ):
        found[f"{name}_direction"] = np.sign(angle_deg)
        found[f"{name}_angle_deg"] = abs(angle_deg)
        found[f"{name}_peak_rate_dps"] = turn_dps[during(start_s, end_s + 0.5)].max()
        found[f"{name}_mean_rate_dps"] = np.ptp(heading_deg[during(start_s, end_s)]) / (
            end_s - start_s
        )
        found[f"{name}_steps"] = len(steps_in(start_s, end_s))
    found["turn_sit_overlap_s"] = max(truth.turn2_end_s - sit_start, 0)

    walks = [(stand_end, turn1_start), (turn1_end, turn2_start)]
    walking = during(*walks[0]) | during(*walks[1])
    for pause in truth.pauses_s:
        walking &= ~during(*pause)
    bouts = [
        (max(a, bout.start_s), min(b, bout.end_s)) for a, b in walks for bout in body.script.bouts
    ]
    intervals_s = np.concatenate([np.diff(steps_in(*bout)) for bout in bouts])
    on_chair = (body.curve("seat_load") + body.curve("arm_load")) * during(stand_start, stand_end)
    along_m = body.pelvis.origin_m[:, 0]
    rough_m = along_m - gaussian_filter1d(along_m, 0.65 * RATE_HZ, mode="nearest")
    return found | {
        "steps": sum(len(steps_in(*walk)) for walk in walks),
        "step_time_s": intervals_s.mean(),
        "cadence_per_min": 60 / intervals_s.mean(),
        "step_time_cv_percent": 100 * intervals_s.std(ddof=1) / intervals_s.mean(),
        "gait_speed_mps": body.speed_mps[walking].mean(),
        "step_length_m": body.speed_mps[walking].mean() * intervals_s.mean(),
        "rise_left_load_percent": 100 * body.person.left_load_share,
        "rise_front_load_percent": 100 * np.average(front_share(body), weights=on_chair),
        "pauses": len(truth.pauses_s),
        "pause_time_s": sum(end_s - start_s for start_s, end_s in truth.pauses_s),
        "jitter_m": np.abs(rough_m[during(stand_start, sit_end)]).mean(),
    }


def compare(sensors: list[str], people: list[tuple[str, int]]) -> pd.DataFrame:
    """Measured and true values, for each sensor alone on each (group, seed), at the true events."""
    rows = []
    for group, seed in people:
        body = Body(trial_script(seed, group=group, handling=False))
        truth, reference = true_measures(body), reference_of(body.script)
        for sensor in sensors:
            measured = add_measures(observe(body, sensor), reference)["measures"][0].to_series()
            rows += [
                (sensor, group, seed, name, measured[name], truth[name]) for name in measured.index
            ]
    return pd.DataFrame(rows, columns=["sensor", "group", "seed", "measure", "measured", "true"])
